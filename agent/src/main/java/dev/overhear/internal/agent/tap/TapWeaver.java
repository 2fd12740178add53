package dev.overhear.internal.agent.tap;

import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.protocol.message.Tap;
import dev.overhear.internal.protocol.message.ToChecker;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Puts the taps into their classes, as those load or at once, and reports what it found. */
final class TapWeaver implements ClassFileTransformer {
  /**
   * A tap to weave.
   *
   * @param site what its code hands to the hooks
   * @param index its place in the config, or below 0 for one of the agent's own
   */
  record Wanted(int site, int index, Tap tap) {}

  private record Plan(
      Map<String, List<Wanted>> byClass, boolean pipelines, Consumer<ToChecker> reports) {}

  private static final int MAX_LISTED_METHODS = 500;
  private static final String OPENSSL_ENGINE = TlsTaps.OPENSSL_ENGINE.replace('.', '/');

  private volatile Plan plan = new Plan(new HashMap<>(), false, report -> {});
  private boolean installed;

  void weave(
      Instrumentation instrumentation,
      List<Wanted> taps,
      boolean pipelines,
      Consumer<ToChecker> reports) {
    Map<String, List<Wanted>> byClass = new HashMap<>();
    for (Wanted wanted : taps) {
      byClass
          .computeIfAbsent(wanted.tap().owner().replace('.', '/'), name -> new ArrayList<>())
          .add(wanted);
    }
    Set<String> affected = new HashSet<>(plan.byClass().keySet());
    affected.addAll(byClass.keySet());
    plan = new Plan(byClass, pipelines, reports);
    if (!installed) {
      instrumentation.addTransformer(this, true);
      installed = true;
    }
    for (Class<?> loaded : instrumentation.getAllLoadedClasses()) {
      String name = loaded.getName().replace('.', '/');
      if (affected.contains(keyOf(name)) || (pipelines && name.endsWith(TappedPipeline.CLASS))) {
        try {
          instrumentation.retransformClasses(loaded);
        } catch (UnmodifiableClassException | RuntimeException | LinkageError e) {
          failed(loaded.getName(), e);
        }
      }
    }
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    Plan current = plan;
    List<Wanted> taps = name == null ? null : current.byClass().get(keyOf(name));
    boolean pipeline = current.pipelines() && name != null && name.endsWith(TappedPipeline.CLASS);
    if (name == null || (taps == null && !pipeline) || loader == TapWeaver.class.getClassLoader()) {
      return null;
    }
    try {
      byte[] base = pipeline ? TappedPipeline.weave(classFile) : classFile;
      if (taps == null) {
        return base;
      }
      TappedClass tapped = new TappedClass(base);
      byte[] woven = tapped.with(taps);
      for (Wanted wanted : taps) {
        if (wanted.index() < 0 && !tapped.has(wanted.tap())) {
          Log.warnOnce(
              "tls", "cannot read what TLS hides, since " + wanted.tap().name() + " has moved");
        }
        List<String> others =
            tapped.has(wanted.tap())
                ? List.of()
                : tapped.methods().stream().limit(MAX_LISTED_METHODS).toList();
        current
            .reports()
            .accept(
                new ToChecker.Woven(
                    wanted.index(), tapped.has(wanted.tap()), redefined != null, others));
      }
      return woven;
    } catch (RuntimeException e) {
      failed(name, e);
      return null;
    }
  }

  private static String keyOf(String className) {
    return className.endsWith(OPENSSL_ENGINE) ? OPENSSL_ENGINE : className;
  }

  private static void failed(String className, Throwable cause) {
    Log.warnOnce("tap " + className, "cannot tap " + className + ": " + cause);
  }
}
