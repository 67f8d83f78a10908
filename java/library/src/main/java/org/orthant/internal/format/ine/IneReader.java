package org.orthant.internal.format.ine;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.text.FileNames;
import org.orthant.internal.format.text.Limits;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.format.text.Warnings;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Sense;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Reads the H-representation that {@link IneFiles} describes. Numbers may be spread over lines in
 * any way; a line end only closes a comment or an unknown option.
 *
 * <p>A V-representation lists points {@code 1 v} and rays {@code 0 r}. It is read as the rows
 * {@code x = sum of weights times generators}, in which the points' weights add up to 1. Projecting
 * the weights away gives the facets.
 */
public final class IneReader {
  /** Starts the name of a generator's weight. */
  private static final String WEIGHT = "generator~";

  private final TextSource in;
  private final Warnings warnings;
  private final IndexedBuilder builder;
  private final List<Rational> constants = new ArrayList<>();
  private final List<Integer> equalities = new ArrayList<>();
  private long equalityLine;
  private List<String> names = List.of();
  private boolean nonnegative;
  private boolean generators;
  private @Nullable List<String> kept;
  private int fields;
  private int field;

  public IneReader(TextSource in, Warnings warnings) {
    this.in = in;
    this.warnings = warnings;
    builder = new IndexedBuilder(FileNames.stem(in.name()));
  }

  /** Returns whether the current line can only open an {@code .ine} file. */
  public static boolean opens(TextSource in) {
    return List.of("h-representation", "v-representation")
        .contains(in.line().strip().toLowerCase(Locale.ROOT));
  }

  /** Returns whether a variable is the weight of a generator, and so no coordinate. */
  public static boolean isWeight(String name) {
    return name.startsWith(WEIGHT);
  }

  public Model read(Consumer<List<String>> projection) {
    for (String word = word("'begin'"); !word.equals("begin"); word = word("'begin'")) {
      if (!readFlag(word)) {
        field = fields;
      }
    }
    readMatrix();
    while (hasField()) {
      readOption(word("an option"));
    }
    for (int row : equalities) {
      if (row > constants.size()) {
        throw new InputException(
            in.name(), equalityLine, 1, "there is no row " + row + " to make an equality");
      }
      if (generators) {
        builder.setLower(names.size() + row - 1, ModelDraft.BELOW_ALL);
      } else {
        builder.rows().setUpper(row - 1, constants.get(row - 1).negate());
      }
    }
    if (generators) {
      addWeightRow();
      kept = kept == null ? names : kept;
    }
    for (int j = 0; nonnegative && j < names.size(); j++) {
      builder.setLower(j, 0);
    }
    if (kept != null) {
      projection.accept(kept);
    }
    return builder.build();
  }

  /** Reads an option that may also come before the matrix, and returns whether this is one. */
  private boolean readFlag(String word) {
    switch (word) {
      case "v-representation", "hull" -> {
        if (!generators && builder.columnCount() > 0) {
          throw in.errorAtField(field - 1, "this word must come before 'begin'");
        }
        generators = true;
      }
      case "linearity", "equality", "partial_enum" -> {
        equalityLine = in.lineNumber();
        for (int left = integer(0, Integer.MAX_VALUE); left > 0; left--) {
          equalities.add(integer(1, Integer.MAX_VALUE));
        }
        requireLineEnd();
      }
      case "nonnegative" -> nonnegative = true;
      default -> {
        return word.equals("h-representation");
      }
    }
    return true;
  }

  private void readMatrix() {
    require("the number of rows");
    boolean counted = !in.field(field).startsWith("*****");
    int count = counted ? integer(0, Integer.MAX_VALUE) : Integer.MAX_VALUE;
    field += counted ? 0 : 1;
    int width = integer(1, Limits.COUNTED_COLUMNS) - 1;
    if (!List.of("integer", "rational", "real").contains(word("the type of the numbers"))) {
      throw in.errorAtField(field - 1, "expected integer, rational or real");
    }
    if (names.size() != width || new HashSet<>(names).size() != width) {
      names = IntStream.rangeClosed(1, width).mapToObj(j -> "x" + j).toList();
    }
    names.forEach(name -> builder.addColumn(name, ModelDraft.BELOW_ALL, ModelDraft.ABOVE_ALL));
    for (int j = 0; generators && j < width; j++) {
      builder.rows().addEntry(builder.rows().add("r" + (j + 1), 0, 0), j, -1);
    }
    while (constants.size() < count && (counted || !atEnd())) {
      readRow();
    }
    if (!word("'end'").equals("end")) {
      throw in.errorAtField(
          field - 1, "expected 'end' after " + count + " rows; check the sizes after 'begin'");
    }
  }

