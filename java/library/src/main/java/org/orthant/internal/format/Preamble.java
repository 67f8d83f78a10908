package org.orthant.internal.format;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.ine.IneReader;
import org.orthant.internal.format.lp.LpHeader;
import org.orthant.internal.format.lp.LpSection;
import org.orthant.internal.format.lp.LpWriter;
import org.orthant.internal.format.mps.MpsReader;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.format.text.Warnings;
import org.orthant.run.InputException;

/** The comments and titles before a model's first section, which then shows the format. */
final class Preamble {
  private Preamble() {}

  /** Moves to the first section, which must suit the format that the suffix names, if any. */
  static ModelFormat skip(
      TextSource in, @Nullable ModelFormat named, ModelDraft draft, Warnings warnings) {
    if (named == ModelFormat.INE) {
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
      ModelFormat found = opening(in, first, named, title.isEmpty());
      if (found != null) {
        if (!title.isEmpty()) {
          warnings.add(titleLine, title, "comes before the first section and is taken as a title");
        }
        return found;
      }
      if (title.isEmpty()) {
        title = in.line().strip();
        titleLine = in.lineNumber();
      }
    }
    throw new InputException(in.name(), titleLine, 1, notAModel(named, title));
  }

  /** After a title the objective must come: the title could be a misspelt start of it. */
  private static @Nullable ModelFormat opening(
      TextSource in, int first, @Nullable ModelFormat named, boolean untitled) {
    if ((named == null || named == ModelFormat.MPS) && MpsReader.opens(in)) {
      in.repeatLine();
      return ModelFormat.MPS;
    }
    if (named == null && IneReader.opens(in)) {
      in.repeatLine();
      return ModelFormat.INE;
    }
    LpHeader header = named == ModelFormat.MPS ? null : LpHeader.at(in, first);
    if (header != null
        && (header.section().isObjective() || (untitled && header.section() == LpSection.ROWS))) {
      return named == null ? ModelFormat.LP : named;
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
      return "expected NAME, ROWS, Minimize or Maximize" + found + "; is this a model file?";
    }
    return (named == ModelFormat.MPS ? "expected NAME or ROWS" : "expected Minimize or Maximize")
        + found
        + "; check the spelling, and that the suffix names the file's format";
  }
}
