package org.orthant.internal.format.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.format.formula.CaseGraph.Entry;
import org.orthant.internal.format.formula.CaseGraph.Flag;
import org.orthant.internal.format.formula.CaseGraph.Fork;
import org.orthant.internal.format.formula.CaseGraph.Question;
import org.orthant.internal.format.formula.CaseGraph.Symbols;
import org.orthant.internal.format.formula.CaseGraph.Test;
import org.orthant.internal.format.formula.CaseGraph.Value;
import org.orthant.internal.format.formula.Tokens.Token;
import org.orthant.internal.format.text.TextSource;
import org.orthant.run.InputException;
import org.orthant.run.Listener;

/**
 * Reads {@code .xadd} text: the trees of the Java XADD library and of xaddpy, the Java library's
 * table of nodes, or a single formula. Trees may nest to any depth.
 */
public final class XaddReader {
  /** The version that writers put after {@code orthant-xadd}, where a dialect has comments. */
  public static final int VERSION = 1;

  private static final Pattern VERSION_MARK = Pattern.compile("orthant-xadd (\\d+)");
  private static final Pattern TABLE_LINE = Pattern.compile("[TBE]\t\\d+\t.*");

  private final Symbols symbols;
  private final List<Entry> entries = new ArrayList<>();

  /** A question, and whether the file has its branches the other way round. */
  private record Asked(Question question, boolean swapped) {}

  /** A fork of a tree whose first branch is not complete (-1), or whose second is not. */
  private record Open(Asked asked, int high) {}

  private XaddReader(Symbols symbols) {
    this.symbols = symbols;
  }

  /** Returns a file's diagrams by name. The name of a file's only diagram may be empty. */
  public static Map<String, CaseGraph> read(TextSource source, Symbols symbols, Listener listener) {
    if (BilinearJson.opens(source)) {
      return Map.of("", BilinearJson.readDiagram(source, symbols));
    }
    String name = skipHeader(source);
    if (name != null && TABLE_LINE.matcher(source.line()).matches()) {
      XaddReader reader = new XaddReader(symbols);
      reader.table(source);
      return Map.of("", new CaseGraph(reader.entries));
    }
    Map<String, CaseGraph> diagrams = new LinkedHashMap<>();
    Tokens tokens = new Tokens(source);
    for (String next = name == null ? "" : name; next != null; next = nextName(tokens, diagrams)) {
      XaddReader reader = new XaddReader(symbols);
      boolean tree = reader.treeOrFormula(tokens);
      diagrams.put(next, new CaseGraph(reader.entries));
      if (tree && tokens.peek(0).is(")") && tokens.peek(1).kind() == Tokens.Kind.END) {
        String remark = "this bracket closes nothing, and is ignored";
        listener.warning(String.valueOf(tokens.error(tokens.next(), remark).getMessage()));
      }
    }
    tokens.expectEnd();
    return diagrams;
  }

  /** Passes over {@code NAME:} and returns the name, or returns null if none comes next. */
  private static @Nullable String nextName(Tokens tokens, Map<String, CaseGraph> earlier) {
    if (!tokens.peek(0).isName() || !tokens.peek(1).is(":") || earlier.containsKey("")) {
      return null;
    }
    Token name = tokens.next();
    tokens.next();
    if (earlier.containsKey(name.text())) {
      throw tokens.error(name, "an earlier diagram has this name too");
    }
    return name.text();
  }

  static CaseGraph read(Tokens tokens, Symbols symbols) {
    XaddReader reader = new XaddReader(symbols);
    reader.treeOrFormula(tokens);
    tokens.expectEnd();
    return new CaseGraph(reader.entries);
  }

  /**
   * Passes comments and the header of xaddpy's result files. Returns the name that it gives to the
   * first diagram, which may be empty, or null if no line follows.
   */
  private static @Nullable String skipHeader(TextSource source) {
    String name = "";
    boolean inHeader = false;
    while (source.nextLine()) {
      String line = source.line().strip();
      if (line.startsWith("%")) {
        requireKnownVersion(source);
      }
      inHeader |= line.startsWith("Config file:") || line.startsWith("Problem type:");
      if (inHeader ? line.startsWith("(") : !line.isEmpty() && !line.startsWith("%")) {
        source.repeatLine();
        return name;
      }
      name = inHeader && line.matches("\\S+:") ? line.substring(0, line.length() - 1) : name;
    }
    return null;
  }

  private static void requireKnownVersion(TextSource source) {
    Matcher version = VERSION_MARK.matcher(source.line());
    if (version.find() && !version.group(1).equals(String.valueOf(VERSION))) {
      throw source.error(
          "this diagram has format version " + version.group(1) + "; use a newer Orthant");
    }
  }

