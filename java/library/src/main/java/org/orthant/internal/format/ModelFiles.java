package org.orthant.internal.format;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.orthant.internal.format.draft.Listing;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.formula.BilinearJson;
import org.orthant.internal.format.ine.IneFiles;
import org.orthant.internal.format.ine.IneReader;
import org.orthant.internal.format.lp.LpReader;
import org.orthant.internal.format.lp.LpWriter;
import org.orthant.internal.format.mps.MpsReader;
import org.orthant.internal.format.mps.MpsWriter;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.format.text.FileNames;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.format.text.Warnings;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.Listener;

/** Reads and writes models in every format that docs/formats.md describes. */
public final class ModelFiles {
  private ModelFiles() {}

  /** Reads a file, or standard input if the path is {@code -}. The listener hears the warnings. */
  public static Model read(Path path, Listener listener) {
    return read(path, listener, () -> false);
  }

  /** Reads a file, and gives up on a large one once {@code stopped} holds. */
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
      return parse(in, warnings, projection);
    } finally {
      if (in.firstGuessedLine() > 0) {
        warnings.add(
            in.firstGuessedLine(),
            "Windows-1252",
            "is assumed, as this line is not UTF-8; if that is wrong, save the file as UTF-8");
      }
    }
  }

  private static Model parse(TextSource in, Warnings warnings, Consumer<List<String>> projection) {
    if (BilinearJson.opens(in) || ModelFormat.isJson(in.name())) {
      return BilinearJson.read(in, FileNames.stem(in.name()), warnings);
    }
    ModelDraft draft = new ModelDraft(in.name(), FileNames.stem(in.name()));
    ModelFormat format = Preamble.skip(in, ModelFormat.ofFile(in.name()), draft, warnings);
    return switch (format) {
      case MPS -> MpsReader.read(in, draft, warnings);
      case LP, QLP -> LpReader.read(in, draft, warnings, format == ModelFormat.QLP);
      case INE -> new IneReader(in, warnings).read(projection);
    };
  }

  /** Writes a model in the format that the path's suffix names. */
  public static void write(Model model, Path path) {
    write(model, path, ModelFormat.forWriting(path.toString()));
  }

  /** Writes a model so that reading gives it back exactly, but for names that were not legal. */
  public static void write(Model model, Path path, ModelFormat format) {
    if (format == ModelFormat.INE) {
      AtomicFile.writeText(path, out -> IneFiles.write(model, out));
      return;
    }
    boolean adversary = model.columns().universalCount() + model.universalRows().count() > 0;
    if (format == ModelFormat.MPS && adversary) {
      throw new InputException(
          path + ": MPS has no quantifiers; write a QLP file, or the deterministic equivalent");
    }
    if (format == ModelFormat.QLP && !canBeGame(model)) {
      throw new InputException(
          path + ": QLP has no products, indicators or semicontinuous variables; write an LP file");
    }
    boolean withQuantifiers = format == ModelFormat.LP && model.isQuantified();
    ModelFormat written = withQuantifiers ? ModelFormat.QLP : format;
    write(new ModelListing(model, written), path, written);
  }

  /** Streams a model to a file. */
  public static void write(Listing listing, Path path, ModelFormat format) {
    AtomicFile.writeText(
        path,
        out -> {
          switch (format) {
            case MPS -> MpsWriter.write(listing, out);
            case LP, QLP -> LpWriter.write(listing, out, format == ModelFormat.QLP);
            case INE -> throw new InputException(path + ": write this model as .mps or .lp");
          }
        });
  }

  private static boolean canBeGame(Model model) {
    return model.products().isEmpty()
        && model.conditions().isEmpty()
        && IntStream.range(0, model.columns().count()).noneMatch(model.columns()::isSemicontinuous);
  }
}
