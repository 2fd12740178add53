package dev.overhear.internal.agent.weave;

import static net.bytebuddy.jar.asm.Opcodes.ACONST_NULL;
import static net.bytebuddy.jar.asm.Opcodes.ALOAD;
import static net.bytebuddy.jar.asm.Opcodes.DUP;
import static net.bytebuddy.jar.asm.Opcodes.DUP2;
import static net.bytebuddy.jar.asm.Opcodes.DUP2_X1;
import static net.bytebuddy.jar.asm.Opcodes.ILOAD;
import static net.bytebuddy.jar.asm.Opcodes.INVOKESTATIC;
import static net.bytebuddy.jar.asm.Opcodes.IRETURN;
import static net.bytebuddy.jar.asm.Opcodes.LLOAD;
import static net.bytebuddy.jar.asm.Opcodes.LRETURN;
import static net.bytebuddy.jar.asm.Opcodes.POP;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where the hooks go in {@code sun.nio.ch}, through which all of the JDK's TCP and UDP pass. */
final class JdkPatches {
  private static final String PACKAGE = "sun/nio/ch/";
  private static final String NET = PACKAGE + "Net.";
  private static final String FD = "Ljava/io/FileDescriptor;";
  private static final String ADDRESSES = "[Ljava/net/InetSocketAddress;";
  private static final String STREAM_HOOKS = "java/overhear/JdkHooks";
  private static final String DATAGRAM_HOOKS = "java/overhear/DatagramHooks";
  private static final int UNSUPPORTED_CASE = -6;

  private JdkPatches() {}

  /** The patches, by internal class name. */
  static Map<String, List<Patch>> all() {
    Map<String, List<Patch>> all = new HashMap<>();
    all.put(PACKAGE + "SocketDispatcher", dispatcher(STREAM_HOOKS, ""));
    all.put(PACKAGE + "DatagramDispatcher", dispatcher(DATAGRAM_HOOKS, "datagram "));
    all.put(
        PACKAGE + "DatagramChannelImpl",
        List.of(datagramCall("send", "I"), datagramCall("receive", "Z")));
    // Later JDKs moved close to this superclass.
    all.put(PACKAGE + "UnixDispatcher", List.of(close(""), close("datagram ")));
    all.put(PACKAGE + "Net", List.of(connect(), bind()));
    all.put(
        PACKAGE + "NioSocketImpl",
        List.of(
            listen("socket"),
            accept("socket"),
            available("socket"),
            shutdown("socket"),
            urgent("socket"),
            lateAccept("socket", "closerFor(" + FD + "Z)Ljava/lang/Runnable;", 0),
            lateAccept("socket", "closerFor(" + FD + ")Ljava/lang/Runnable;", 0)));
    all.put(
        PACKAGE + "SocketChannelImpl",
        List.of(available("channel"), shutdown("channel"), urgent("channel")));
    all.put(
        PACKAGE + "ServerSocketChannelImpl",
        List.of(
            listen("channel"),
            accept("channel"),
            lateAccept(
                "channel",
                "finishAccept(" + FD + "Ljava/net/SocketAddress;)Ljava/nio/channels/SocketChannel;",
                1)));
    all.put(PACKAGE + "AsynchronousSocketChannelImpl", List.of(shutdown("async")));
    all.put(PACKAGE + "AsynchronousServerSocketChannelImpl", List.of(listen("async")));
    all.put(PACKAGE + "UnixAsynchronousServerSocketChannelImpl", List.of(accept("async")));
    all.put(
        PACKAGE + "FileChannelImpl",
        List.of(sendfile("transferToDirectly"), sendfile("transferToDirect")));
    return all;
  }

  /** The socket implementations that JDK 17 still has behind a switch. They can only be named. */
  static Map<String, List<Patch>> legacy() {
    Code entry = call(new Code().load(ALOAD, 0), "legacySocket", "(Ljava/lang/Object;)V");
    return Map.of(
        "java/net/AbstractPlainSocketImpl",
            List.of(Patch.aroundBody("legacy", "create(Z)V", entry, new Code())),
        "java/net/AbstractPlainDatagramSocketImpl",
            List.of(Patch.aroundBody("legacy", "create()V", entry, new Code())));
  }

