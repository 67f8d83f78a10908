package org.orthant.internal.generate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Kind;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.RowsBuilder;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Makes a QLP from an LP: universal variables in [0, 1] join in blocks spread evenly through the
 * columns, and enter a quarter of the rows with coefficients from [-1, 1] (Lorenz, Opfer and Wolf,
 * "Solution Techniques for Quantified Linear Programs and the links to Gaming", section 6).
 */
public final class RandomQlps {
  /** How the rows take the uncertainty. */
  public enum Recipe {
    /** As in the paper. Most such games are lost. */
    PLAIN,
    /** Only inequalities change, each loosened by its worst case, so the LP's points stay safe. */
    LOOSE,
    /** Each changed row gets a penalised slack in the last block. */
    ELASTIC
  }

  private static final double DENSITY = 0.25;
  private static final int PENALTY = 10;
  private static final int THOUSAND = 1000;
  private static final int MOST_UNIVERSALS = 100_000;

  private final Model lp;
  private final Recipe recipe;
  private final Random random;
  private final IndexedBuilder builder;
  private final int[] places;
  private final List<Integer> universals = new ArrayList<>();

  /** The cost of a slack: a multiple of the largest cost, so that it is a last resort. */
  private final double penalty;

  private int slackCount;

  private RandomQlps(Model lp, Recipe recipe, String name, long seed) {
    this.lp = lp;
    this.recipe = recipe;
    random = Seeds.random(seed);
    builder = new IndexedBuilder(name);
    places = new int[lp.columns().count()];
    double largest = Arrays.stream(lp.columns().cost().toArray()).map(Math::abs).max().orElse(0);
    penalty = lp.sense().sign() * PENALTY * Math.max(1, Math.ceil(largest));
  }

  /** Returns the QLP with this many universal variables in this many blocks. */
  public static Model of(Model lp, Recipe recipe, int universals, int blocks, long seed) {
    if (lp.kind() != Kind.LP) {
      throw new InputException("a QLP is made from an LP, but this model is of kind " + lp.kind());
    }
    if (blocks < 1 || universals < blocks || universals > MOST_UNIVERSALS) {
      throw new InputException(
          "give 1 block or more, and from as many universal variables up to " + MOST_UNIVERSALS);
    }
    if (lp.columns().count() <= blocks) {
      throw new InputException("the LP needs more columns than blocks, to stand between them");
    }
    String recipeName = recipe.name().toLowerCase(Locale.ROOT);
    String name = lp.name() + "-" + recipeName + "-" + universals + "-" + blocks;
    return new RandomQlps(lp, recipe, name, seed).build(universals, blocks);
  }

  private Model build(int universalCount, int blocks) {
    builder.setSense(lp.sense());
    builder.setConstant(lp.constant());
    Columns columns = lp.columns();
    int j = 0;
    for (long block = 1; block <= blocks + 1L; block++) {
      for (; j < block * columns.count() / (blocks + 1); j++) {
        places[j] = builder.addColumn(columns, j);
      }
      while (block <= blocks && universals.size() < block * universalCount / blocks) {
        int column = builder.addColumn(unused("u" + (universals.size() + 1)), 0, 1);
        builder.setUniversal(column);
        universals.add(column);
      }
    }
    for (int i = 0; i < lp.rows().count(); i++) {
      copyRow(i);
    }
    return builder.build();
  }

  private void copyRow(int i) {
    Rows from = lp.rows();
    RowsBuilder to = builder.rows();
    to.add(from.name(i), from.lower().number(i), from.upper().number(i));
    for (int k = from.start(i); k < from.end(i); k++) {
      to.addEntry(i, places[from.column(k)], from.coefficients().number(k));
    }
    boolean equation = from.lower().get(i) == from.upper().get(i);
    if (recipe != Recipe.LOOSE || !equation) {
      disturb(i);
    }
  }

  private void disturb(int i) {
    Rows from = lp.rows();
    long least = 0;
    long most = 0;
    for (int column : universals) {
      if (random.nextDouble() < DENSITY) {
        int thousandths = random.nextInt(2 * THOUSAND + 1) - THOUSAND;
        builder.rows().addEntry(i, column, thousandths / (double) THOUSAND);
        least += Math.min(thousandths, 0);
        most += Math.max(thousandths, 0);
      }
    }
    if (least < most && recipe == Recipe.ELASTIC) {
      addSlacks(i);
    }
    if (recipe == Recipe.LOOSE && from.lower().isFinite(i)) {
      builder.rows().setLower(i, from.lower().exact(i).add(Rational.of(least, THOUSAND)));
    }
    if (recipe == Recipe.LOOSE && from.upper().isFinite(i)) {
      builder.rows().setUpper(i, from.upper().exact(i).add(Rational.of(most, THOUSAND)));
    }
  }

  private void addSlacks(int row) {
    if (lp.rows().upper().isFinite(row)) {
      addSlack(row, -1);
    }
    if (lp.rows().lower().isFinite(row)) {
      addSlack(row, 1);
    }
  }

  /** A slack need only undo the universal terms. Its bound keeps a bounded LP's game bounded. */
  private void addSlack(int row, double coefficient) {
    slackCount++;
    int column = builder.addColumn(unused("s" + slackCount), 0, universals.size());
    builder.setCost(column, penalty);
    builder.rows().addEntry(row, column, coefficient);
  }

  private String unused(String wanted) {
    String name = wanted;
    while (lp.columns().indexOf(name) >= 0) {
      name += "_";
    }
    return name;
  }
}
