package org.orthant.internal.format;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.draft.Listing;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.formula.BilinearJson;
import org.orthant.internal.format.ine.IneFiles;
import org.orthant.internal.format.ine.IneReader;
import org.orthant.internal.format.lp.LpHeader;
import org.orthant.internal.format.lp.LpReader;
import org.orthant.internal.format.lp.LpSection;
import org.orthant.internal.format.lp.LpWriter;
import org.orthant.internal.format.mps.MpsReader;
import org.orthant.internal.format.mps.MpsWriter;
import org.orthant.internal.format.qbf.QdimacsReader;
import org.orthant.internal.format.qbf.QdimacsWriter;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.format.text.FileNames;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.format.text.Warnings;
import org.orthant.model.Model;
import org.orthant.run.InputException;

/**
 * The formats of model files. A new format is one constant, and a case in each switch that
 * recognises, reads or writes a file. Where the suffix names no format, the first constant that
 * {@link #opens} the file reads it.
 */
public enum ModelFormat {
  MPS("NAME or ROWS", "mps", "fmps", "qps"),
  INE(null, "ine", "ext"),
  LP("Minimize or Maximize", "lp"),
  QLP("Minimize or Maximize", "qlp", "qip"),
  QDIMACS("p cnf", "qdimacs", "qcnf", "dimacs", "cnf"),
  JSON(null, "json");

  /** The first section as an error names it, or null if the reader itself skips up to there. */
  final @Nullable String firstSection;

  @SuppressWarnings("ImmutableEnumChecker") // List.of cannot be changed.
  private final List<String> suffixes;

  ModelFormat(@Nullable String firstSection, String... suffixes) {
    this.firstSection = firstSection;
    this.suffixes = List.of(suffixes);
  }

  /**
   * Returns whether the current line is this format's first section, and if so leaves the source
   * where {@link #read} begins.
   *
   * @param untitled whether only comments came before the line
   */
  boolean opens(TextSource in, boolean untitled) {
    return switch (this) {
      case MPS -> repeatIf(MpsReader.opens(in), in);
      case INE -> repeatIf(IneReader.opens(in), in);
      case LP, QLP -> opensLp(in, untitled);
      case QDIMACS -> QdimacsReader.opens(in);
      case JSON -> false;
    };
  }

  /** After a title the objective must come, since the title could be a misspelt start of it. */
  private static boolean opensLp(TextSource in, boolean untitled) {
    LpHeader header = LpHeader.at(in, in.skipBlanks(in.start()));
    return header != null
        && (header.section().isObjective() || (untitled && header.section() == LpSection.ROWS));
  }

  /**
   * Reads the rest of a file.
   *
   * @param draft an empty model, with the name that the file or its comments give
   * @param projection hears which variables the file says to keep in a projection
   */
  Model read(
      TextSource in, ModelDraft draft, Warnings warnings, Consumer<List<String>> projection) {
    return switch (this) {
      case MPS -> MpsReader.read(in, draft, warnings);
      case INE -> new IneReader(in, warnings).read(projection);
      case LP, QLP -> LpReader.read(in, draft, warnings, this == QLP);
      case QDIMACS -> QdimacsReader.read(in, draft, warnings);
      case JSON -> BilinearJson.read(in, FileNames.stem(in.name()), warnings);
    };
  }

  /** Writes a model so that reading gives it back exactly, but for names that were not legal. */
  public void write(Model model, Path path) {
    if (this == MPS && model.columns().universalCount() + model.universalRows().count() > 0) {
      throw new InputException(
          path + ": MPS has no quantifiers; write a QLP file, or the deterministic equivalent");
    }
    if (this == QLP && !canBeGame(model)) {
      throw new InputException(
          path
              + ": QLP has no products of your own variables, indicators or semicontinuous variables; write an LP file");
    }
    if (this == INE) {
      AtomicFile.writeText(path, out -> IneFiles.write(model, out));
    } else if (this == QDIMACS) {
      AtomicFile.writeText(path, new QdimacsWriter(model, path.toString())::write);
    } else {
      ModelFormat written = this == LP && model.isQuantified() ? QLP : this;
      written.write(new ModelListing(model, written), path);
    }
  }

  /** Streams a model that need not be in memory. */
  public void write(Listing listing, Path path) {
    switch (this) {
      case MPS -> AtomicFile.writeText(path, out -> MpsWriter.write(listing, out));
      case LP, QLP -> AtomicFile.writeText(path, out -> LpWriter.write(listing, out, this == QLP));
      case INE, QDIMACS, JSON ->
          throw new InputException(path + ": write this model as .mps or .lp");
    }
  }

  /** Returns the format that a file's suffix names, in any case and before any .gz, or null. */
  public static @Nullable ModelFormat ofFile(String file) {
    String suffix = FileNames.suffix(file);
    for (ModelFormat format : values()) {
      if (format.suffixes.contains(suffix)) {
        return format;
      }
    }
    return null;
  }

  /** Returns the format that a file's suffix names, which must be one that can be written. */
  public static ModelFormat forWriting(String file) {
    ModelFormat format = ofFile(file);
    if (format == null || format == JSON) {
      throw new InputException(
          file
              + ": the name shows no format to write; end it in .mps, .lp, .qlp, .qdimacs or .ine");
    }
    return format;
  }

  private static boolean repeatIf(boolean opens, TextSource in) {
    if (opens) {
      in.repeatLine();
    }
    return opens;
  }

  private static boolean canBeGame(Model model) {
    return (model.isQuantified() || model.products().isEmpty())
        && model.conditions().isEmpty()
        && IntStream.range(0, model.columns().count()).noneMatch(model.columns()::isSemicontinuous);
  }
}
