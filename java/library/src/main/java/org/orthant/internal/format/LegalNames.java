package org.orthant.internal.format;

import java.text.Normalizer;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.lp.LpNames;
import org.orthant.internal.format.lp.LpRows;
import org.orthant.internal.format.lp.LpSection;
import org.orthant.internal.format.text.NameTable;

/**
 * Gives columns or rows distinct names that Orthant, CLP and GLPK all read in a format. A legal
 * name stays as it is, and any other changes as little as it can.
 */
final class LegalNames {
  /** CLP's readers take 100 bytes in LP and 159 in MPS. This leaves room for suffixes. */
  private static final int LONGEST = 80;

  private static final Pattern ACCENTS = Pattern.compile("\\p{M}");
  private static final Pattern VALUE_WORDS = Pattern.compile("(?i)inf|infinity|nan|free");

  private final NameTable taken = new NameTable();
  private final ModelFormat format;

  LegalNames(ModelFormat format) {
    this.format = format;
  }

  /** Returns a model's name on one short line. */
  static String title(String name) {
    String line = name.replaceAll("[\\p{Cntrl}\\s]+", " ").strip();
    return line.isEmpty() ? "model" : line.substring(0, Math.min(line.length(), LONGEST));
  }

  /** Returns legal names for these, none of them returned before. */
  String[] assign(int count, IntFunction<String> names) {
    String[] legal = new String[count];
    for (int k = 0; k < count; k++) {
      String name = names.apply(k);
      if (legalized(name, format).equals(name) && taken.find(name) < 0) {
        legal[k] = taken.addUnlike(name);
      }
    }
    for (int k = 0; k < count; k++) {
      legal[k] = legal[k] != null ? legal[k] : fresh(names.apply(k));
    }
    return legal;
  }

  /** Returns a legal name like this one that was not returned before. */
  String fresh(String name) {
    return taken.addUnlike(legalized(name, format));
  }

  static String legalized(String name, ModelFormat format) {
    boolean ascii = name.chars().allMatch(c -> c < 0x80);
    String plain =
        ascii
            ? name
            : ACCENTS.matcher(Normalizer.normalize(name, Normalizer.Form.NFD)).replaceAll("");
    char[] letters = plain.substring(0, Math.min(plain.length(), LONGEST)).toCharArray();
    for (int k = 0; k < letters.length; k++) {
      letters[k] = format == ModelFormat.MPS ? mpsLetter(letters[k]) : lpLetter(letters[k]);
    }
    String text = new String(letters);
    return format == ModelFormat.MPS ? mpsName(text) : lpName(text);
  }

  private static char mpsLetter(char c) {
    return c > ' ' && c < 0x7F ? c : '_';
  }

  private static char lpLetter(char c) {
    return switch (c) {
      case '[' -> '(';
      case ']' -> ')';
      case '/', '|', ';' -> '_';
      default -> c < 0x7F && LpNames.continues((byte) c) ? c : '_';
    };
  }

  private static String mpsName(String text) {
    boolean special = text.isEmpty() || "$*'\"".indexOf(text.charAt(0)) >= 0;
    return special || text.equals("+") || text.equals("-") || text.equals(ModelDraft.CONSTANT)
        ? "_" + text
        : text;
  }

  private static String lpName(String text) {
    String name = text;
    if (!name.isEmpty() && LpNames.fault(name) != null) {
      name = name.replace(',', '_').replace('(', '_').replace(')', '_');
    }
    boolean special =
        name.isEmpty()
            || name.charAt(0) == '.'
            || Character.isDigit(name.charAt(0))
            || (name.length() <= LpSection.LONGEST_WORD && isReserved(name));
    name = special ? "_" + name : name;
    boolean ours = name.equals(ModelDraft.CONSTANT) || name.endsWith(LpRows.UPPER_HALF);
    return ours ? name + "_" : name;
  }

  private static boolean isReserved(String name) {
    return LpSection.of(name) != null
        || LpSection.leads(name)
        || VALUE_WORDS.matcher(name).matches();
  }
}
