package dev.overhear.internal.agent.weave;

import static net.bytebuddy.jar.asm.Opcodes.ALOAD;
import static net.bytebuddy.jar.asm.Opcodes.DUP;
import static net.bytebuddy.jar.asm.Opcodes.GETFIELD;
import static net.bytebuddy.jar.asm.Opcodes.ILOAD;
import static net.bytebuddy.jar.asm.Opcodes.INVOKESPECIAL;
import static net.bytebuddy.jar.asm.Opcodes.INVOKESTATIC;
import static net.bytebuddy.jar.asm.Opcodes.INVOKEVIRTUAL;
import static net.bytebuddy.jar.asm.Opcodes.IOR;
import static net.bytebuddy.jar.asm.Opcodes.IRETURN;
import static net.bytebuddy.jar.asm.Opcodes.LLOAD;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where the hooks go in Netty's epoll transport. Names match by suffix, so shaded copies do too.
 */
final class NettyPatches {
  static final String DESCRIPTOR = "channel/unix/FileDescriptor";
  static final String SOCKET = "channel/unix/Socket";
  static final String EPOLL_SOCKET = "channel/epoll/LinuxSocket";
  static final String EPOLL_NATIVE = "channel/epoll/Native";
  static final String STREAM_CHANNEL = "channel/epoll/AbstractEpollStreamChannel";
  static final List<String> CLASSES =
      List.of(DESCRIPTOR, SOCKET, EPOLL_SOCKET, EPOLL_NATIVE, STREAM_CHANNEL);

  private static final String BUFFER_IO = "(ILjava/nio/ByteBuffer;II)I";
  private static final String ADDRESS_IO = "(IJII)I";
  private static final String OBJECT = "Ljava/lang/Object;";

  private final String prefix;

  /** Takes what precedes {@code channel/} in this copy's class names, such as {@code io/netty/}. */
  NettyPatches(String prefix) {
    this.prefix = prefix;
  }

  /** Returns the prefix of a class that takes patches, or null for any other class. */
  static @Nullable String prefixOf(String className) {
    for (int i = 0; i < CLASSES.size(); i++) {
      if (className.endsWith(CLASSES.get(i))) {
        return className.substring(0, className.length() - CLASSES.get(i).length());
      }
    }
    return null;
  }

  /** The hooks without which a stream would be corrupted. Old releases have no recv and send. */
  static Set<String> required() {
    return Set.of(
        "read",
        "readAddress",
        "write",
        "writeAddress",
        "writev",
        "writevAddresses",
        "close",
        "connect",
        "listen",
        "accept",
        "shutdown",
        "sendfile",
        "bind",
        "sendTo",
        "sendToAddress",
        "sendToAddresses",
        "recvFrom",
        "recvFromAddress",
        "sendmmsg");
  }

  List<Patch> of(String className) {
    NettyDatagramPatches datagrams = new NettyDatagramPatches(prefix);
    List<Patch> patches = new ArrayList<>();
    switch (className.substring(prefix.length())) {
      case DESCRIPTOR -> patches.addAll(ofDescriptor(className));
      case EPOLL_SOCKET -> patches.addAll(datagrams.ofEpollSocket());
      case EPOLL_NATIVE -> patches.add(splice(className));
      case STREAM_CHANNEL -> patches.add(sendfile(className));
      default -> {
        patches.addAll(ofSocket(className));
        patches.addAll(datagrams.ofSocket());
      }
    }
    return patches;
  }

  private static List<Patch> ofDescriptor(String owner) {
    return List.of(
        io(owner, "read", "read", BUFFER_IO),
        io(owner, "readAddress", "readAddress", ADDRESS_IO),
        io(owner, "write", "write", BUFFER_IO),
        io(owner, "writeAddress", "writeAddress", ADDRESS_IO),
        io(owner, "writev", "writev", "(I[Ljava/nio/ByteBuffer;IIJ)J"),
        io(owner, "writevAddresses", "writevAddresses", "(IJI)J"),
        Patch.aroundCall(
            "close",
            owner + ".close(I)I",
            call(new Code().then(DUP), "closing", "(I)V"),
            new Code()));
  }