  private static List<Patch> dispatcher(String hooks, String kind) {
    List<Patch> patches = new ArrayList<>(List.of(close(kind)));
    for (String name : List.of("read", "readv", "write", "writev")) {
      boolean vector = name.endsWith("v");
      String descriptor = "(" + FD + (vector ? "JI)J" : "JI)I");
      patches.add(
          Patch.insteadOfBody(
              kind + name,
              name + descriptor,
              new Code().load(ALOAD, 1).member(INVOKESTATIC, hooks, "tracks", "(" + FD + ")Z"),
              new Code()
                  .load(ALOAD, 1)
                  .load(LLOAD, 2)
                  .load(ILOAD, 4)
                  .member(INVOKESTATIC, hooks, name, descriptor)
                  .then(vector ? LRETURN : IRETURN)));
    }
    return patches;
  }

  private static Patch close(String kind) {
    Code entry = call(new Code().load(ALOAD, 1), "closing", "(" + FD + ")V");
    return Patch.aroundBody(kind + "close", "close(" + FD + ")V", entry, new Code());
  }

  private static Patch datagramCall(String name, String lastParameter) {
    String descriptor = "(" + FD + "JIJ" + lastParameter + ")I";
    return Patch.insteadOfCall(
        "datagram " + name,
        PACKAGE + "DatagramChannelImpl." + name + "0" + descriptor,
        new Code().member(INVOKESTATIC, DATAGRAM_HOOKS, name, descriptor));
  }

  private static Patch bind() {
    Code exit =
        new Code().load(ALOAD, 1).member(INVOKESTATIC, DATAGRAM_HOOKS, "bound", "(" + FD + ")V");
    return Patch.aroundBody(
        "bind",
        "bind(Ljava/net/ProtocolFamily;" + FD + "Ljava/net/InetAddress;I)V",
        new Code().load(ILOAD, 3).member(INVOKESTATIC, DATAGRAM_HOOKS, "binding", "(I)V"),
        exit);
  }

  private static Patch urgent(String kind) {
    return Patch.insteadOfCall(
        kind + " urgent",
        NET + "sendOOB(" + FD + "B)I",
        call(new Code(), "sendUrgent", "(" + FD + "B)I"));
  }

  // A thread that was blocked in accept when the agent was attached goes on in the old code, but
  // calls this anew.
  private static Patch lateAccept(String kind, String method, int descriptorSlot) {
    Code arguments = new Code().load(ALOAD, descriptorSlot);
    Code withAddress =
        descriptorSlot == 0
            ? arguments.then(ACONST_NULL)
            : arguments.load(ALOAD, descriptorSlot + 1);
    return Patch.aroundBody(
        kind + " late accept",
        method,
        call(withAddress, "accepted", "(" + FD + "Ljava/net/SocketAddress;)V"),
        new Code());
  }

  private static Patch connect() {
    String arguments = FD + "Ljava/net/InetAddress;I";
    return Patch.aroundBody(
        "connect",
        "connect(Ljava/net/ProtocolFamily;" + arguments + ")I",
        call(
            new Code().load(ALOAD, 1).load(ALOAD, 2).load(ILOAD, 3),
            "connecting",
            "(" + arguments + ")V"),
        call(new Code().load(ALOAD, 1), "connected", "(" + FD + ")V"));
  }

  private static Patch listen(String kind) {
    Code before = call(new Code().then(DUP2, POP), "listening", "(" + FD + ")V");
    return Patch.aroundCall(kind + " listen", NET + "listen(" + FD + "I)V", before, new Code());
  }

  private static Patch accept(String kind) {
    return Patch.aroundCall(
        kind + " accept",
        NET + "accept(" + FD + FD + ADDRESSES + ")I",
        new Code().then(DUP2_X1),
        call(new Code(), "accepted", "(" + FD + ADDRESSES + "I)I"));
  }

  private static Patch available(String kind) {
    return Patch.aroundCall(
        kind + " available",
        NET + "available(" + FD + ")I",
        new Code().then(DUP),
        call(new Code(), "available", "(" + FD + "I)I"));
  }

  private static Patch shutdown(String kind) {
    return Patch.insteadOfCall(
        kind + " shutdown",
        NET + "shutdown(" + FD + "I)V",
        call(new Code(), "shutdown", "(" + FD + "I)V"));
  }

  // sendfile would bypass the dispatcher. Told that it is unsupported, the JDK copies instead.
  private static Patch sendfile(String method) {
    return Patch.insteadOfBody(
        "sendfile",
        method + "(JILjava/nio/channels/WritableByteChannel;)J",
        call(new Code().load(ALOAD, 4), "tracksChannel", "(Ljava/lang/Object;)Z"),
        new Code().pushLong(UNSUPPORTED_CASE).then(LRETURN));
  }

  private static Code call(Code arguments, String hook, String descriptor) {
    return arguments.member(INVOKESTATIC, STREAM_HOOKS, hook, descriptor);
  }
}
