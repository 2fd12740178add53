package dev.overhear.internal.agent.weave;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.agent.host.Log;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Patches classes as they load, and knows which transports have all their hooks. */
public final class Weaver implements ClassFileTransformer {
  private final Map<String, List<Patch>> jdkPatches = JdkPatches.all();
  private final Map<String, List<Patch>> legacyPatches = JdkPatches.legacy();
  private final Set<String> jdkHooks = ConcurrentHashMap.newKeySet();

  /** For each loader, the hooks in its copies of Netty, each after the copy's prefix. */
  private final Map<@Nullable ClassLoader, Set<String>> nettyHooks = new WeakHashMap<>();

  /** Weaves the JDK's classes, and returns the hooks that found no place. */
  public List<String> install(Instrumentation instrumentation, boolean attaching)
      throws UnmodifiableClassException {
    // Load first: the JVM skips a transformer for classes that the transformer's own work loads.
    List<Class<?>> classes = new ArrayList<>();
    for (String name : jdkPatches.keySet()) {
      try {
        classes.add(Class.forName(name.replace('/', '.'), false, null));
      } catch (ClassNotFoundException e) {
        Log.debug("this JDK has no " + name);
      }
    }
    // Asked about every class that loads, so it must not be one of them.
    NettyPatches.prefixOf("");
    instrumentation.addTransformer(this, true);
    for (Class<?> loaded : attaching ? instrumentation.getAllLoadedClasses() : new Class<?>[0]) {
      String name = loaded.getName().replace('.', '/');
      if (!loaded.isArray()
          && (NettyPatches.prefixOf(name) != null || legacyPatches.containsKey(name))) {
        classes.add(loaded);
      }
    }
    instrumentation.retransformClasses(classes.toArray(new Class<?>[0]));
    Set<String> missing = new TreeSet<>();
    for (List<Patch> patches : jdkPatches.values()) {
      for (Patch patch : patches) {
        missing.add(patch.hook());
      }
    }
    missing.removeAll(jdkHooks);
    return List.copyOf(missing);
  }

  /** Returns the hooks that are missing from the copy of Netty that has this socket class. */
  public Set<String> missingNettyHooks(Class<?> linuxSocket) throws ClassNotFoundException {
    String name = linuxSocket.getName().replace('.', '/');
    String prefix = name.substring(0, name.lastIndexOf("channel/"));
    Set<String> missing = new TreeSet<>(NettyPatches.required());
    for (String suffix : NettyPatches.CLASSES) {
      Class<?> patched =
          Class.forName((prefix + suffix).replace('/', '.'), false, linuxSocket.getClassLoader());
      for (String hook : NettyPatches.required()) {
        if (nettyHooksOf(patched.getClassLoader()).contains(prefix + hook)) {
          missing.remove(hook);
        }
      }
    }
    return missing;
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    if (name == null) {
      return null;
    }
    List<Patch> patches =
        loader == null ? jdkPatches.getOrDefault(name, legacyPatches.get(name)) : null;
    String prefix = NettyPatches.prefixOf(name);
    if (patches == null && prefix != null) {
      patches = new NettyPatches(prefix).of(name);
    }
    if (patches == null) {
      return null;
    }
    try {
      Set<String> applied = new HashSet<>();
      byte[] woven = Patcher.patch(classFile, patches, applied);
      for (String hook : applied) {
        (prefix == null ? jdkHooks : nettyHooksOf(loader))
            .add(prefix == null ? hook : prefix + hook);
      }
      return woven;
    } catch (RuntimeException e) {
      // The hooks of this class stay missing, which is reported where they are needed.
      Log.debug("cannot weave " + name + ": " + e);
      return null;
    }
  }

  private synchronized Set<String> nettyHooksOf(@Nullable ClassLoader loader) {
    nettyHooks.putIfAbsent(loader, ConcurrentHashMap.newKeySet());
    return requireNonNull(nettyHooks.get(loader));
  }
}
