package org.orthant.internal.qlp.robust.reply;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.qlp.program.EditableLp;
import org.orthant.internal.qlp.program.Imprecision;
import org.orthant.internal.qlp.program.Simplest;
import org.orthant.internal.qlp.robust.form.GameColumn;
import org.orthant.internal.qlp.robust.form.GameRow;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * Our best answer to a first move and a reply, in a game of two stages. Its optimum is the cost of
 * the whole play, which is convex in the reply and, apart, in the first move.
 *
 * <p>The first move, the reply and each product of the two are fixed columns of one LP. So it stays
 * warm from call to call, and their reduced costs are the cost's slopes. The <em>elastic</em>
 * variant minimises the sum of the rows' violations, which is as convex and positive where no
 * answer exists.
 */
final class RecourseLp implements AutoCloseable {
  /** A slope below this share of the largest is noise. */
  private static final double NOISE = 1e-11;

  private record Term(int lpColumn, int existential, int coordinate) {}

  private final RobustGame game;
  private final EditableLp lp;
  private final int[] firstMove;
  private final List<Term> products = new ArrayList<>();
  private final Map<Monomial, Integer> productColumns = new HashMap<>();
  private Rational[] move = {};
  private Rational[] reply = {};

  RecourseLp(RobustGame game, boolean elastic, boolean exact) {
    this.game = game;
    lp = EditableLp.lenient(exact);
    firstMove = game.move(0);
    for (int j = 0; j < game.columnCount(); j++) {
      GameColumn column = game.column(j);
      lp.addColumn(column.lower(), column.upper());
    }
    for (GameRow row : game.rows()) {
      if (row.moved() > 0) {
        Polynomial terms = linear(row.terms());
        lp.addRow(
            elastic ? terms.plus(give(row.lower())).minus(give(row.upper())) : terms,
            row.lower(),
            row.upper());
      }
    }
    lp.addCost(elastic ? Polynomial.ZERO : linear(game.cost()));
  }

  private Polynomial give(@Nullable Rational side) {
    if (side == null) {
      return Polynomial.ZERO;
    }
    int violation = lp.addColumn(Rational.ZERO, null);
    lp.setCost(violation, Rational.ONE);
    return Polynomial.variable(violation);
  }

  private Polynomial linear(Polynomial form) {
    Polynomial.Sum sum = new Polynomial.Sum();
    for (int t = 0; t < form.size(); t++) {
      Monomial term = form.monomial(t);
      sum.add(
          form.coefficient(t),
          term.degree() < 2
              ? term
              : Monomial.of(productColumns.computeIfAbsent(term, this::addProduct)));
    }
    return sum.build();
  }

  /** The existential factor comes first, since the adversary multiplies earlier columns only. */
  private int addProduct(Monomial term) {
    int column = lp.addColumn(null, null);
    products.add(new Term(column, term.factor(0), game.column(term.factor(1)).coordinate()));
    return column;
  }

  void setFirstMove(Rational[] values) {
    move = values;
    for (int j : firstMove) {
      lp.fix(j, values[j]);
    }
  }

  /** Returns the cost at a reply, which need not be legal. It is infinite if no answer exists. */
  double costAt(Rational[] point, boolean verified, Run run) {
    reply = point;
    for (int k = 0; k < point.length; k++) {
      lp.fix(game.columnOfCoordinate(k), point[k]);
    }
    for (Term term : products) {
      lp.fix(term.lpColumn, move[term.existential].multiply(point[term.coordinate]));
    }
    Status status = verified ? lp.solveAndVerify(run) : lp.solve(run);
    if (status == Status.UNBOUNDED) {
      throw new Imprecision("the recourse is unbounded, but the master is not");
    }
    return status == Status.OPTIMAL ? lp.objective() : Double.POSITIVE_INFINITY;
  }

  /** Returns the slope of the last finite cost in each coordinate. */
  double[] slopesInReply() {
    double[] reduced = lp.reducedCosts();
    double[] slopes = new double[reply.length];
    for (int k = 0; k < slopes.length; k++) {
      slopes[k] = reduced[game.columnOfCoordinate(k)];
    }
    for (Term term : products) {
      slopes[term.coordinate] += reduced[term.lpColumn] * move[term.existential].doubleValue();
    }
    return slopes;
  }

  /** Returns the tangent of the cost in the first move's columns, at the last reply. */
  Polynomial tangent() {
    double[] slopes = lp.reducedCosts();
    double largest = 0;
    for (Term term : products) {
      slopes[term.existential] += slopes[term.lpColumn] * reply[term.coordinate].doubleValue();
    }
    for (int j : firstMove) {
      largest = Math.max(largest, Math.abs(slopes[j]));
    }
    Polynomial.Sum tangent = new Polynomial.Sum();
    double constant = lp.objective();
    double size = Math.abs(constant);
    for (int j : firstMove) {
      if (Math.abs(slopes[j]) > NOISE * largest) {
        tangent.add(Simplest.near(slopes[j], 1e-13), Monomial.of(j));
        constant -= slopes[j] * move[j].doubleValue();
        size += Math.abs(slopes[j] * move[j].doubleValue());
      }
    }
    constant = Math.abs(constant) < 1e-13 * size ? 0 : constant;
    return tangent.add(Simplest.near(constant, 1e-13), Monomial.ONE).build();
  }

  @Override
  public void close() {
    lp.close();
  }
}
