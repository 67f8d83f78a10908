package org.orthant.internal.qlp.robust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.model.UncertainCoefficient;
import org.orthant.number.Rational;
import org.orthant.run.Options;

/**
 * The slow twin. It finds vertices by trying every choice of tight constraints, tries every value
 * of the integers, and solves the whole deterministic equivalent in rationals.
 */
final class VertexTwin {
  /** The verdict, and the objective if there is one. */
  record Value(Status status, double objective) {}

  private final Model model;
  private final Columns columns;
  private final int[] universal;

  VertexTwin(Model model) {
    this.model = model;
    columns = model.columns();
    universal = IntStream.range(0, columns.count()).filter(columns::isUniversal).toArray();
  }

  /** Returns the vertices of the set for each value of its integers. */
  List<List<Rational>> vertices() {
    int n = universal.length;
    List<Rational[]> planes = new ArrayList<>();
    for (int k = 0; k < n; k++) {
      Rational lower = columns.lower().exact(universal[k]);
      Rational upper = columns.upper().exact(universal[k]);
      Rational step =
          columns.isInteger(universal[k])
              ? Rational.ONE
              : upper.subtract(lower).max(Rational.of(1, 1000));
      for (Rational value = lower; value.compareTo(upper) <= 0; value = value.add(step)) {
        Rational[] plane = zeros(n + 1);
        plane[k] = Rational.ONE;
        plane[n] = value;
        planes.add(plane);
      }
    }
    Rows rows = model.universalRows();
    for (int i = 0; i < rows.count(); i++) {
      for (var sides : List.of(rows.lower(), rows.upper())) {
        if (sides.isFinite(i)) {
          Rational[] plane = zeros(n + 1);
          for (int e = rows.start(i); e < rows.end(i); e++) {
            plane[Arrays.binarySearch(universal, rows.column(e))] = rows.coefficients().exact(e);
          }
          plane[n] = sides.exact(i);
          planes.add(plane);
        }
      }
    }
    Set<List<Rational>> found = new LinkedHashSet<>();
    choose(planes, 0, new ArrayList<>(), found::add);
    return found.stream().filter(this::isLegal).toList();
  }

  private void choose(
      List<Rational[]> planes, int from, List<Rational[]> tight, Consumer<List<Rational>> out) {
    if (tight.size() == universal.length) {
      intersect(tight.stream().map(Rational[]::clone).toArray(Rational[][]::new), out);
      return;
    }
    for (int p = from; p < planes.size(); p++) {
      tight.add(planes.get(p));
      choose(planes, p + 1, tight, out);
      tight.remove(tight.size() - 1);
    }
  }

  private static void intersect(Rational[][] system, Consumer<List<Rational>> out) {
    int n = system.length;
    for (int c = 0; c < n; c++) {
      int pivot = c;
      while (pivot < n && system[pivot][c].isZero()) {
        pivot++;
      }
      if (pivot == n) {
        return;
      }
      Rational[] row = system[pivot];
      system[pivot] = system[c];
      system[c] = row;
      for (int r = 0; r < n; r++) {
        Rational factor = r == c ? Rational.ZERO : system[r][c].divide(row[c]);
        for (int k = c; k <= n && !factor.isZero(); k++) {
          system[r][k] = system[r][k].subtract(factor.multiply(row[k]));
        }
      }
    }
    out.accept(IntStream.range(0, n).mapToObj(k -> system[k][n].divide(system[k][k])).toList());
  }

  /** Returns the legal plays whose shares of their ranges are multiples of one in so many. */
  List<List<Rational>> grid(int steps) {
    List<List<Rational>> points = List.of(List.of());
    for (int j : universal) {
      List<List<Rational>> longer = new ArrayList<>();
      Rational width = columns.upper().exact(j).subtract(columns.lower().exact(j));
      for (List<Rational> point : points) {
        for (int s = 0; s <= steps; s++) {
          List<Rational> next = new ArrayList<>(point);
          next.add(columns.lower().exact(j).add(width.multiply(Rational.of(s, steps))));
          longer.add(next);
        }
      }
      points = longer;
    }
    return points.stream().filter(this::isLegal).distinct().toList();
  }

