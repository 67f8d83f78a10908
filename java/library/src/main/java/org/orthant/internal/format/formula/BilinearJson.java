package org.orthant.internal.format.formula;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.draft.PolynomialModels;
import org.orthant.internal.format.formula.CaseGraph.Entry;
import org.orthant.internal.format.formula.CaseGraph.Flag;
import org.orthant.internal.format.formula.CaseGraph.Fork;
import org.orthant.internal.format.formula.CaseGraph.Symbols;
import org.orthant.internal.format.formula.CaseGraph.Test;
import org.orthant.internal.format.formula.CaseGraph.Value;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.text.Limits;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.format.text.Warnings;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Sense;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Reads the problem files of Jeong, Sanner and Kumar's experiments: one JSON object with two lists
 * of variables, bounds, and either formulas or a diagram. A strict inequality is read as its
 * closure.
 */
public final class BilinearJson {
  private static final Pattern KEYS =
      Pattern.compile(
          "cvariables[01]|bvariables|(min|max)-values|(in)?eq-constr|objective|is-minimize|xadd");

  /** Keys that steer the authors' own program. */
  private static final Pattern UNUSED_KEYS = Pattern.compile("prob-type|min-var.*");

  private final JsonValue file;
  private final Map<String, JsonValue> members = new LinkedHashMap<>();
  private final IndexedBuilder model;
  private final Map<String, Integer> columns = new HashMap<>();

  private BilinearJson(JsonValue file, String name) {
    this.file = file;
    this.model = new IndexedBuilder(name);
    file.asMap()
        .forEach(
            (key, value) -> {
              String plain = key.strip().toLowerCase(Locale.ROOT).replace('_', '-');
              if (members.put(plain, value) != null) {
                throw value.error("the key " + TextSource.quote(plain) + " is given twice");
              }
            });
  }

  /** Returns whether a source holds JSON. It passes only blank lines and comments. */
  public static boolean opens(TextSource source) {
    while (source.nextLine()) {
      int first = source.skipBlanks(source.start());
      if (first < source.end() && !source.line().strip().matches("(#|//).*")) {
        source.repeatLine();
        return source.bytes()[first] == '{';
      }
    }
    return false;
  }

  /** Returns whether a file gives its problem as a diagram. */
  public static boolean hasDiagram(Path path) {
    return new BilinearJson(JsonValue.read(path), "").filled("xadd").isPresent();
  }

  public static Model read(TextSource source, String name, Warnings warnings) {
    BilinearJson reader = new BilinearJson(JsonValue.read(source), name);
    reader.addColumns();
    reader.warnOfUnknownKeys(warnings);
    reader.model.setSense(reader.sense());
    Optional<JsonValue> diagram = reader.filled("xadd");
    if (diagram.isPresent()) {
      reader.addDiagram(diagram.get());
    } else {
      reader.filled("objective").ifPresent(reader::setObjective);
      reader.list("ineq-constr").forEach(reader::addRow);
      reader.list("eq-constr").forEach(reader::addRow);
    }
    return reader.model.build();
  }

  /** Reads a file's diagram, and makes it infeasible outside the bounds of its variables. */
  static CaseGraph readDiagram(TextSource source, Symbols symbols) {
    BilinearJson reader = new BilinearJson(JsonValue.read(source), "");
    reader.addColumns();
    JsonValue text =
        reader.filled("xadd").orElseThrow(() -> reader.file.error("this file has no xadd entry"));
    List<Entry> entries = new ArrayList<>(XaddReader.read(tokens(text), symbols).entries());
    entries.add(new Value(Polynomial.ZERO, reader.sense().sign()));
    int infeasible = entries.size() - 1;
    int root = infeasible - 1;
    Columns declared = reader.model.build().columns();
    for (int j = declared.count() - 1; j >= 0; j--) {
      for (int sign = -1; sign <= 1 && !declared.isInteger(j); sign += 2) {
        Numbers bounds = sign > 0 ? declared.lower() : declared.upper();
        if (bounds.isFinite(j)) {
          Polynomial variable = Polynomial.variable(symbols.variable(declared.name(j), false));
          Polynomial slack = variable.plus(bounds.exact(j).negate()).times(Rational.of(sign));
          entries.add(new Fork(new Test(Constraint.atLeastZero(slack)), root, infeasible));
          root = entries.size() - 1;
        }
      }
    }
    return new CaseGraph(entries.subList(0, root + 1));
  }

  private Sense sense() {
    boolean minimize =
        filled("is-minimize")
            .map(flag -> flag.isBoolean() ? flag.asBoolean() : flag.asInt(0, 1) == 1)
            .orElse(true);
    return minimize ? Sense.MINIMIZE : Sense.MAXIMIZE;
  }

  /** A misspelt key would quietly drop its rows. */
  private void warnOfUnknownKeys(Warnings warnings) {
    members.forEach(
        (key, value) -> {
          if (!KEYS.matcher(key).matches() && !UNUSED_KEYS.matcher(key).matches()) {
            warnings.add(value.line(), key, "is not a key that Orthant reads, and is ignored");
          }
        });
  }

  /** The authors write an empty string for what is absent. */
  private Optional<JsonValue> filled(String key) {
    return Optional.ofNullable(members.get(key))
        .filter(value -> !value.isNull() && !(value.isString() && value.asString().isBlank()));
  }

  private List<JsonValue> list(String key) {
    return filled(key).map(JsonValue::asList).orElse(List.of());
  }

