package org.orthant.internal.format;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.formula.BilinearJson;
import org.orthant.internal.format.lp.LpWriter;
import org.orthant.internal.format.qbf.QdimacsReader;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.format.text.Warnings;
import org.orthant.run.InputException;

/**
 * Finds the format of a model file. It skips the comments and titles at the top, and asks each
 * {@link ModelFormat} that the suffix allows whether the next line is its first section.
 */
final class Preamble {
  private Preamble() {}

  /** Returns a file's format, and moves to where its reader begins. It must suit the suffix. */
  static ModelFormat skip(TextSource in, ModelDraft draft, Warnings warnings) {
    // An opening brace shows JSON so surely that no suffix counts.
    if (BilinearJson.opens(in)) {
      return ModelFormat.JSON;
    }
    ModelFormat named = ModelFormat.ofFile(in.name());
    if (named != null && named.firstSection == null) {
      return named;
    }
    String title = "";
    long titleLine = 1;
    while (in.nextLine()) {
      int first = in.skipBlanks(in.start());
      if (first == in.end()) {
        continue;
      }
      if (TextSource.isCommentMark(in.bytes()[first])) {
        readComment(in, in.text(first + 1, in.end()).strip(), draft, warnings);
        continue;
      }
      ModelFormat found = opening(in, named, title.isEmpty());
      if (found != null) {
        boolean comment = found == ModelFormat.QDIMACS && QdimacsReader.isComment(title);
        if (!title.isEmpty() && !comment) {
          warnings.add(titleLine, title, "comes before the first section and is taken as a title");
        }
        return found;
      }
      // What may yet prove to be a formula's comment gives way to a line that cannot be one.
      String line = in.line().strip();
      if (title.isEmpty() || (QdimacsReader.isComment(title) && !QdimacsReader.isComment(line))) {
        title = line;
        titleLine = in.lineNumber();
      }
    }
    throw new InputException(in.name(), titleLine, 1, notAModel(named, title));
  }

  private static @Nullable ModelFormat opening(
      TextSource in, @Nullable ModelFormat named, boolean untitled) {
    for (ModelFormat format : ModelFormat.values()) {
      // No other format has a line like the problem line of a formula, so no suffix rules it out.
      boolean allowed = named == null || named == format || format == ModelFormat.QDIMACS;
      if (allowed && format.opens(in, untitled)) {
        return format;
      }
    }
    return null;
  }

  private static void readComment(TextSource in, String text, ModelDraft draft, Warnings warnings) {
    if (text.startsWith(LpWriter.NAME_COMMENT)) {
      draft.name = text.substring(LpWriter.NAME_COMMENT.length()).strip();
    } else if (text.toUpperCase(Locale.ROOT).startsWith("SENSE:MAX")) {
      warnings.add(in.lineNumber(), text, "is only a comment; to maximise, add OBJSENSE MAX");
    }
  }

  private static String notAModel(@Nullable ModelFormat named, String title) {
    if (title.isEmpty()) {
      return "the file is empty, or holds only comments";
    }
    String found = " but found " + TextSource.quote(title);
    if (named == null) {
      return "expected NAME, ROWS, Minimize, Maximize or p cnf" + found + "; is this a model file?";
    }
    return "expected "
        + named.firstSection
        + found
        + "; check the spelling, and that the suffix names the file's format";
  }
}