  private void readRow() {
    List<Rational> numbers = numbers();
    Rational scale =
        IneFiles.shrinkage(
            numbers.stream().map(Rational::abs).reduce(Rational.ZERO, Rational::max));
    constants.add(numbers.get(0).multiply(scale));
    try {
      Rational constant = constants.get(constants.size() - 1);
      if (generators && constant.signum() < 0) {
        throw new InputException("a generator starts with 1 for a point, or 0 for a ray");
      }
      // A generator becomes a column, and an inequality a row.
      int line =
          generators
              ? builder.addColumn(WEIGHT + constants.size(), 0, ModelDraft.ABOVE_ALL)
              : builder.rows().add("r" + constants.size(), constant.negate(), ModelDraft.ABOVE_ALL);
      for (int j = 0; j < names.size(); j++) {
        if (!numbers.get(j + 1).isZero()) {
          builder
              .rows()
              .addEntry(
                  generators ? j : line, generators ? line : j, numbers.get(j + 1).multiply(scale));
        }
      }
    } catch (InputException outOfRange) {
      throw in.error(String.valueOf(outOfRange.getMessage()));
    }
  }

  /** Rays alone span a cone from the origin, as in cddlib and lrs. No generator means no point. */
  private void addWeightRow() {
    if (constants.isEmpty() || !constants.stream().allMatch(Rational::isZero)) {
      int row = builder.rows().add("points", 1, 1);
      for (int k = 0; k < constants.size(); k++) {
        builder.rows().addEntry(row, names.size() + k, constants.get(k));
      }
    }
  }

  private void readOption(String word) {
    switch (word) {
      case "project", "eliminate" -> {
        BitSet listed = new BitSet();
        for (int left = integer(0, names.size()); left > 0; left--) {
          listed.set(integer(1, names.size()) - 1);
        }
        requireLineEnd();
        listed.flip(0, word.equals("project") ? 0 : names.size());
        kept = listed.stream().mapToObj(names::get).toList();
      }
      case "minimize", "maximize" -> readObjective(word);
      default -> {
        if (!readFlag(word)) {
          warnings.add(
              in.lineNumber(), word, "is not an option that Orthant reads, and is ignored");
          field = fields;
        }
      }
    }
  }

  private void readObjective(String word) {
    builder.setSense(word.equals("minimize") ? Sense.MINIMIZE : Sense.MAXIMIZE);
    List<Rational> numbers = numbers();
    try {
      builder.setConstant(numbers.get(0));
      for (int j = 0; j < names.size(); j++) {
        builder.setCost(j, numbers.get(j + 1));
      }
    } catch (InputException outOfRange) {
      throw in.error(String.valueOf(outOfRange.getMessage()));
    }
  }

  /** Reads a constant and a number for each column. */
  private List<Rational> numbers() {
    List<Rational> numbers = new ArrayList<>();
    while (numbers.size() <= names.size()) {
      if (atEnd()) {
        throw in.errorAtField(field, "'end' comes too early; check the sizes after 'begin'");
      }
      numbers.add(in.rational(field++));
    }
    return numbers;
  }

  private boolean atEnd() {
    require("a number");
    return in.field(field).equalsIgnoreCase("end");
  }

  private int integer(int least, int most) {
    require("a whole number");
    return in.integer(field++, least, most);
  }

  private String word(String expected) {
    require(expected);
    return in.field(field++).toLowerCase(Locale.ROOT);
  }

  private void requireLineEnd() {
    if (field < fields && Character.isDigit(in.field(field).charAt(0))) {
      throw in.errorAtField(field, "this list is longer than its first number says");
    }
  }

  private void require(String expected) {
    if (!hasField()) {
      throw in.error("expected " + expected + " but the file ends");
    }
  }

  /** Moves past blank lines and comments. lrs writes stars for a count that it does not know. */
  private boolean hasField() {
    while (field == fields) {
      if (!in.nextLine()) {
        return false;
      }
      fields = in.split();
      String line = in.line().strip();
      if (builder.columnCount() == 0
          && fields > 2
          && IneFiles.NAMES.equalsIgnoreCase(in.field(0) + " " + in.field(1) + " ")) {
        names = IntStream.range(2, fields).mapToObj(in::field).toList();
      }
      boolean comment = line.startsWith("#") || line.startsWith("*");
      field = comment && !line.matches("\\*{5} +\\d+ +\\w+") ? fields : 0;
    }
    return true;
  }
}
