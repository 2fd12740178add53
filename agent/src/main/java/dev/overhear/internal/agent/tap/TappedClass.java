package dev.overhear.internal.agent.tap;

import dev.overhear.internal.protocol.message.Tap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/** A class file, and its methods that can take a tap. */
final class TappedClass {
  private static final int NO_BODY_OF_ITS_OWN =
      Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE | Opcodes.ACC_BRIDGE;

  private record Body(String name, String parameters, int slots) {
    boolean fits(Tap tap) {
      return name.equals(tap.method())
          && (tap.parameters().isEmpty()
              || tap.parameters().equals(parameters)
              || tap.parameters().equals(parameters.replaceAll("[^(),]*[.$]", "")));
    }
  }

  private final ClassReader reader;
  private final Map<String, Body> bodies = new LinkedHashMap<>();

  TappedClass(byte[] classFile) {
    reader = new ClassReader(classFile);
    reader.accept(new Survey(), ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
  }

  boolean has(Tap tap) {
    return bodies.values().stream().anyMatch(body -> body.fits(tap));
  }

  List<String> methods() {
    return bodies.values().stream().map(body -> body.name() + body.parameters()).toList();
  }

  byte[] with(List<TapWeaver.Wanted> taps) {
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access,
              String name,
              String descriptor,
              @Nullable String signature,
              String @Nullable [] exceptions) {
            MethodVisitor method =
                super.visitMethod(access, name, descriptor, signature, exceptions);
            Body body = bodies.get(name + descriptor);
            List<TapWeaver.Wanted> own =
                taps.stream().filter(wanted -> body != null && body.fits(wanted.tap())).toList();
            return body == null || own.isEmpty()
                ? method
                : new TappedMethod(method, access, descriptor, body.slots(), own);
          }
        },
        ClassReader.EXPAND_FRAMES);
    return writer.toByteArray();
  }

  private final class Survey extends ClassVisitor {
    Survey() {
      super(Opcodes.ASM9);
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
        int access,
        String name,
        String descriptor,
        @Nullable String signature,
        String @Nullable [] exceptions) {
      if ((access & NO_BODY_OF_ITS_OWN) != 0 || name.startsWith("<")) {
        return null;
      }
      String parameters =
          Stream.of(Type.getArgumentTypes(descriptor))
              .map(Type::getClassName)
              .collect(Collectors.joining(",", "(", ")"));
      return new MethodVisitor(Opcodes.ASM9) {
        @Override
        public void visitMaxs(int stack, int slots) {
          bodies.put(name + descriptor, new Body(name, parameters, slots));
        }
      };
    }
  }
}
