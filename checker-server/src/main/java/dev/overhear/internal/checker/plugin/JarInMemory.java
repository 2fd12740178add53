package dev.overhear.internal.checker.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLDecoder;
import java.net.URLStreamHandler;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/**
 * A jar's content as it was at one moment. Its classes load lazily, and by then the file may hold
 * the next version.
 */
final class JarInMemory extends URLStreamHandler {
  private final Map<String, byte[]> entries = new HashMap<>();

  private JarInMemory() {}

  /** The jar, and then what its manifest's Class-Path names. */
  static URL[] of(Path file) throws IOException {
    JarInMemory content = new JarInMemory();
    List<URL> urls = new ArrayList<>(List.of(content.root()));
    try (JarFile jar = new JarFile(file.toFile(), false, ZipFile.OPEN_READ, Runtime.version())) {
      for (JarEntry entry : jar.versionedStream().toList()) {
        content.entries.put(entry.getName(), jar.getInputStream(entry).readAllBytes());
      }
      String classPath =
          jar.getManifest() == null
              ? null
              : jar.getManifest().getMainAttributes().getValue("Class-Path");
      for (String other :
          classPath == null || classPath.isBlank()
              ? new String[0]
              : classPath.strip().split(" +", -1)) {
        urls.add(file.toUri().resolve(other).toURL());
      }
    } catch (IllegalArgumentException e) {
      throw new ZipException("its Class-Path is malformed: " + e.getMessage());
    }
    return urls.toArray(new URL[0]);
  }

  @Override
  protected URLConnection openConnection(URL url) throws IOException {
    byte[] bytes =
        entries.get(URLDecoder.decode(url.getPath().substring(1).replace("+", "%2B"), UTF_8));
    if (bytes == null) {
      throw new FileNotFoundException(url.getPath());
    }
    return new URLConnection(url) {
      @Override
      public void connect() {}

      @Override
      public InputStream getInputStream() {
        return new ByteArrayInputStream(bytes);
      }
    };
  }

  @SuppressWarnings("deprecation") // What replaces this constructor is newer than JDK 17.
  private URL root() throws MalformedURLException {
    return new URL("plugin", null, -1, "/", this);
  }
}
