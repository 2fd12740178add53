package dev.overhear.internal.it.harness;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** The Maven that runs these tests, for projects outside the checkout. */
public final class Maven {
  public static final Path REPOSITORY = Path.of(System.getProperty("maven.repository"));

  private Maven() {}

  public static Launch in(Path project, Object... arguments) {
    return new Launch(
            Path.of(System.getProperty("maven.home"), "bin", "mvn"),
            "--batch-mode",
            "--no-transfer-progress")
        .with(arguments)
        .in(project);
  }

  /**
   * Fills a folder with links to the local repository, but for Overhear's own group, so that
   * installing there leaves no trace.
   */
  public static Path privateRepository(Path folder) throws IOException {
    for (String parent : List.of("", "dev")) {
      Path own = Files.createDirectories(folder.resolve(parent));
      for (File entry :
          Objects.requireNonNullElse(
              REPOSITORY.resolve(parent).toFile().listFiles(), new File[0])) {
        if (!entry.getName().equals(parent.isEmpty() ? "dev" : "overhear")) {
          Files.createSymbolicLink(own.resolve(entry.getName()), entry.toPath());
        }
      }
    }
    return folder;
  }
}
