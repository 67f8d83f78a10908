package org.orthant.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.orthant.Orthant;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.format.text.TextSource;
import org.orthant.model.Columns;
import org.orthant.run.InputException;
import org.orthant.run.Listener;

/** Models in the forms that peers read. Each is written once. */
final class Translations {
  private final Sides sides;
  private final Path folder;
  private final Map<String, Path> written = new HashMap<>();

  Translations(Sides sides, Path folder) {
    this.sides = sides;
    this.folder = folder;
  }

  /** Returns a game's deterministic equivalent, or any other model, as MPS. */
  Path mps(Path model) {
    return once(
        model,
        ".mps",
        file -> {
          List<String> convert =
              List.of("convert", model.toString(), file.toString(), "--equivalent");
          sides.prepare(convert.subList(0, Orthant.read(model).isQuantified() ? 4 : 3));
        });
  }

  /** Returns an uncompressed copy, beside which Yasol may write. */
  Path qlp(Path model) {
    return once(model, ".qlp", file -> Orthant.write(Orthant.read(model), file));
  }

  /** Returns whether a model is a quantified formula, which is so if QDIMACS can hold it. */
  boolean isFormula(Path model) {
    try {
      qdimacs(model);
      return Orthant.read(model).isQuantified();
    } catch (InputException noFormula) {
      return false;
    }
  }

  /** Returns a formula as uncompressed QDIMACS. */
  Path qdimacs(Path model) {
    return once(model, ".qdimacs", file -> Orthant.write(Orthant.read(model), file));
  }

  /** Returns an {@code .ine} file's path, and the variables that its project line drops. */
  static String cddlibDialogue(Path path) {
    List<String> kept = new ArrayList<>();
    try (TextSource in = TextSource.open(path)) {
      Columns columns = ModelFiles.read(in, Listener.SILENT, kept::addAll).columns();
      List<String> dropped =
          IntStream.range(0, columns.count())
              .filter(j -> !kept.contains(columns.name(j)))
              .mapToObj(j -> String.valueOf(j + 1))
              .toList();
      return path + "\n" + dropped.size() + "\n" + String.join("\n", dropped) + "\n";
    }
  }

  private Path once(Path model, String suffix, Consumer<Path> write) {
    Path file = folder.resolve("peer-" + written.size() + suffix);
    return written.computeIfAbsent(
        model + suffix,
        key -> {
          write.accept(file);
          return file;
        });
  }
}
