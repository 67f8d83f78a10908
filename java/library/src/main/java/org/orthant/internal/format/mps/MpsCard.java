package org.orthant.internal.format.mps;

import java.util.Locale;
import java.util.function.BooleanSupplier;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.text.FractionComments;
import org.orthant.internal.format.text.NameTable;
import org.orthant.internal.format.text.NumberScanner;
import org.orthant.internal.format.text.TextSource;
import org.orthant.run.InputException;

/**
 * The fields of one line of an MPS or basis file. They are split at blanks, as in free MPS. Only
 * where that makes no sense are they taken from the columns of fixed MPS, in which a name may hold
 * blanks; from then on the file is known to be fixed, and the columns are tried first.
 */
public final class MpsCard {
  /**
   * Where each fixed field starts and ends, in characters from 0. Sequence numbers follow at 72.
   */
  private static final int[] FIXED = {1, 3, 4, 12, 14, 22, 24, 36, 39, 47, 49, 61, 72};

  private static final int MOST_FIELDS = 8;

  final NumberScanner scanner = new NumberScanner();
  final FractionComments fractions = new FractionComments();

  private final TextSource in;
  private final int[] starts = new int[MOST_FIELDS];
  private final int[] ends = new int[MOST_FIELDS];
  private int count;
  private boolean fixed;

  public MpsCard(TextSource in) {
    this.in = in;
  }

  /** Splits the current line at blanks, and returns the number of fields. */
  public int split() {
    byte[] text = in.bytes();
    int to = in.end();
    int at = in.start();
    for (count = 0; count < MOST_FIELDS; count++) {
      while (at < to && (text[at] & 0xFF) <= ' ') {
        at++;
      }
      if (at == to) {
        break;
      }
      starts[count] = at;
      while (at < to && (text[at] & 0xFF) > ' ') {
        at++;
      }
      ends[count] = at;
    }
    return count;
  }

  /** Settles on the split that makes sense, and returns whether there is one. */
  public boolean settle(BooleanSupplier makesSense) {
    if (!fixed && makesSense.getAsBoolean()) {
      return true;
    }
    if (splitFixed() && makesSense.getAsBoolean()) {
      fixed = true;
      return true;
    }
    split();
    boolean sense = makesSense.getAsBoolean();
    if (!sense && fixed && !splitFixed()) {
      split();
    }
    return sense;
  }

  private boolean splitFixed() {
    byte[] text = in.bytes();
    int at = in.start();
    int position = 0;
    count = 0;
    for (int zone = 0; zone < FIXED.length; zone++) {
      int first = -1;
      int last = -1;
      for (; at < in.end() && (position < FIXED[zone] || continues(text[at])); at++) {
        position += continues(text[at]) ? 0 : 1;
        if (text[at] != ' ') {
          first = first < 0 ? at : first;
          last = at;
        }
      }
      if (first >= 0 && text[first] == '$' && (zone == 5 || zone == 9)) {
        return true;
      }
      if (first >= 0 && zone % 2 == 0) {
        return false;
      }
      if (first >= 0) {
        starts[count] = first;
        ends[count++] = last + 1;
      }
    }
    return true;
  }

  private static boolean continues(byte b) {
    return (b & 0xC0) == 0x80;
  }

  /** Drops a {@code $} comment from the third field on, unless the word is one of these names. */
  void dropComment(NameTable names) {
    for (int field = 2; field < count; field++) {
      if (in.bytes()[starts[field]] == '$' && find(field, names) < 0) {
        count = field;
      }
    }
  }

  public int count() {
    return count;
  }

  boolean isIndented() {
    return starts[0] > in.start();
  }

  public boolean startsWith(int field, char letter) {
    return in.bytes()[starts[field]] == letter;
  }

  String text(int field) {
    return in.text(starts[field], ends[field]);
  }

  public String keyword(int field) {
    return text(field).toUpperCase(Locale.ROOT);
  }

  /** Returns the line from a field on. */
  public String rest(int field) {
    return field < count ? in.text(starts[field], in.end()).strip() : "";
  }

  public int find(int field, NameTable names) {
    return field < count ? names.find(in.bytes(), starts[field], ends[field]) : -1;
  }

  boolean spells(int field, NameTable names, int index) {
    return names.spells(index, in.bytes(), starts[field], ends[field]);
  }

  int addColumn(int field, ModelDraft draft) {
    in.requireName(starts[field], ends[field]);
    return draft.addColumn(in.bytes(), starts[field], ends[field]);
  }

  int add(int field, NameTable names) {
    in.requireName(starts[field], ends[field]);
    return names.add(in.bytes(), starts[field], ends[field]);
  }

  /** Returns whether a field is a short, moderate decimal, which {@link #scanner} then holds. */
  boolean scanCompact(int field) {
    try {
      return scanner.scan(in.bytes(), starts[field], ends[field], true) == ends[field]
          && scanner.isModerate();
    } catch (NumberFormatException e) {
      throw error(field, String.valueOf(e.getMessage()));
    }
  }

  Number number(int field) {
    if (scanCompact(field)) {
      return scanner.number();
    }
    try {
      return fractions.restore(NumberScanner.parse(text(field)));
    } catch (NumberFormatException e) {
      throw error(field, String.valueOf(e.getMessage()));
    }
  }

  Number coefficient(int field) {
    Number value = number(field);
    String fault = ModelDraft.faultOfCoefficient(value);
    if (fault != null) {
      throw fault(field, fault);
    }
    return value;
  }

  /** Returns an error that quotes a field and goes on with a remark. */
  public InputException fault(int field, String remark) {
    return error(field, TextSource.quote(text(field)) + " " + remark);
  }

  /** Returns an error that quotes the line and says what it should hold. */
  public InputException expected(String form) {
    return error(0, "expected " + form + " but found " + TextSource.quote(rest(0)));
  }

  private InputException error(int field, String message) {
    return in.error(in.column(starts[field]), message);
  }
}
