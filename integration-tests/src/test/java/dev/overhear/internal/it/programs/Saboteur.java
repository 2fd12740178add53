package dev.overhear.internal.it.programs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;

/** A second agent, which undoes all weaving of the JDK's socket dispatcher. */
public final class Saboteur implements ClassFileTransformer {
  private static final String DISPATCHER = "sun/nio/ch/SocketDispatcher";

  public static void premain(String arguments, Instrumentation instrumentation) throws Exception {
    instrumentation.addTransformer(new Saboteur(), true);
    instrumentation.retransformClasses(Class.forName(DISPATCHER.replace('/', '.'), false, null));
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    try {
      return DISPATCHER.equals(name)
          ? Object.class.getResourceAsStream("/" + DISPATCHER + ".class").readAllBytes()
          : null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