  private Formulas formulas(Tokens tokens) {
    return new Formulas(tokens, name -> symbols.variable(name, false));
  }

  /** Returns whether it was a tree. */
  private boolean treeOrFormula(Tokens tokens) {
    Formulas formulas = formulas(tokens);
    if (tokens.peek(0).is("(")
        && (tokens.peek(1).is("[") || (tokens.peek(1).isName() && tokens.peek(2).is("(")))) {
      tree(tokens, formulas);
      return true;
    } else {
      Value value = value(formulas);
      if (value.infinity() == 0 && formulas.atRelation()) {
        Asked asked = test(formulas, value.value());
        fork(asked, add(new Value(Polynomial.ONE, 0)), add(new Value(Polynomial.ZERO, 0)));
      } else {
        add(value);
      }
    }
    return false;
  }

  private void tree(Tokens tokens, Formulas formulas) {
    Deque<Open> open = new ArrayDeque<>();
    while (true) {
      tokens.expect("(");
      boolean bracketed = tokens.skip("[");
      if (!bracketed && tokens.peek(0).isName() && tokens.peek(1).is("(")) {
        open.push(new Open(flag(tokens), -1));
        continue;
      }
      if (bracketed
          && tokens.peek(0).isName()
          && tokens.peek(1).is("]")
          && tokens.peek(2).is("(")) {
        open.push(new Open(flag(tokens), -1));
        tokens.expect("]");
        continue;
      }
      Value value = value(formulas);
      if (bracketed && value.infinity() == 0 && formulas.atRelation()) {
        open.push(new Open(test(formulas, value.value()), -1));
        tokens.expect("]");
        continue;
      }
      if (bracketed) {
        tokens.expect("]");
      }
      tokens.expect(")");
      int complete = add(value);
      while (!open.isEmpty() && open.element().high() >= 0) {
        tokens.expect(")");
        Open parent = open.pop();
        complete = fork(parent.asked(), parent.high(), complete);
      }
      if (open.isEmpty()) {
        return;
      }
      open.push(new Open(open.pop().asked(), complete));
    }
  }

  private void table(TextSource source) {
    Map<String, Integer> nodes = new HashMap<>();
    Map<String, Asked> decisions = new HashMap<>();
    while (source.nextLine()) {
      String[] fields = source.line().split("\t", -1);
      if (fields[0].equals("F") && !entries.isEmpty()) {
        requireKnownVersion(source);
        return;
      }
      if (fields.length < (fields[0].equals("I") ? 5 : 3)) {
        throw source.error("expected a line T, B, E, I or F with its fields between tabs");
      }
      int offset = fields[0].length() + fields[1].length() + 2;
      Tokens tokens = new Tokens(fields[2], (column, why) -> source.error(offset + column, why));
      Formulas formulas = formulas(tokens);
      switch (fields[0]) {
        case "T" -> nodes.put(fields[1], add(value(formulas)));
        case "B" -> decisions.put(fields[1], flag(tokens));
        case "E" -> decisions.put(fields[1], test(formulas, formulas.sum()));
        case "I" ->
            nodes.put(
                fields[1],
                fork(
                    earlier(decisions, tokens.next().text(), source),
                    earlier(nodes, fields[4], source),
                    earlier(nodes, fields[3], source)));
        default -> throw source.error("a line of the table starts with T, B, E, I or F");
      }
      tokens.expectEnd();
    }
    throw source.error("the table has no closing F line; the file may be cut short");
  }

  private static <T> T earlier(Map<String, T> known, String id, TextSource source) {
    T found = known.get(id.strip());
    if (found == null) {
      throw source.error("no earlier line defines the number " + TextSource.quote(id));
    }
    return found;
  }

  private static Value value(Formulas formulas) {
    int infinity = formulas.infinity();
    return new Value(infinity == 0 ? formulas.sum() : Polynomial.ZERO, infinity);
  }

  private static Asked test(Formulas formulas, Polynomial left) {
    Formulas.Comparison comparison = formulas.comparison(left);
    return new Asked(new Test(comparison.constraint()), comparison.complemented());
  }

  private Asked flag(Tokens tokens) {
    if (!tokens.peek(0).isName()) {
      throw tokens.unexpected("'[' or the name of a boolean");
    }
    Token name = tokens.next();
    try {
      return new Asked(new Flag(symbols.variable(name.text(), true)), false);
    } catch (InputException e) {
      throw tokens.error(name, String.valueOf(e.getMessage()));
    }
  }

  private int fork(Asked asked, int high, int low) {
    return add(
        new Fork(asked.question(), asked.swapped() ? low : high, asked.swapped() ? high : low));
  }

  private int add(Entry entry) {
    entries.add(entry);
    return entries.size() - 1;
  }
}
