package org.orthant.internal.bilinear.symbolic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Constraint.Relation;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.block.MixedRegion;
import org.orthant.internal.bilinear.form.Program;
import org.orthant.internal.bilinear.form.VariableBlock;
import org.orthant.internal.bilinear.form.Vector;
import org.orthant.internal.format.draft.PolynomialModels;
import org.orthant.internal.xadd.Decision;
import org.orthant.internal.xadd.Node;
import org.orthant.internal.xadd.Node.Branch;
import org.orthant.internal.xadd.Node.Leaf;
import org.orthant.model.Condition;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Writes an {@link EliminatedSide} as a MILP of a size linear in that of its diagrams. Each
 * decision has a binary that switches its inequality or the opposite one. A unit of flow runs from
 * each root along the branches that those binaries choose, and the leaf that it reaches bounds the
 * diagram's value.
 *
 * <p>Both sides of a decision are closed. That is safe because every leaf is the objective at a
 * feasible point of the eliminated side, and so is nowhere below the diagram.
 */
public final class MilpEncoding {
  private final Model model;
  private final EliminatedSide eliminated;
  private final boolean bigM;
  private final IndexedBuilder milp;

  /** The MILP's column for each kept variable and link. */
  private final Map<Integer, Integer> columnOf = new HashMap<>();

  private final Map<Decision, Integer> switches = new HashMap<>();
  private final Set<String> names = new HashSet<>();
  private final Map<String, Integer> counts = new HashMap<>();

  public MilpEncoding(Model model, EliminatedSide eliminated, boolean bigM) {
    this.model = model;
    this.eliminated = eliminated;
    this.bigM = bigM;
    this.milp = new IndexedBuilder(model.name());
  }

  public Model build() {
    copyKeptSide();
    Polynomial.Sum objective = new Polynomial.Sum().add(renumbered(eliminated.linear));
    for (Node factor : eliminated.factors) {
      objective.add(encode(factor));
    }
    milp.setSense(model.sense());
    PolynomialModels.setObjective(milp, objective.build().times(Rational.of(model.sense().sign())));
    return milp.build();
  }

