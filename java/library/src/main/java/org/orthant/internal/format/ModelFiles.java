package org.orthant.internal.format;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.orthant.internal.format.csv.MoveTable;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.formula.BilinearJson;
import org.orthant.internal.format.ine.IneFiles;
import org.orthant.internal.format.ine.IneReader;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.format.text.FileNames;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.format.text.Warnings;
import org.orthant.model.Generators;
import org.orthant.model.Model;
import org.orthant.run.Listener;

/** Reads and writes models in every format that docs/formats.md describes. */
public final class ModelFiles {
  private ModelFiles() {}

  /**
   * Reads a file, or standard input if the path is {@code -}, and gives up on a large one once
   * {@code stopped} holds. The listener hears the warnings.
   */
  public static Model read(Path path, Listener listener, BooleanSupplier stopped) {
    try (TextSource in = TextSource.open(path)) {
      in.stopWhen(stopped);
      return read(in, listener);
    }
  }

  /** Reads a model in the format that the source's suffix names, or else that its content shows. */
  public static Model read(TextSource in, Listener listener) {
    return read(in, listener, names -> {});
  }

  /** Reads a model, and passes on the names of the variables that a {@code project} line keeps. */
  public static Model read(TextSource in, Listener listener, Consumer<List<String>> projection) {
    Warnings warnings = new Warnings(in.name(), listener);
    try {
      ModelDraft draft = new ModelDraft(in.name(), FileNames.stem(in.name()));
      return Preamble.skip(in, draft, warnings).read(in, draft, warnings, projection);
    } finally {
      if (in.firstGuessedLine() > 0) {
        warnings.add(
            in.firstGuessedLine(),
            "Windows-1252",
            "is assumed, as this line is not UTF-8; if that is wrong, save the file as UTF-8");
      }
    }
  }

  /** Reads a CSV file of a game's plays, and passes on each as {@link MoveTable} describes. */
  public static void readPlays(
      Path path, Model model, Listener listener, BiConsumer<String, double[]> action) {
    table(path, model).forEachPlay(listener, action);
  }

  /** Reads the values of a solution file by name. */
  public static Map<String, Double> readValues(Path file, Model model) {
    return SolutionValues.read(file, model);
  }

  /** Reads a CSV file that gives one value each to some of a game's universal variables. */
  public static Map<String, Double> readMoves(Path path, Model model) {
    return table(path, model).onlyPlay();
  }

  private static MoveTable table(Path path, Model model) {
    try (TextSource in = TextSource.open(path)) {
      return new MoveTable(in, model);
    }
  }

  /** Returns whether a file's suffix names a model's format, and the file holds no diagram. */
  public static boolean holdsModel(Path path) {
    ModelFormat format = ModelFormat.ofFile(path.toString());
    return format == ModelFormat.JSON ? !BilinearJson.hasDiagram(path) : format != null;
  }

  /** Returns whether a variable only serves to state a V-representation as a model. */
  public static boolean isGeneratorWeight(String name) {
    return IneReader.isWeight(name);
  }

  /** Returns whether a path has the suffix that cddlib and lrs give to V-representations. */
  public static boolean isForGenerators(Path path) {
    return FileNames.suffix(path.toString()).equals("ext");
  }

  /** Writes the V-representation of a polyhedron in a model's variables. */
  public static void write(Generators generators, Model model, Path path) {
    AtomicFile.writeText(path, out -> IneFiles.write(generators, model.columns(), out));
  }

  /** Writes a model in the format that the path's suffix names. */
  public static void write(Model model, Path path) {
    ModelFormat.forWriting(path.toString()).write(model, path);
  }
}
