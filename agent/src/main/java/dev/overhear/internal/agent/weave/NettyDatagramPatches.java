package dev.overhear.internal.agent.weave;

import static net.bytebuddy.jar.asm.Opcodes.ACONST_NULL;
import static net.bytebuddy.jar.asm.Opcodes.ALOAD;
import static net.bytebuddy.jar.asm.Opcodes.ARETURN;
import static net.bytebuddy.jar.asm.Opcodes.CHECKCAST;
import static net.bytebuddy.jar.asm.Opcodes.DUP;
import static net.bytebuddy.jar.asm.Opcodes.ICONST_M1;
import static net.bytebuddy.jar.asm.Opcodes.ILOAD;
import static net.bytebuddy.jar.asm.Opcodes.INVOKEINTERFACE;
import static net.bytebuddy.jar.asm.Opcodes.INVOKESTATIC;
import static net.bytebuddy.jar.asm.Opcodes.INVOKEVIRTUAL;
import static net.bytebuddy.jar.asm.Opcodes.IRETURN;
import static net.bytebuddy.jar.asm.Opcodes.LCONST_0;
import static net.bytebuddy.jar.asm.Opcodes.LLOAD;

import java.util.ArrayList;
import java.util.List;

/** Where the hooks go in the datagram calls of Netty's epoll transport. */
final class NettyDatagramPatches {
  private static final String HOOKS = "java/overhear/DatagramHooks";
  private static final String HANDLER = HOOKS + "$NettyHandler";
  private static final String OBJECT = "Ljava/lang/Object;";
  private static final String BUFFER = "Ljava/nio/ByteBuffer;";
  private static final String TARGET = "Ljava/net/InetAddress;I";
  private static final String MEMORY = BUFFER + "JII";

  private final String prefix;

  NettyDatagramPatches(String prefix) {
    this.prefix = prefix;
  }

  List<Patch> ofSocket() {
    List<Patch> patches = new ArrayList<>();
    patches.add(
        Patch.aroundBody(
            "bind",
            "bind(Ljava/net/SocketAddress;)V",
            new Code()
                .load(ALOAD, 1)
                .member(INVOKESTATIC, HOOKS, "binding", "(Ljava/net/SocketAddress;)V"),
            invoke(start(), "bound", ")V")));
    // Later releases have a flag for TCP Fast Open, which no datagram sets.
    for (String end : List.of(TARGET + ")I", TARGET + "Z)I")) {
      patches.add(send("sendTo", "(" + BUFFER + "II" + end, ofBuffer(), 4));
      patches.add(send("sendToAddress", "(JII" + end, ofAddress(), 5));
      patches.add(
          send(
              "sendToAddresses",
              "(JI" + end,
              start().then(ACONST_NULL).load(LLOAD, 1).load(ILOAD, 3).then(ICONST_M1),
              4));
    }
    patches.add(receive("recvFrom", "(" + BUFFER + "II)", ofBuffer()));
    patches.add(receive("recvFromAddress", "(JII)", ofAddress()));
    return patches;
  }

  List<Patch> ofEpollSocket() {
    String packet = "L" + prefix + "channel/epoll/NativeDatagramPacketArray$NativeDatagramPacket;";
    return List.of(
        many("sendmmsg", "sendMany", packet),
        many("recvmmsg", "receiveMany", packet),
        divert(
            "recvmsg",
            "(" + packet + ")I",
            invoke(start().load(ALOAD, 1), "receiveOne", OBJECT + ")I").then(IRETURN)));
  }

  private Patch send(String method, String descriptor, Code memory, int targetSlot) {
    return divert(
        method,
        descriptor,
        invoke(
                memory.load(ALOAD, targetSlot).load(ILOAD, targetSlot + 1),
                "sendTo",
                MEMORY + TARGET + ")I")
            .then(IRETURN));
  }

  private Patch receive(String method, String parameters, Code memory) {
    String result = prefix + "channel/unix/DatagramSocketAddress";
    return divert(
        method,
        parameters + "L" + result + ";",
        invoke(memory, "receiveFrom", MEMORY + ")" + OBJECT)
            .member(CHECKCAST, result, "", "")
            .then(ARETURN));
  }

  private Patch many(String method, String hook, String packet) {
    return divert(
        method,
        "([" + packet + "II)I",
        invoke(start().load(ALOAD, 1).load(ILOAD, 2).load(ILOAD, 3), hook, "[" + OBJECT + "II)I")
            .then(IRETURN));
  }

  private Patch divert(String method, String descriptor, Code body) {
    return Patch.insteadOfBody(method, method + descriptor, invoke(start(), "diverts", ")Z"), body);
  }

  private Code ofBuffer() {
    return start().load(ALOAD, 1).then(LCONST_0).load(ILOAD, 2).load(ILOAD, 3);
  }

  private Code ofAddress() {
    return start().then(ACONST_NULL).load(LLOAD, 1).load(ILOAD, 3).load(ILOAD, 4);
  }

  /** Pushes the handler, the socket and its descriptor. */
  private Code start() {
    return new Code()
        .member(INVOKESTATIC, HOOKS, "netty", "()L" + HANDLER + ";")
        .load(ALOAD, 0)
        .then(DUP)
        .member(INVOKEVIRTUAL, prefix + NettyPatches.DESCRIPTOR, "intValue", "()I");
  }

  private static Code invoke(Code arguments, String hook, String restOfDescriptor) {
    return arguments.member(INVOKEINTERFACE, HANDLER, hook, "(" + OBJECT + "I" + restOfDescriptor);
  }
}
