package dev.overhear.internal.agent.weave;

import java.util.List;
import java.util.Set;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** Applies patches to one class, and notes which of them found their place. */
final class Patcher extends ClassVisitor {
  private final List<Patch> patches;
  private final Set<String> applied;

  private Patcher(ClassWriter writer, List<Patch> patches, Set<String> applied) {
    super(Opcodes.ASM9, writer);
    this.patches = patches;
    this.applied = applied;
  }

  static byte[] patch(byte[] classFile, List<Patch> patches, Set<String> appliedHooks) {
    ClassReader reader = new ClassReader(classFile);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(new Patcher(writer, patches, appliedHooks), 0);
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
    for (Patch patch : patches) {
      if (patch.place() == Patch.Place.AROUND_CALL
          || patch.place() == Patch.Place.INSTEAD_OF_CALL) {
        method = new CallPatcher(method, patch);
      } else if (patch.target().equals(name + descriptor)) {
        method = new BodyPatcher(method, patch);
      }
    }
    return method;
  }

  private final class BodyPatcher extends MethodVisitor {
    private final Patch patch;

    BodyPatcher(MethodVisitor next, Patch patch) {
      super(Opcodes.ASM9, next);
      this.patch = patch;
    }

    @Override
    public void visitCode() {
      super.visitCode();
      applied.add(patch.hook());
      patch.first().emit(mv);
      if (patch.place() == Patch.Place.INSTEAD_OF_BODY) {
        Label original = new Label();
        mv.visitJumpInsn(Opcodes.IFEQ, original);
        patch.second().emit(mv);
        mv.visitLabel(original);
        mv.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
        // The original body may start with a frame too, and two cannot share an offset.
        mv.visitInsn(Opcodes.NOP);
      }
    }

    @Override
    public void visitInsn(int opcode) {
      boolean returns = opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN;
      if (returns && patch.place() == Patch.Place.AROUND_BODY) {
        patch.second().emit(mv);
      }
      super.visitInsn(opcode);
    }
  }

  private final class CallPatcher extends MethodVisitor {
    private final Patch patch;

    CallPatcher(MethodVisitor next, Patch patch) {
      super(Opcodes.ASM9, next);
      this.patch = patch;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      boolean matches =
          opcode == Opcodes.INVOKESTATIC
              && patch.target().endsWith(descriptor)
              && patch.target().equals(owner + "." + name + descriptor);
      if (matches) {
        applied.add(patch.hook());
        patch.first().emit(mv);
      }
      if (!matches || patch.place() == Patch.Place.AROUND_CALL) {
        super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
      }
      if (matches) {
        patch.second().emit(mv);
      }
    }
  }
}