  private void addColumns() {
    if (!members.containsKey("cvariables0")) {
      throw file.error("this is no bilinear problem file: it lacks the key cvariables0");
    }
    List<String> continuous = new ArrayList<>(names("cvariables0", "x"));
    continuous.addAll(names("cvariables1", "y"));
    List<Number> lower = bounds("min-values", continuous.size(), Double.NEGATIVE_INFINITY);
    List<Number> upper = bounds("max-values", continuous.size(), Double.POSITIVE_INFINITY);
    for (int j = 0; j < continuous.size(); j++) {
      addColumn(continuous.get(j), lower.get(j), upper.get(j));
    }
    for (String name : names("bvariables", "b")) {
      addColumn(name, 0, 1);
      model.setInteger(column(name));
    }
  }

  private void addColumn(String name, Number lower, Number upper) {
    if (columns.putIfAbsent(name, model.columnCount()) != null) {
      throw file.error("the variable " + TextSource.quote(name) + " is declared twice");
    }
    model.addColumn(name, lower, upper);
  }

  private List<String> names(String key, String prefix) {
    List<JsonValue> names = list(key);
    if (names.size() == 1 && !names.get(0).isString()) {
      return IntStream.rangeClosed(1, names.get(0).asInt(0, Limits.COUNTED_COLUMNS))
          .mapToObj(k -> prefix + k)
          .toList();
    }
    return names.stream().map(JsonValue::asString).toList();
  }

  private List<Number> bounds(String key, int count, double absent) {
    List<JsonValue> given = list(key);
    if (given.size() > 1 && given.size() != count) {
      throw given
          .get(0)
          .error("%s needs one entry, or one for each of %d variables".formatted(key, count));
    }
    return IntStream.range(0, count)
        .mapToObj(
            j -> given.isEmpty() ? (Number) absent : bound(given.get(j % given.size()), absent))
        .toList();
  }

  private Number bound(JsonValue value, double absent) {
    String none = absent > 0 ? "\"oo\"" : "\"-oo\"";
    if (value.isNull()) {
      throw value.error("a bound cannot be null; for no bound, write " + none);
    }
    int infinity = value.isString() ? new Formulas(tokens(value), this::column).infinity() : 0;
    Number bound =
        infinity == 0 ? value.asRational() : (Number) (infinity * Double.POSITIVE_INFINITY);
    if (ModelDraft.isInfinite(bound) && bound.doubleValue() * absent < 0) {
      throw value.error("no value meets this bound; for no bound, write " + none);
    }
    return bound;
  }

  private static Tokens tokens(JsonValue value) {
    return new Tokens(
        value.asString(), (column, why) -> value.error(why + ", at character " + column));
  }

  private int column(String name) {
    Integer column = columns.get(name);
    if (column == null) {
      throw new InputException("the variable " + TextSource.quote(name) + " is not declared");
    }
    return column;
  }

  private void setObjective(JsonValue text) {
    Tokens tokens = tokens(text);
    Polynomial objective = new Formulas(tokens, this::column).sum();
    tokens.expectEnd();
    at(text, () -> PolynomialModels.setObjective(model, objective));
  }

  private void addRow(JsonValue text) {
    Tokens tokens = tokens(text);
    Formulas formulas = new Formulas(tokens, this::column);
    Formulas.Comparison comparison = formulas.comparison(formulas.sum());
    tokens.expectEnd();
    if (comparison.complemented()) {
      throw text.error("a constraint must be an equation or an inequality");
    }
    addRow(comparison.constraint(), text);
  }

  private void addRow(Constraint row, JsonValue place) {
    if (row.form().degree() > 1) {
      throw place.error("a constraint must be linear");
    }
    String name = "c" + (model.rows().count() + 1);
    Polynomial form = PolynomialModels.modest(row.form());
    at(place, () -> PolynomialModels.addRow(model.rows(), name, form, row.relation()));
  }

  /** A diagram is a model if only one of its paths leads to a feasible leaf. */
  private void addDiagram(JsonValue text) {
    List<Entry> entries =
        XaddReader.read(tokens(text), (name, isBoolean) -> column(name)).entries();
    Value infeasible = new Value(Polynomial.ZERO, sense().sign());
    Entry entry = entries.get(entries.size() - 1);
    while (entry instanceof Fork fork) {
      boolean holds = entries.get(fork.low()).equals(infeasible);
      if (!holds && !entries.get(fork.high()).equals(infeasible)) {
        break;
      }
      Constraint test =
          fork.question() instanceof Test asked
              ? asked.constraint()
              : Constraint.zero(
                  Polynomial.variable(((Flag) fork.question()).variable())
                      .minus(holds ? Polynomial.ONE : Polynomial.ZERO));
      if (!holds && fork.question() instanceof Test && test.isEquation()) {
        break;
      }
      addRow(holds || test.isEquation() ? test : test.negate(), text);
      entry = entries.get(holds ? fork.high() : fork.low());
    }
    if (!(entry instanceof Value value) || value.infinity() != 0) {
      throw text.error(
          "a diagram of several pieces is no model; solve it with 'orthant diagram FILE --%s'"
              .formatted(sense() == Sense.MINIMIZE ? "minimum" : "maximum"));
    }
    at(text, () -> PolynomialModels.setObjective(model, value.value()));
  }

  /** Gives the model builder's complaints a place in the file. */
  private static void at(JsonValue place, Runnable change) {
    try {
      change.run();
    } catch (InputException e) {
      throw place.error(String.valueOf(e.getMessage()));
    }
  }
}
