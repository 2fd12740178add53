package dev.overhear.internal.agent.start;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jdk.internal.misc.Unsafe;

/** Makes the JDK's socket internals visible to the agent, and the hook classes to everyone. */
final class Bridge {
  private static final List<String> CLASSES =
      List.of(
          "JdkHooks$Handler",
          "JdkHooks",
          "NettyHooks$Handler",
          "NettyHooks",
          "DatagramHooks$JdkHandler",
          "DatagramHooks$NettyHandler",
          "DatagramHooks",
          "TapHooks$Handler",
          "TapHooks");

  private Bridge() {}

  static void define(Instrumentation instrumentation) throws IOException {
    Module base = Object.class.getModule();
    Set<Module> agent = Set.of(Bridge.class.getModule());
    instrumentation.redefineModule(
        base,
        Set.of(),
        Map.of("jdk.internal.misc", agent, "jdk.internal.access", agent),
        Map.of("sun.nio.ch", agent),
        Set.of(),
        Map.of());
    for (String name : CLASSES) {
      // Appending a jar to the boot class path would need a file, and make the JVM print a warning.
      Module hooks = defineInBootLoader("java/overhear/" + name).getModule();
      if (!base.canRead(hooks)) {
        instrumentation.redefineModule(base, Set.of(hooks), Map.of(), Map.of(), Set.of(), Map.of());
      }
    }
  }

  private static Class<?> defineInBootLoader(String name) throws IOException {
    try (InputStream in = Bridge.class.getClassLoader().getResourceAsStream(name + ".class")) {
      byte[] code = requireNonNull(in, name).readAllBytes();
      return Unsafe.getUnsafe()
          .defineClass(name.replace('/', '.'), code, 0, code.length, null, null);
    }
  }
}
