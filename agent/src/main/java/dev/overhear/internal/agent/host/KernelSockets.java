package dev.overhear.internal.agent.host;

import dev.overhear.internal.protocol.message.Addresses;
import dev.overhear.internal.protocol.message.Route;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringTokenizer;

/** A snapshot of Linux's table of TCP or UDP sockets. On other systems it is empty. */
public final class KernelSockets {
  /** Where a connection stands at its listening end. */
  public enum State {
    /** Established, and waiting in a listener's backlog. */
    QUEUED,
    /** In the handshake, or accepted by some process. */
    PRESENT,
    ABSENT
  }

  private static final int STATE_COLUMN = 2;
  private static final int INODE_COLUMN = 8;
  private static final Set<String> OPEN_STATES = Set.of("01", "08");
  private static final String LISTEN_STATE = "0A";
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private final StringBuilder tables = new StringBuilder();

  /** The protocol is "tcp" or "udp". */
  public KernelSockets(String protocol) {
    for (String table : List.of("/proc/self/net/" + protocol, "/proc/self/net/" + protocol + "6")) {
      try (InputStream in = new FileInputStream(table)) {
        tables.append(new String(in.readAllBytes(), StandardCharsets.ISO_8859_1));
      } catch (IOException e) {
        Log.debug("cannot read " + table);
      }
    }
  }

  /** Whether packets to an address stay on this machine. */
  public static boolean isLocal(InetAddress address) {
    try {
      return address.isLoopbackAddress() || NetworkInterface.getByInetAddress(address) != null;
    } catch (SocketException e) {
      return false;
    }
  }

  public boolean isReadable() {
    return tables.length() > 0;
  }

  public State stateOf(Route route) {
    for (int addressBytes : new int[] {4, Addresses.MAPPED_BYTES}) {
      int at =
          tables.indexOf(
              column(route.listener(), addressBytes) + column(route.dialer(), addressBytes));
      if (at >= 0) {
        List<String> columns = columnsFrom(at);
        // A socket gets its inode when it is accepted.
        boolean queued =
            OPEN_STATES.contains(columns.get(STATE_COLUMN))
                && columns.get(INODE_COLUMN).equals("0");
        return queued ? State.QUEUED : State.PRESENT;
      }
    }
    return State.ABSENT;
  }

  /** How many sockets, of any process, are bound to a port. */
  public int countOn(int port) {
    int count = 0;
    for (List<String> row : rows()) {
      count += row.get(0).endsWith(":" + HEX.toHexDigits((short) port)) ? 1 : 0;
    }
    return count;
  }

  /** The descriptors of this process's listening sockets. */
  public List<Integer> ownListeners() {
    Set<String> links = new HashSet<>();
    for (List<String> row : rows()) {
      if (row.get(STATE_COLUMN).equals(LISTEN_STATE)) {
        links.add("socket:[" + row.get(INODE_COLUMN) + "]");
      }
    }
    List<Integer> own = new ArrayList<>();
    for (String fd : Objects.requireNonNullElse(new File("/proc/self/fd").list(), new String[0])) {
      try {
        if (links.contains(Files.readSymbolicLink(Path.of("/proc/self/fd", fd)).toString())) {
          own.add(Integer.valueOf(fd));
        }
      } catch (IOException closedMeanwhile) {
        Log.debug("descriptor " + fd + " is gone");
      }
    }
    return own;
  }

  /** Each socket's columns, from its local address on. */
  private List<List<String>> rows() {
    List<List<String>> rows = new ArrayList<>();
    for (int at = tables.indexOf(": "); at >= 0; at = tables.indexOf(": ", at + 1)) {
      rows.add(columnsFrom(at + 1));
    }
    return rows;
  }

  private List<String> columnsFrom(int at) {
    List<String> columns = new ArrayList<>();
    for (StringTokenizer line = new StringTokenizer(tables.substring(at, tables.indexOf("\n", at)));
        line.hasMoreTokens(); ) {
      columns.add(line.nextToken());
    }
    return columns;
  }

  // The kernel prints an address as 32-bit words in the machine's own byte order.
  private static String column(InetSocketAddress address, int addressBytes) {
    byte[] bytes = address.getAddress().getAddress();
    if (bytes.length < addressBytes) {
      byte[] own = bytes;
      bytes = new byte[addressBytes];
      Addresses.map(own, own.length, bytes);
    }
    StringBuilder text = new StringBuilder(" ");
    for (ByteBuffer words = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
        words.hasRemaining(); ) {
      text.append(HEX.toHexDigits(words.getInt()));
    }
    return text.append(':').append(HEX.toHexDigits((short) address.getPort())).toString();
  }
}
