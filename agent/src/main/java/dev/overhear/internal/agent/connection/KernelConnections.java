package dev.overhear.internal.agent.connection;

import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.protocol.message.Route;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.StringTokenizer;

/** A snapshot of Linux's table of TCP connections, which also lists those not accepted yet. */
final class KernelConnections {
  enum State {
    /** Established, and waiting in a listener's backlog. */
    QUEUED,
    /** In the handshake, or accepted by some process. */
    PRESENT,
    ABSENT
  }

  private static final int STATE_COLUMN = 3;
  private static final int INODE_COLUMN = 9;
  private static final Set<String> OPEN_STATES = Set.of("01", "08");

  private final StringBuilder tables = new StringBuilder();

  KernelConnections() {
    for (String table : List.of("/proc/self/net/tcp", "/proc/self/net/tcp6")) {
      try (InputStream in = new FileInputStream(table)) {
        tables.append(new String(in.readAllBytes(), StandardCharsets.ISO_8859_1));
      } catch (IOException e) {
        Log.debug("cannot read " + table);
      }
    }
  }

  boolean isReadable() {
    return tables.length() > 0;
  }

  /** The state of the listening end of a route. */
  State stateOf(Route route) {
    for (int addressBytes : new int[] {4, 16}) {
      int at =
          tables.indexOf(
              column(route.listener(), addressBytes) + column(route.dialer(), addressBytes));
      if (at >= 0) {
        StringTokenizer line = new StringTokenizer(tables.substring(at, tables.indexOf("\n", at)));
        List<String> columns = new ArrayList<>(List.of("slot"));
        while (line.hasMoreTokens()) {
          columns.add(line.nextToken());
        }
        // A socket gets its inode when it is accepted.
        boolean queued =
            OPEN_STATES.contains(columns.get(STATE_COLUMN))
                && columns.get(INODE_COLUMN).equals("0");
        return queued ? State.QUEUED : State.PRESENT;
      }
    }
    return State.ABSENT;
  }

  // The kernel prints an address as 32-bit words in the machine's own byte order.
  private static String column(InetSocketAddress address, int addressBytes) {
    byte[] own = address.getAddress().getAddress();
    ByteBuffer words = ByteBuffer.allocate(Math.max(own.length, addressBytes));
    if (own.length < addressBytes) {
      words.putLong(0).putInt(0xffff);
    }
    words.put(own).flip().order(ByteOrder.nativeOrder());
    HexFormat hex = HexFormat.of().withUpperCase();
    StringBuilder text = new StringBuilder(" ");
    while (words.hasRemaining()) {
      text.append(hex.toHexDigits(words.getInt()));
    }
    return text.append(':').append(hex.toHexDigits((short) address.getPort())).toString();
  }
}
