package dev.overhear.internal.agent.premain;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.security.ProtectionDomain;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Loads the agent and its libraries from a folder of the jar in which the host never looks. */
final class HiddenClassLoader extends ClassLoader {
  private static final String FOLDER = "META-INF/overhear/";

  static {
    registerAsParallelCapable();
  }

  private final ProtectionDomain domain;
  private final ZipFile jar;

  HiddenClassLoader(ProtectionDomain domain) throws IOException, URISyntaxException {
    super("overhear", null);
    this.domain = domain;
    jar = new ZipFile(new File(domain.getCodeSource().getLocation().toURI()));
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] code = in.readAllBytes();
      return defineClass(name, code, 0, code.length, domain);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  @Override
  public @Nullable InputStream getResourceAsStream(String name) {
    ZipEntry entry = jar.getEntry(FOLDER + name);
    try {
      return entry == null ? null : jar.getInputStream(entry);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
