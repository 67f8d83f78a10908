package org.orthant.internal.elimination;

import java.math.BigInteger;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.number.Rational;

/** Tells the listener each step of an elimination as one would write it on a blackboard. */
final class Explanation {
  /** The most lines under one heading. */
  private static final int LINES = 40;

  private final Columns columns;
  private final Run run;
  private int lines;

  Explanation(Columns columns, Run run) {
    this.columns = columns;
    this.run = run;
  }

  void start(List<Form> equalities, List<DerivedRow> rows) {
    heading(() -> "The system:");
    list(equalities, rows);
  }

  void substitute(int column, Form equality, boolean universal) {
    String equation =
        run.options().explanation() ? name(column) + " = " + solved(equality, column) : "";
    heading(
        () ->
            universal
                ? "The adversary need not keep to " + equation + "."
                : "Substitute " + equation + ".");
  }

  void constant(Form equality) {
    if (equality.constant.signum() != 0) {
      heading(() -> "The equality " + row(equality, "=") + " is false.");
    }
  }

  void eliminate(Step step) {
    heading(() -> "Eliminate " + name(step.column()) + ". Its bounds are kept for later:");
    bounds(step);
    heading(() -> "Each lower bound must be at most each upper bound:");
  }

  void universal(Step step) {
    heading(() -> "The adversary sets " + name(step.column()) + ", so take its worst value in:");
    bounds(step);
  }

  void pair(int column, Form below, Form above, Form sum) {
    line(() -> solved(below, column) + " <= " + solved(above, column) + conclusion(sum));
  }

  private String conclusion(Form sum) {
    if (sum.size() > 0) {
      return ", so " + row(sum, ">=");
    }
    return sum.constant.signum() < 0 ? ", which is false" : ", which is true";
  }

  void rules(long byChernikov, long byImbert) {
    if (lines == 0) {
      line(() -> "nothing to compare");
    }
    if (byChernikov + byImbert > 0) {
      heading(
          () ->
              "Pairs skipped by Chernikov's rule: "
                  + byChernikov
                  + "; by Imbert's: "
                  + byImbert
                  + ".");
    }
  }

  void remaining(List<Form> equalities, List<DerivedRow> rows, boolean empty) {
    int count = equalities.size() + rows.size();
    if (empty) {
      heading(() -> "A row without variables is false.");
    } else {
      heading(() -> count == 0 ? "No row is left." : "Rows left: " + count);
      list(equalities, rows);
    }
  }

  void centre(Centre centre) {
    if (centre.room() <= 0) {
      heading(
          () ->
              "An LP shows that these rows "
                  + (centre.room() < 0 ? "contradict each other:" : "hold only with equality:"));
      list(List.of(), centre.binding());
    }
  }

  void dropped(int count, List<DerivedRow> rows) {
    if (count > 0) {
      heading(() -> "LPs show that other rows imply " + count + " of them.");
      remaining(List.of(), rows, false);
    }
  }

  /** Tells one step of the back-substitution. A null bound is infinite. */
  void choice(int column, @Nullable Rational lower, @Nullable Rational upper, Rational value) {
    line(
        () ->
            (lower == null ? "" : lower + " <= ")
                + name(column)
                + (upper == null ? "" : " <= " + upper)
                + ": take "
                + value);
  }

  void move(int column, Rational value) {
    line(() -> "the adversary takes " + name(column) + " = " + value);
  }

  void heading(Supplier<String> text) {
    if (run.options().explanation()) {
      run.options().listener().explanation(text.get());
      lines = 0;
    }
  }

  private void line(Supplier<String> text) {
    if (run.options().explanation() && lines <= LINES) {
      run.options().listener().explanation("    " + (lines++ < LINES ? text.get() : "..."));
    }
  }

  private void list(List<Form> equalities, List<DerivedRow> rows) {
    equalities.forEach(form -> line(() -> row(form, "=")));
    rows.forEach(row -> line(() -> row(row.form, ">=")));
  }

  private void bounds(Step step) {
    int column = step.column();
    for (Form form : step.rows()) {
      line(() -> name(column) + (form.sign(column) > 0 ? " >= " : " <= ") + solved(form, column));
    }
  }

  private String name(int column) {
    return column < columns.count() ? columns.name(column) : "objective";
  }

  private String row(Form form, String relation) {
    boolean flip = form.size() > 0 && form.values[0].signum() < 0;
    Form shown = flip ? form.negate() : form;
    return terms(new StringBuilder(), shown, -1, BigInteger.ONE)
        + (" " + (flip ? relation.replace('>', '<') : relation) + " ")
        + shown.constant.negate();
  }

  /** Writes the value of a column at which a form is zero. */
  private String solved(Form form, int column) {
    BigInteger divisor = form.coefficient(column).negate();
    StringBuilder text = new StringBuilder();
    if (form.constant.signum() != 0) {
      text.append(Rational.of(form.constant, divisor));
    }
    return terms(text, form, column, divisor);
  }

  private String terms(StringBuilder text, Form form, int omitted, BigInteger divisor) {
    for (int k = 0; k < form.size(); k++) {
      if (form.columns[k] != omitted) {
        Rational factor = Rational.of(form.values[k], divisor);
        boolean negative = factor.signum() < 0;
        text.append(text.isEmpty() ? (negative ? "-" : "") : (negative ? " - " : " + "));
        text.append(factor.abs().equals(Rational.ONE) ? "" : factor.abs() + " ");
        text.append(name(form.columns[k]));
      }
    }
    return text.isEmpty() ? "0" : text.toString();
  }
}
