package org.orthant.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.orthant.Orthant;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.format.text.TextSource;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.Kind;
import org.orthant.model.Model;
import org.orthant.model.Rows;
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

  /** Returns whether a model is a quantified formula: binary, with clauses and no objective. */
  static boolean isFormula(Model model) {
    Columns columns = model.columns();
    return model.kind() == Kind.QIP
        && model.universalRows().count() == 0
        && IntStream.range(0, columns.count())
            .allMatch(
                j ->
                    columns.isInteger(j)
                        && columns.cost().get(j) == 0
                        && columns.lower().get(j) == 0
                        && columns.upper().get(j) == 1)
        && IntStream.range(0, model.rows().count())
            .allMatch(i -> !clause(model.rows(), i).isEmpty());
  }

  /** Returns a formula as QDIMACS. */
  Path qdimacs(Path path) {
    Model model = Orthant.read(path);
    StringJoiner lines = new StringJoiner("\n", "", "\n");
    lines.add("p cnf " + model.columns().count() + " " + model.rows().count());
    for (Block block : model.blocks()) {
      StringJoiner line = new StringJoiner(" ", block.universal() ? "a " : "e ", " 0");
      IntStream.range(block.start(), block.end()).forEach(j -> line.add(String.valueOf(j + 1)));
      lines.add(line.toString());
    }
    IntStream.range(0, model.rows().count()).forEach(i -> lines.add(clause(model.rows(), i)));
    return once(
        path, ".qdimacs", file -> AtomicFile.writeText(file, out -> out.write(lines.toString())));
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

  /** Returns a row's clause, or nothing if it is not one. */
  private static String clause(Rows rows, int row) {
    int sign = rows.lower().isFinite(row) ? 1 : -1;
    double needed = sign > 0 ? rows.lower().get(row) : -rows.upper().get(row);
    StringJoiner literals = new StringJoiner(" ", "", " 0");
    for (int k = rows.start(row); k < rows.end(row); k++) {
      double a = sign * rows.coefficients().get(k);
      if (Math.abs(a) != 1) {
        return "";
      }
      needed += a < 0 ? 1 : 0;
      literals.add(String.valueOf((a > 0 ? 1 : -1) * (rows.column(k) + 1)));
    }
    boolean oneSided = !(rows.lower().isFinite(row) && rows.upper().isFinite(row));
    return oneSided && needed == 1 ? literals.toString() : "";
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