  private void copyKeptSide() {
    for (int j = 0; j < model.columns().count(); j++) {
      names.add(model.columns().name(j));
      if (eliminated.keptVariables.get(j)) {
        columnOf.put(j, milp.addColumn(model.columns(), j));
        milp.setCost(column(j), 0);
      }
    }
    eliminated.links.stream()
        .forEach(link -> columnOf.put(link, binary(eliminated.context.name(link))));
    for (Rows rows : List.of(model.rows(), model.indicatorRows())) {
      for (int i = 0; i < rows.count(); i++) {
        names.add(rows.name(i));
      }
    }
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      if (rows.end(i) > rows.start(i)
          && Program.activity(rows, i).variables().stream()
              .allMatch(eliminated.keptVariables::get)) {
        int copy = milp.rows().add(rows.name(i), rows.lower().number(i), rows.upper().number(i));
        for (int k = rows.start(i); k < rows.end(i); k++) {
          milp.rows().addEntry(copy, column(rows.column(k)), rows.coefficients().number(k));
        }
      }
    }
    for (int i = 0; i < model.conditions().size(); i++) {
      Condition condition = model.conditions().get(i);
      if (eliminated.keptVariables.get(condition.column())) {
        for (Constraint side : Program.sides(model.indicatorRows(), i)) {
          Condition renumbered = new Condition(column(condition.column()), condition.value());
          require(renumbered, side.form());
          if (side.isEquation()) {
            require(renumbered, side.form().negate());
          }
        }
      }
    }
  }

  /** Adds the rows of one diagram, and returns its value. */
  private Polynomial encode(Node root) {
    if (root instanceof Leaf leaf && leaf.isFinite()) {
      return renumbered(leaf.value());
    }
    List<Node> nodes = root.bottomUp();
    Map<Node, Polynomial.Sum> inflows = new HashMap<>();
    nodes.forEach(node -> inflows.put(node, new Polynomial.Sum()));
    Objects.requireNonNull(inflows.get(root)).add(Polynomial.ONE);
    Rational floor = bigM ? floorOf(nodes) : null;
    int value =
        milp.addColumn(
            fresh("f"), floor == null ? Double.NEGATIVE_INFINITY : floor, Double.POSITIVE_INFINITY);
    for (int k = nodes.size() - 1; k >= 0; k--) {
      eliminated.context.run().throwIfStopped();
      Polynomial inflow = Objects.requireNonNull(inflows.get(nodes.get(k))).build();
      if (nodes.get(k) instanceof Branch branch) {
        Polynomial on = Polynomial.variable(switchOf(branch.decision()));
        Polynomial high = flow(on);
        Polynomial low = flow(Polynomial.ONE.minus(on));
        row(high.plus(low).minus(inflow), Relation.EQUAL);
        Objects.requireNonNull(inflows.get(branch.high())).add(high);
        Objects.requireNonNull(inflows.get(branch.low())).add(low);
      } else {
        encodeLeaf((Leaf) nodes.get(k), inflow, value, floor);
      }
    }
    return Polynomial.variable(value);
  }

  private void encodeLeaf(Leaf leaf, Polynomial inflow, int value, @Nullable Rational floor) {
    if (leaf.infinity() < 0) {
      throw new InputException(
          model.name() + " has no MILP, because its eliminated side is unbounded in places");
    }
    if (!leaf.isFinite()) {
      row(inflow, Relation.EQUAL);
      return;
    }
    int reached = binary(fresh("leaf"));
    row(inflow.minus(Polynomial.variable(reached)), Relation.EQUAL);
    Polynomial excess = Polynomial.variable(value).minus(renumbered(leaf.value()));
    switched(
        new Condition(reached, true),
        excess,
        floor == null ? null : floor.add(least(leaf.value().negate())));
  }

  private Rational floorOf(List<Node> nodes) {
    return nodes.stream()
        .filter(node -> node instanceof Leaf)
        .map(node -> least(node.form()))
        .reduce(Rational::min)
        .orElseThrow();
  }

  private Polynomial flow(Polynomial capacity) {
    Polynomial flow = Polynomial.variable(milp.addColumn(fresh("flow"), 0, 1));
    row(capacity.minus(flow), Relation.AT_LEAST);
    return flow;
  }

  private int switchOf(Decision decision) {
    Constraint test = decision.test();
    if (test == null) {
      return column(decision.flag());
    }
    return switches.computeIfAbsent(
        decision,
        unused -> {
          int flag = binary(fresh("test"));
          require(new Condition(flag, true), test.form());
          require(new Condition(flag, false), test.form().negate());
          return flag;
        });
  }

  /** Requires a form in the kept variables to be at least zero under a condition. */
  private void require(Condition condition, Polynomial form) {
    Polynomial scaled = PolynomialModels.modest(form);
    switched(condition, renumbered(scaled), bigM ? least(scaled) : null);
  }

  /** Adds an indicator row; or, given the least that its form can be, a plain row. */
  private void switched(Condition condition, Polynomial form, @Nullable Rational least) {
    if (least == null) {
      PolynomialModels.addRow(milp.indicatorRows(), fresh("if"), form, Relation.AT_LEAST);
      milp.addCondition(condition);
    } else {
      Polynomial flag = Polynomial.variable(condition.column());
      Polynomial off = condition.value() ? Polynomial.ONE.minus(flag) : flag;
      row(form.minus(off.times(least)), Relation.AT_LEAST);
    }
  }

  /**
   * Returns a whole number below a form on all of the kept side. Whole numbers survive any file.
   */
  private Rational least(Polynomial form) {
    Rational least = form.constant();
    for (VariableBlock block : eliminated.kept) {
      MixedRegion region =
          form.variables().intersects(block.variables()) ? eliminated.context.region(block) : null;
      if (region != null) {
        List<Rational> cost = new ArrayList<>();
        block.variables().stream()
            .forEach(variable -> cost.add(form.derivative(variable).constant()));
        Rational[] costs = cost.toArray(Rational[]::new);
        Rational[] point = region.relaxedMinimum(costs);
        if (point == null) {
          throw new InputException(
              "no big-M exists, because %s is unbounded; bound the variables or use indicator rows"
                  .formatted(block.termsOf(form).toText(eliminated.context::name)));
        }
        least = least.add(Vector.dot(costs, point));
      }
    }
    return least.floor();
  }

  private void row(Polynomial form, Relation relation) {
    PolynomialModels.addRow(milp.rows(), fresh("path"), form, relation);
  }

  private int binary(String name) {
    int column = milp.addColumn(name, 0, 1);
    milp.setInteger(column);
    return column;
  }

  private Polynomial renumbered(Polynomial form) {
    return form.substitute(variable -> Polynomial.variable(column(variable)));
  }

  private int column(int variable) {
    return Objects.requireNonNull(columnOf.get(variable));
  }

  private String fresh(String prefix) {
    String name;
    do {
      name = prefix + counts.merge(prefix, 1, Integer::sum);
    } while (!names.add(name));
    return name;
  }
}
