package dev.overhear.internal.agent.tap;

import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** Has Netty show the hooks each message, with the handler that it is about to be passed to. */
final class TappedPipeline extends ClassVisitor {
  /** It matches by suffix, so shaded copies do too. */
  static final String CLASS = "channel/AbstractChannelHandlerContext";

  /** From 4.2 on, a call from outside the next handler's event loop is made again inside it. */
  private final boolean repeatsCalls;

  private TappedPipeline(ClassWriter writer, boolean repeatsCalls) {
    super(Opcodes.ASM9, writer);
    this.repeatsCalls = repeatsCalls;
  }

  static byte[] weave(byte[] classFile) {
    ClassReader reader = new ClassReader(classFile);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    boolean repeatsCalls =
        new TappedClass(classFile)
            .methods().stream().noneMatch(method -> method.startsWith("invokeChannelRead("));
    reader.accept(new TappedPipeline(writer, repeatsCalls), 0);
    return writer.toByteArray();
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
    boolean inbound = name.equals("fireChannelRead");
    if (!inbound && !(name.equals("write") && descriptor.startsWith("(Ljava/lang/Object;Z"))) {
      return method;
    }
    return new MethodVisitor(Opcodes.ASM9, method) {
      @Override
      public void visitMethodInsn(
          int opcode, String owner, String callee, String type, boolean isInterface) {
        super.visitMethodInsn(opcode, owner, callee, type, isInterface);
        if (callee.equals(inbound ? "findContextInbound" : "findContextOutbound")) {
          mv.visitInsn(Opcodes.DUP);
          pushWhetherItCounts(mv, owner);
          mv.visitVarInsn(Opcodes.ALOAD, 0);
          mv.visitVarInsn(Opcodes.ALOAD, 1);
          mv.visitInsn(inbound ? Opcodes.ICONST_1 : Opcodes.ICONST_0);
          mv.visitMethodInsn(
              Opcodes.INVOKESTATIC,
              "java/overhear/TapHooks",
              "passing",
              "(Ljava/lang/Object;ZLjava/lang/Object;Ljava/lang/Object;Z)V",
              false);
        }
      }
    };
  }

  private void pushWhetherItCounts(MethodVisitor method, String context) {
    if (!repeatsCalls) {
      method.visitInsn(Opcodes.ICONST_1);
      return;
    }
    String executor = context.replace(CLASS, "util/concurrent/EventExecutor");
    method.visitInsn(Opcodes.DUP);
    method.visitMethodInsn(
        Opcodes.INVOKEVIRTUAL, context, "executor", "()L" + executor + ";", false);
    method.visitMethodInsn(Opcodes.INVOKEINTERFACE, executor, "inEventLoop", "()Z", true);
  }
}
