package dev.overhear.internal.agent.weave;

import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;

/** A few straight-line instructions. Plain data, since lambdas would slow the host's start-up. */
final class Code {
  private record Instruction(int opcode, int slot, String owner, String name, String descriptor) {}

  private final List<Instruction> instructions = new ArrayList<>();

  /** Adds instructions that take no operand. */
  Code then(int... opcodes) {
    for (int opcode : opcodes) {
      instructions.add(new Instruction(opcode, 0, "", "", ""));
    }
    return this;
  }

  Code load(int opcode, int slot) {
    instructions.add(new Instruction(opcode, slot, "", "", ""));
    return this;
  }

  /** Calls a method, or with {@code GETFIELD} reads a field. */
  Code member(int opcode, String owner, String name, String descriptor) {
    instructions.add(new Instruction(opcode, 0, owner, name, descriptor));
    return this;
  }

  Code pushClass(String internalName) {
    return member(Opcodes.LDC, internalName, "", "");
  }

  Code pushLong(int value) {
    return load(Opcodes.BIPUSH, value).then(Opcodes.I2L);
  }

  void emit(MethodVisitor method) {
    for (Instruction next : instructions) {
      int opcode = next.opcode();
      switch (opcode) {
        case Opcodes.ALOAD, Opcodes.ILOAD, Opcodes.LLOAD ->
            method.visitVarInsn(opcode, next.slot());
        case Opcodes.BIPUSH -> method.visitIntInsn(opcode, next.slot());
        case Opcodes.LDC -> method.visitLdcInsn(Type.getObjectType(next.owner()));
        case Opcodes.CHECKCAST -> method.visitTypeInsn(opcode, next.owner());
        case Opcodes.GETFIELD ->
            method.visitFieldInsn(opcode, next.owner(), next.name(), next.descriptor());
        case Opcodes.INVOKESTATIC,
            Opcodes.INVOKESPECIAL,
            Opcodes.INVOKEVIRTUAL,
            Opcodes.INVOKEINTERFACE ->
            method.visitMethodInsn(
                opcode,
                next.owner(),
                next.name(),
                next.descriptor(),
                opcode == Opcodes.INVOKEINTERFACE);
        default -> method.visitInsn(opcode);
      }
    }
  }
}