  private boolean isLegal(List<Rational> point) {
    for (int k = 0; k < universal.length; k++) {
      Rational value = point.get(k);
      if ((columns.isInteger(universal[k]) && !value.isInteger())
          || value.compareTo(columns.lower().exact(universal[k])) < 0
          || value.compareTo(columns.upper().exact(universal[k])) > 0) {
        return false;
      }
    }
    Rows rows = model.universalRows();
    for (int i = 0; i < rows.count(); i++) {
      Rational sum = Rational.ZERO;
      for (int e = rows.start(i); e < rows.end(i); e++) {
        sum = sum.add(rows.coefficients().exact(e).multiply(at(point, rows.column(e))));
      }
      if ((rows.lower().isFinite(i) && sum.compareTo(rows.lower().exact(i)) < 0)
          || (rows.upper().isFinite(i) && sum.compareTo(rows.upper().exact(i)) > 0)) {
        return false;
      }
    }
    return true;
  }

  private Rational at(List<Rational> point, int column) {
    return point.get(Arrays.binarySearch(universal, column));
  }

  /** Returns the value of the game against some plays, of which there must be one. */
  Value against(List<List<Rational>> plays) {
    ExactLp lp = new ExactLp();
    int worst = lp.addColumn(null, null, Rational.ONE);
    Map<List<Object>, Integer> copies = new HashMap<>();
    int[] places = new int[columns.count()];
    Rational sign = Rational.of(model.sense().sign());
    for (List<Rational> play : plays) {
      Rational fixed = Rational.ZERO;
      for (int j = 0, seen = 0; j < columns.count(); j++) {
        int column = j;
        seen += columns.isUniversal(j) ? 1 : 0;
        places[j] =
            columns.isUniversal(j)
                ? -1
                : copies.computeIfAbsent(
                    List.of(j, play.subList(0, seen)),
                    any ->
                        lp.addColumn(
                            ExactLp.bound(columns.lower(), column),
                            ExactLp.bound(columns.upper(), column),
                            Rational.ZERO));
        fixed = fixed.add(term(lp, places, play, j, ExactLp.cost(model, j)));
      }
      for (Product product : model.products()) {
        Rational factor =
            product.coefficient().multiply(sign).multiply(at(play, product.columns().get(1)));
        lp.addEntry(places[product.columns().get(0)], factor);
      }
      lp.addEntry(worst, Rational.ONE.negate());
      lp.endRow(null, fixed.negate());
      addRows(lp, places, play);
    }
    int[] integers =
        IntStream.range(0, columns.count())
            .filter(j -> columns.isInteger(j) && !columns.isUniversal(j))
            .toArray();
    try (Run run = Run.start(Options.defaults())) {
      double cost = least(lp, places, integers, 0, run);
      Status status =
          Double.isFinite(cost) ? Status.OPTIMAL : cost > 0 ? Status.INFEASIBLE : Status.UNBOUNDED;
      return new Value(status, model.sense().sign() * cost + model.constant().doubleValue());
    }
  }

  private Rational term(ExactLp lp, int[] places, List<Rational> play, int j, Rational factor) {
    if (columns.isUniversal(j)) {
      return factor.multiply(at(play, j));
    }
    lp.addEntry(places[j], factor);
    return Rational.ZERO;
  }

  private void addRows(ExactLp lp, int[] places, List<Rational> play) {
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      Rational fixed = Rational.ZERO;
      for (int e = rows.start(i); e < rows.end(i); e++) {
        fixed = fixed.add(term(lp, places, play, rows.column(e), rows.coefficients().exact(e)));
      }
      for (UncertainCoefficient term : model.uncertainCoefficients()) {
        if (term.row() == i) {
          lp.addEntry(
              places[term.existential()], term.factor().multiply(at(play, term.universal())));
        }
      }
      lp.endRow(
          rows.lower().isFinite(i) ? rows.lower().exact(i).subtract(fixed) : null,
          rows.upper().isFinite(i) ? rows.upper().exact(i).subtract(fixed) : null);
    }
  }

  private double least(ExactLp lp, int[] places, int[] integers, int done, Run run) {
    if (done == integers.length) {
      ExactSolution solution = lp.solve(run);
      return switch (solution.status()) {
        case OPTIMAL -> solution.objective().doubleValue();
        case UNBOUNDED -> Double.NEGATIVE_INFINITY;
        default -> Double.POSITIVE_INFINITY;
      };
    }
    int j = integers[done];
    double least = Double.POSITIVE_INFINITY;
    for (long value = (long) columns.lower().get(j);
        value <= (long) columns.upper().get(j);
        value++) {
      lp.setColumnBounds(places[j], Rational.of(value), Rational.of(value));
      least = Math.min(least, least(lp, places, integers, done + 1, run));
    }
    return least;
  }

  private static Rational[] zeros(int size) {
    Rational[] zeros = new Rational[size];
    Arrays.fill(zeros, Rational.ZERO);
    return zeros;
  }
}