  private List<Patch> ofSocket(String owner) {
    String remote = "Ljava/net/SocketAddress;";
    return List.of(
        Patch.aroundBody(
            "create",
            "<init>(I)V",
            new Code(),
            call(new Code().load(ALOAD, 0), "created", "(" + OBJECT + ")V")),
        io(owner, "recv", "read", BUFFER_IO),
        io(owner, "recvAddress", "readAddress", ADDRESS_IO),
        io(owner, "send", "write", BUFFER_IO),
        io(owner, "sendAddress", "writeAddress", ADDRESS_IO),
        Patch.aroundBody(
            "connect",
            "connect(" + remote + ")Z",
            call(thisAndFd().load(ALOAD, 1), "connecting", "(" + OBJECT + "I" + remote + ")V"),
            call(thisAndFd(), "connected", "(" + OBJECT + "I)V")),
        Patch.aroundBody(
            "listen",
            "listen(I)V",
            call(thisAndFd(), "listening", "(" + OBJECT + "I)V"),
            new Code()),
        Patch.aroundBody(
            "accept",
            "accept([B)I",
            new Code(),
            call(new Code().load(ALOAD, 0).load(ALOAD, 1), "accepted", "(I" + OBJECT + "[B)I")),
        io(owner, "shutdown", "shutdown", "(IZZ)I"));
  }

  // sendfile would bypass the hooks, so file regions take the path that copies.
  private Patch sendfile(String owner) {
    String outbound = "(L" + prefix + "channel/ChannelOutboundBuffer;L" + prefix;
    Code socket =
        new Code()
            .load(ALOAD, 0)
            .member(GETFIELD, owner, "socket", "L" + prefix + "channel/epoll/LinuxSocket;");
    return Patch.insteadOfBody(
        "sendfile",
        "writeDefaultFileRegion" + outbound + "channel/DefaultFileRegion;)I",
        tracks(fdOf(socket), owner),
        new Code()
            .load(ALOAD, 0)
            .load(ALOAD, 1)
            .load(ALOAD, 2)
            .member(INVOKESPECIAL, owner, "writeFileRegion", outbound + "channel/FileRegion;)I")
            .then(IRETURN));
  }

  private static Patch splice(String owner) {
    return Patch.insteadOfBody(
        "splice",
        "splice(IJIJJ)I",
        tracks(tracks(new Code().load(ILOAD, 0), owner).load(ILOAD, 3), owner).then(IOR),
        call(
                new Code().load(ILOAD, 0).load(ILOAD, 3).load(LLOAD, 6).pushClass(owner),
                "splice",
                "(IIJLjava/lang/Class;)I")
            .then(IRETURN));
  }

  private static Code tracks(Code fd, String owner) {
    return call(fd.pushClass(owner), "tracks", "(ILjava/lang/Class;)Z");
  }

  // Replacing the native call alone leaves it to Netty to turn an errno into its usual exception.
  private static Patch io(String owner, String nativeName, String hook, String descriptor) {
    String withOwner = descriptor.replace(")", "Ljava/lang/Class;)");
    return Patch.insteadOfCall(
        nativeName,
        owner + "." + nativeName + descriptor,
        call(new Code().pushClass(owner), hook, withOwner));
  }

  private Code thisAndFd() {
    return fdOf(new Code().load(ALOAD, 0).then(DUP));
  }

  private Code fdOf(Code socket) {
    return socket.member(INVOKEVIRTUAL, prefix + DESCRIPTOR, "intValue", "()I");
  }

  private static Code call(Code arguments, String hook, String descriptor) {
    return arguments.member(INVOKESTATIC, "java/overhear/NettyHooks", hook, descriptor);
  }
}
