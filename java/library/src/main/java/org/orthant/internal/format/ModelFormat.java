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
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.format.text.FileNames;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.format.text.Warnings;
import org.orthant.model.Model;
import org.orthant.run.InputException;

/**
 * The formats of model files. Each constant says how its files are recognised, read and written, so
 * a new format is one reader and one constant. Where the suffix names no format, the first constant
 * that {@link #opens} the file reads it.
 */
public enum ModelFormat {
  MPS("NAME or ROWS", "mps", "fmps", "qps") {
    @Override
    boolean opens(TextSource in, boolean untitled) {
      return repeatIf(MpsReader.opens(in), in);
    }

    @Override
    Model read(Reading from) {
      return MpsReader.read(from.in, from.draft, from.warnings);
    }

    @Override
    public void write(Model model, Path path) {
      if (model.columns().universalCount() + model.universalRows().count() > 0) {
        throw new InputException(
            path + ": MPS has no quantifiers; write a QLP file, or the deterministic equivalent");
      }
      write(new ModelListing(model, this), path);
    }

    @Override
    public void write(Listing listing, Path path) {
      AtomicFile.writeText(path, out -> MpsWriter.write(listing, out));
    }
  },

  INE(null, "ine") {
    @Override
    boolean opens(TextSource in, boolean untitled) {
      return repeatIf(IneReader.opens(in), in);
    }

    @Override
    Model read(Reading from) {
      return new IneReader(from.in, from.warnings).read(from.projection);
    }

    @Override
    public void write(Model model, Path path) {
      AtomicFile.writeText(path, out -> IneFiles.write(model, out));
    }
  },

  LP("Minimize or Maximize", "lp") {
    /** After a title the objective must come, since the title could be a misspelt start of it. */
    @Override
    boolean opens(TextSource in, boolean untitled) {
      LpHeader header = LpHeader.at(in, in.skipBlanks(in.start()));
      return header != null
          && (header.section().isObjective() || (untitled && header.section() == LpSection.ROWS));
    }

    @Override
    Model read(Reading from) {
      return LpReader.read(from.in, from.draft, from.warnings, false);
    }

    @Override
    public void write(Model model, Path path) {
      ModelFormat written = model.isQuantified() ? QLP : this;
      written.write(new ModelListing(model, written), path);
    }

    @Override
    public void write(Listing listing, Path path) {
      AtomicFile.writeText(path, out -> LpWriter.write(listing, out, false));
    }
  },

  QLP("Minimize or Maximize", "qlp", "qip") {
    @Override
    boolean opens(TextSource in, boolean untitled) {
      return LP.opens(in, untitled);
    }

    @Override
    Model read(Reading from) {
      return LpReader.read(from.in, from.draft, from.warnings, true);
    }

    @Override
    public void write(Model model, Path path) {
      if (!canBeGame(model)) {
        throw new InputException(
            path
                + ": QLP has no products, indicators or semicontinuous variables; write an LP file");
      }
      write(new ModelListing(model, this), path);
    }

    @Override
    public void write(Listing listing, Path path) {
      AtomicFile.writeText(path, out -> LpWriter.write(listing, out, true));
    }
  },

  JSON(null, "json") {
    @Override
    boolean claims(TextSource in) {
      return BilinearJson.opens(in);
    }

    @Override
    Model read(Reading from) {
      return BilinearJson.read(from.in, FileNames.stem(from.in.name()), from.warnings);
    }
  };

  /**
   * What a reader works with.
   *
   * @param draft an empty model, with the name that the file or its comments give
   * @param projection hears which variables the file says to keep in a projection
   */
  record Reading(
      TextSource in, ModelDraft draft, Warnings warnings, Consumer<List<String>> projection) {}

  /** The first section as an error names it, or null if the reader itself skips up to there. */
  final @Nullable String firstSection;

  @SuppressWarnings("ImmutableEnumChecker") // List.of cannot be changed.
  private final List<String> suffixes;

  ModelFormat(@Nullable String firstSection, String... suffixes) {
    this.firstSection = firstSection;
    this.suffixes = List.of(suffixes);
  }

  /** Returns whether the start of a file shows this format so surely that no suffix counts. */
  boolean claims(TextSource in) {
    return false;
  }

  /**
   * Returns whether the current line is this format's first section, and if so leaves the source
   * where {@link #read} begins.
   *
   * @param untitled whether only comments came before the line
   */
  boolean opens(TextSource in, boolean untitled) {
    return false;
  }

  abstract Model read(Reading from);

  /** Writes a model so that reading gives it back exactly, but for names that were not legal. */
  public void write(Model model, Path path) {
    throw cannotHold(path);
  }

  /** Streams a model that need not be in memory. */
  public void write(Listing listing, Path path) {
    throw cannotHold(path);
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
          file + ": the name shows no format to write; end it in .mps, .lp, .qlp or .ine");
    }
    return format;
  }

  private static InputException cannotHold(Path path) {
    return new InputException(path + ": write this model as .mps or .lp");
  }

  private static boolean repeatIf(boolean opens, TextSource in) {
    if (opens) {
      in.repeatLine();
    }
    return opens;
  }

  private static boolean canBeGame(Model model) {
    return model.products().isEmpty()
        && model.conditions().isEmpty()
        && IntStream.range(0, model.columns().count()).noneMatch(model.columns()::isSemicontinuous);
  }
}
