package org.orthant.internal.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.function.Executable;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.run.Warnings;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Numbers;
import org.orthant.run.InputException;

/**
 * Reads models from one-line texts, in which {@code |} ends a line, and shows them the same way.
 */
public final class Texts {
  private Texts() {}

  static Model read(String text) {
    return read(text, new ArrayList<>());
  }

  static Model read(String text, List<String> warnings) {
    return ModelFiles.read(TextSource.of("f", text.replace('|', '\n')), Warnings.into(warnings));
  }

  static void assertRefused(String text, String place, String cause) {
    String message = assertFails(() -> read(text), cause);
    assertTrue(message.startsWith("f:" + place + ": "), message);
  }

  public static String assertFails(Executable action, String cause) {
    String message = String.valueOf(assertThrows(InputException.class, action).getMessage());
    assertTrue(message.contains(cause), message);
    return message;
  }

  /** Reads a text that must give one warning. */
  static Model warned(String text, String remark) {
    List<String> warnings = new ArrayList<>();
    Model model = read(text, warnings);
    assertEquals(1, warnings.size(), warnings::toString);
    assertTrue(warnings.get(0).contains(remark), warnings::toString);
    return model;
  }

  /** Shows each row as {@code lower..upper: coefficient name ...}. */
  static String rows(Model model, Rows rows) {
    List<String> shown = new ArrayList<>();
    for (int i = 0; i < rows.count(); i++) {
      StringBuilder row = new StringBuilder(range(rows.lower(), rows.upper(), i) + ":");
      for (int k = rows.start(i); k < rows.end(i); k++) {
        row.append(' ').append(rows.coefficients().exact(k));
        row.append(' ').append(model.columns().name(rows.column(k)));
      }
      shown.add(row.toString());
    }
    return String.join("|", shown);
  }

  static String rows(Model model) {
    return rows(model, model.rows());
  }

  /** Shows each column as {@code name lower..upper}, and then its traits. */
  static String columns(Model model) {
    Columns columns = model.columns();
    List<String> shown = new ArrayList<>();
    for (int j = 0; j < columns.count(); j++) {
      shown.add(
          columns.name(j)
              + " "
              + range(columns.lower(), columns.upper(), j)
              + (columns.isInteger(j) ? " int" : "")
              + (columns.isSemicontinuous(j) ? " semi" : "")
              + (columns.isUniversal(j) ? " all" : ""));
    }
    return String.join("|", shown);
  }

  private static String range(Numbers lower, Numbers upper, int k) {
    return (lower.isFinite(k) ? lower.exact(k) : "")
        + ".."
        + (upper.isFinite(k) ? upper.exact(k) : "");
  }
}
