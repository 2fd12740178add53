package dev.overhear.internal.agent.tap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;

/**
 * Calls the hooks on entry and before each return. {@code this} and the arguments are kept in an
 * array in a new local, since a body may reuse their slots.
 */
final class TappedMethod extends MethodVisitor {
  private static final String OBJECT = "java/lang/Object";

  private final boolean isStatic;
  private final Type type;
  private final int callSlot;
  private final List<TapWeaver.Wanted> taps;

  TappedMethod(
      MethodVisitor next,
      int access,
      String descriptor,
      int freeSlot,
      List<TapWeaver.Wanted> taps) {
    super(Opcodes.ASM9, next);
    isStatic = (access & Opcodes.ACC_STATIC) != 0;
    type = Type.getMethodType(descriptor);
    callSlot = freeSlot;
    this.taps = taps;
  }

  @Override
  public void visitCode() {
    super.visitCode();
    Type[] arguments = type.getArgumentTypes();
    mv.visitLdcInsn(1 + arguments.length);
    mv.visitTypeInsn(Opcodes.ANEWARRAY, OBJECT);
    if (!isStatic) {
      keep(0, Type.getObjectType(OBJECT), 0);
    }
    int slot = isStatic ? 0 : 1;
    for (int i = 0; i < arguments.length; i++) {
      keep(1 + i, arguments[i], slot);
      slot += arguments[i].getSize();
    }
    mv.visitVarInsn(Opcodes.ASTORE, callSlot);
    callHooks(false, Type.VOID_TYPE);
  }

  @Override
  public void visitInsn(int opcode) {
    if (opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) {
      callHooks(true, type.getReturnType());
    }
    super.visitInsn(opcode);
  }

  @Override
  public void visitFrame(
      int kind, int localCount, Object[] locals, int stackCount, Object[] stack) {
    List<Object> widened = new ArrayList<>(Arrays.asList(locals).subList(0, localCount));
    int used =
        localCount
            + Collections.frequency(widened, Opcodes.LONG)
            + Collections.frequency(widened, Opcodes.DOUBLE);
    widened.addAll(Collections.nCopies(callSlot - used, Opcodes.TOP));
    widened.add("[L" + OBJECT + ";");
    super.visitFrame(kind, widened.size(), widened.toArray(), stackCount, stack);
  }

  private void keep(int index, Type value, int slot) {
    mv.visitInsn(Opcodes.DUP);
    mv.visitLdcInsn(index);
    mv.visitVarInsn(value.getOpcode(Opcodes.ILOAD), slot);
    box(value);
    mv.visitInsn(Opcodes.AASTORE);
  }

  private void callHooks(boolean atExit, Type result) {
    for (TapWeaver.Wanted wanted : taps) {
      if (wanted.tap().atExit() == atExit) {
        int copy = result.getSize() == 1 ? Opcodes.DUP : Opcodes.DUP2;
        mv.visitInsn(result.getSize() == 0 ? Opcodes.ACONST_NULL : copy);
        box(result);
        mv.visitVarInsn(Opcodes.ALOAD, callSlot);
        mv.visitLdcInsn(wanted.site());
        mv.visitMethodInsn(
            Opcodes.INVOKESTATIC,
            "java/overhear/TapHooks",
            "called",
            "(L" + OBJECT + ";[L" + OBJECT + ";I)V",
            false);
      }
    }
  }

  private void box(Type value) {
    String box =
        switch (value.getSort()) {
          case Type.BOOLEAN -> "java/lang/Boolean";
          case Type.CHAR -> "java/lang/Character";
          case Type.BYTE -> "java/lang/Byte";
          case Type.SHORT -> "java/lang/Short";
          case Type.INT -> "java/lang/Integer";
          case Type.LONG -> "java/lang/Long";
          case Type.FLOAT -> "java/lang/Float";
          case Type.DOUBLE -> "java/lang/Double";
          default -> null;
        };
    if (box != null) {
      mv.visitMethodInsn(
          Opcodes.INVOKESTATIC,
          box,
          "valueOf",
          "(" + value.getDescriptor() + ")L" + box + ";",
          false);
    }
  }
}
