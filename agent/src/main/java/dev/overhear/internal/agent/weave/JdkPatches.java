package dev.overhear.internal.agent.weave;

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

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where the hooks go in {@code sun.nio.ch}, through which all of the JDK's TCP passes. */
final class JdkPatches {
  private static final String PACKAGE = "sun/nio/ch/";
  private static final String NET = PACKAGE + "Net.";
  private static final String FD = "Ljava/io/FileDescriptor;";
  private static final String ADDRESSES = "[Ljava/net/InetSocketAddress;";
  private static final int UNSUPPORTED_CASE = -6;

  private JdkPatches() {}

  /** The patches, by internal class name. */
  static Map<String, List<Patch>> all() {
    Map<String, List<Patch>> all = new HashMap<>();
    all.put(
        PACKAGE + "SocketDispatcher",
        List.of(io("read", "I"), io("readv", "J"), io("write", "I"), io("writev", "J"), close()));
    // Later JDKs moved close to this superclass.
    all.put(PACKAGE + "UnixDispatcher", List.of(close()));
    all.put(PACKAGE + "Net", List.of(connect()));
    all.put(
        PACKAGE + "NioSocketImpl",
        List.of(listen("socket"), accept("socket"), available("socket"), shutdown("socket")));
    all.put(PACKAGE + "SocketChannelImpl", List.of(available("channel"), shutdown("channel")));
    all.put(PACKAGE + "ServerSocketChannelImpl", List.of(listen("channel"), accept("channel")));
    all.put(PACKAGE + "AsynchronousSocketChannelImpl", List.of(shutdown("async")));
    all.put(PACKAGE + "AsynchronousServerSocketChannelImpl", List.of(listen("async")));
    all.put(PACKAGE + "UnixAsynchronousServerSocketChannelImpl", List.of(accept("async")));
    all.put(
        PACKAGE + "FileChannelImpl",
        List.of(sendfile("transferToDirectly"), sendfile("transferToDirect")));
    return all;
  }

  private static Patch io(String name, String result) {
    String descriptor = "(" + FD + "JI)" + result;
    Code arguments = new Code().load(ALOAD, 1).load(LLOAD, 2).load(ILOAD, 4);
    return Patch.insteadOfBody(
        name,
        name + descriptor,
        call(new Code().load(ALOAD, 1), "tracks", "(" + FD + ")Z"),
        call(arguments, name, descriptor).then(result.equals("I") ? IRETURN : LRETURN));
  }

  private static Patch close() {
    Code entry = call(new Code().load(ALOAD, 1), "closing", "(" + FD + ")V");
    return Patch.aroundBody("close", "close(" + FD + ")V", entry, new Code());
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
    Code before = call(new Code().then(DUP2), "shuttingDown", "(" + FD + "I)V");
    return Patch.aroundCall(kind + " shutdown", NET + "shutdown(" + FD + "I)V", before, new Code());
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
    return arguments.member(INVOKESTATIC, "java/overhear/JdkHooks", hook, descriptor);
  }
}
