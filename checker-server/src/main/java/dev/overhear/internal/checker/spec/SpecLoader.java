package dev.overhear.internal.checker.spec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.engine.form.FormException;
import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.checker.engine.form.Resolver;
import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.property.internal.Definition;
import dev.overhear.property.internal.Expr;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads spec files and what they import. A file that is imported many times gives its properties
 * once.
 */
public final class SpecLoader {
  private static final int MAX_CHARS = 1_000_000;
  private static final int MAX_IMPORT_DEPTH = 32;
  private static final String LIBRARY = "library";

  /** A property, with the file and line that it is on. */
  public record Stated(Definition.OfFormula property, String place) {}

  private final Map<Path, SpecFile> files = new HashMap<>();
  private final Deque<Path> importing = new ArrayDeque<>();
  private final Set<Path> tried = new HashSet<>();
  private final Set<Path> named = new HashSet<>();
  private final Map<String, Long> numbers = new LinkedHashMap<>();
  private @Nullable SpecFile library;

  /** Returns the properties of a file and of its imports, less those that were returned before. */
  public List<Stated> load(Path file) {
    Path real = realPath(file);
    // Named twice, it gives its properties twice, and the caller says that they clash.
    if (!named.add(real)) {
      files.remove(real);
    }
    List<Stated> properties = new ArrayList<>();
    read(file, properties);
    return properties;
  }

  /** Returns the properties of a spec that is given as text. It imports from the current folder. */
  public List<Stated> load(String name, String text) {
    List<Stated> properties = new ArrayList<>();
    link(new SpecFile(new SpecSource(name, text)), Path.of(name), properties);
    return properties;
  }

  /** The constants that are whole numbers, which name what a message has only a code for. */
  public Map<String, Long> numbers() {
    return numbers;
  }

  /** The files that have been read or tried, with their imports. */
  public Set<Path> files() {
    return tried;
  }

  private SpecFile read(Path path, List<Stated> properties) {
    tried.add(path);
    Path real = realPath(path);
    SpecFile file = files.get(real);
    if (file == null) {
      file = new SpecFile(new SpecSource(path.toString(), InputFiles.text(path, MAX_CHARS)));
      files.put(real, file);
      importing.push(real);
      link(file, path, properties);
      importing.pop();
    }
    return file;
  }

  private void link(SpecFile file, Path path, List<Stated> properties) {
    for (SpecParser.ImportItemContext item :
        file.tree.getRuleContexts(SpecParser.ImportItemContext.class)) {
      file.imports.add(imported(item, file.source, path, properties));
    }
    Place place = Place.in(file);
    for (SpecParser.ConstItemContext constant :
        file.tree.getRuleContexts(SpecParser.ConstItemContext.class)) {
      Translator translator = new Translator();
      Expr value = translator.translate(constant.expr(), place);
      if (!Forms.variables(value).isEmpty() || !Forms.isTimeless(value)) {
        throw place.error(
            constant.expr(),
            "a constant cannot use variables or events; write a string in quotes, and a formula"
                + " with 'define'");
      } else if (value instanceof Expr.Literal literal && literal.value() instanceof Long number) {
        numbers.put(constant.NAME().getText(), number);
      }
    }
    List<SpecParser.KeepContext> keeps =
        file.tree.getRuleContexts(SpecParser.KeepItemContext.class).stream()
            .map(SpecParser.KeepItemContext::keep)
            .toList();
    long keepUs = keepUs(keeps, Definition.KEEP_ALL, place);
    for (SpecParser.PropertyItemContext item :
        file.tree.getRuleContexts(SpecParser.PropertyItemContext.class)) {
      properties.add(new Stated(property(item, keepUs, place), file.source.place(item.getStart())));
    }
  }

  private SpecFile imported(
      SpecParser.ImportItemContext item,
      SpecSource source,
      Path importer,
      List<Stated> properties) {
    if (item.STRING() == null) {
      if (!item.NAME().getText().equals(LIBRARY)) {
        throw source.error(item.getStop(), "write 'import library', or a file's name in quotes");
      }
      return library();
    }
    String name = Literals.string(item.getStop(), source);
    Path path;
    try {
      path = importer.resolveSibling(name);
    } catch (InvalidPathException e) {
      throw source.error(item.getStop(), "this is no file name: " + e.getReason());
    }
    tried.add(path);
    if (!Files.isRegularFile(path)) {
      throw source.error(
          item.getStop(),
          "there is no file "
              + path
              + "; names count from this file's folder"
              + (name.startsWith(LIBRARY) ? ", and the library needs no quotes" : ""));
    } else if (importing.contains(realPath(path))) {
      throw source.error(
          item.getStop(), "these imports form a cycle; move what the files share into a third");
    } else if (importing.size() > MAX_IMPORT_DEPTH) {
      throw source.error(
          item.getStop(), "imports are nested deeper than the limit of " + MAX_IMPORT_DEPTH);
    }
    return read(path, properties);
  }

  private SpecFile library() {
    if (library == null) {
      try (InputStream in = requireNonNull(SpecLoader.class.getResourceAsStream("library.spec"))) {
        library = new SpecFile(new SpecSource(LIBRARY, new String(in.readAllBytes(), UTF_8)));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return library;
  }

  private static Definition.OfFormula property(
      SpecParser.PropertyItemContext item, long fileKeepUs, Place place) {
    SpecSource source = place.file().source;
    Translator translator = new Translator();
    Definition.OfFormula property =
        new Definition.OfFormula(
            item.label().STRING() != null
                ? Literals.string(item.label().getStart(), source)
                : item.label().getText(),
            item.STRING() == null ? "" : Literals.string(item.STRING().getSymbol(), source),
            Definition.Kind.valueOf(item.kind.getText().toUpperCase(Locale.ROOT)),
            translator.translate(item.expr(), place),
            keepUs(item.keep(), fileKeepUs, place));
    try {
      Resolver.resolve(property);
    } catch (FormException e) {
      throw translator.locate(e, item.expr(), place);
    }
    return property;
  }

  private static long keepUs(List<SpecParser.KeepContext> keeps, long otherwise, Place place) {
    if (keeps.size() > 1) {
      throw place.error(
          keeps.get(1),
          "'keep' is given twice; one covers the whole file, and a property may have its own before"
              + " its colon");
    } else if (keeps.isEmpty()) {
      return otherwise;
    }
    SpecParser.DurationContext duration = keeps.get(0).duration();
    return duration.getText().equals("all")
        ? Definition.KEEP_ALL
        : new Translator().micros(duration, place);
  }

  // A pipe, such as a shell's process substitution, has no real path.
  private static Path realPath(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException e) {
      return file.toAbsolutePath();
    }
  }
}
