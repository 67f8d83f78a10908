package org.orthant.internal.qlp.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.polyhedra.Partition;
import org.orthant.internal.qlp.program.EditableLp;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Takes the {@link UncertaintySet} out of a model. It finds the bounds that only rows give, drops
 * the rows that the bounds imply, and divides the rest into parts.
 */
final class SetReader {
  private final Model model;
  private final Columns columns;
  private final Run run;
  private final int[] universal;
  private final BitSet integer = new BitSet();

  SetReader(Model model, Run run) {
    this.model = model;
    this.run = run;
    columns = model.columns();
    universal = IntStream.range(0, columns.count()).filter(columns::isUniversal).toArray();
    for (int k = 0; k < universal.length; k++) {
      integer.set(k, columns.isInteger(universal[k]));
    }
  }

  /** Returns the set, or null if it is already seen to be empty. */
  @Nullable UncertaintySet read() {
    List<SetRow> stated = statedRows();
    Cell box = box(stated);
    if (box == null) {
      return null;
    }
    for (SetRow row : stated) {
      if (row.coordinates.length <= 1 && !row.narrow(box, integer::get)) {
        return null;
      }
    }
    List<SetRow> rows = new ArrayList<>();
    for (SetRow row : stated) {
      if (row.greatestSlack(box).signum() < 0) {
        return null;
      }
      if (canBind(row, box)) {
        rows.add(withoutFixed(row, box));
      }
    }
    return new UncertaintySet(universal, box, integer, parts(rows, box));
  }

  private List<SetRow> statedRows() {
    Rows rows = model.universalRows();
    List<SetRow> sides = new ArrayList<>();
    for (int i = 0; i < rows.count(); i++) {
      int[] entries = IntStream.range(rows.start(i), rows.end(i)).toArray();
      int[] coordinates =
          Arrays.stream(entries).map(e -> Arrays.binarySearch(universal, rows.column(e))).toArray();
      for (int direction = 1; direction >= -1; direction -= 2) {
        Rational side = ExactLp.bound(direction > 0 ? rows.upper() : rows.lower(), i);
        if (side != null) {
          Rational sign = Rational.of(direction);
          Rational[] coefficients = new Rational[entries.length];
          Arrays.setAll(coefficients, e -> rows.coefficients().exact(entries[e]).multiply(sign));
          sides.add(new SetRow(coordinates, coefficients, side.multiply(sign), i));
        }
      }
    }
    return sides;
  }

  private @Nullable Cell box(List<SetRow> rows) {
    Rational[] lower = new Rational[universal.length];
    Rational[] upper = new Rational[universal.length];
    try (EditableLp lp = EditableLp.strict(true)) {
      for (int j : universal) {
        lp.addColumn(ExactLp.bound(columns.lower(), j), ExactLp.bound(columns.upper(), j));
      }
      rows.forEach(row -> lp.addRow(row.slack(Polynomial::variable), Rational.ZERO, null));
      for (int k = 0; k < universal.length; k++) {
        Rational least = end(lp, k, -1);
        Rational most = end(lp, k, 1);
        if (least == null || most == null) {
          return null;
        }
        lower[k] = integer.get(k) ? least.ceiling() : least;
        upper[k] = integer.get(k) ? most.floor() : most;
        if (lower[k].compareTo(upper[k]) > 0) {
          return null;
        }
      }
    }
    return new Cell(lower, upper);
  }

  /** Returns a coordinate's bound in a direction, or null if the rows have no solution. */
  private @Nullable Rational end(EditableLp lp, int k, int direction) {
    Rational stated =
        ExactLp.bound(direction > 0 ? columns.upper() : columns.lower(), universal[k]);
    if (stated != null) {
      return stated;
    }
    lp.setCost(k, Rational.of(-direction));
    Status status = lp.solve(run);
    lp.setCost(k, Rational.ZERO);
    if (status == Status.UNBOUNDED) {
      throw new InputException(
          "the uncertainty set is unbounded: nothing limits %s from %s, so it has no worst case; give it a finite bound, or a row under UNCERTAINTY SUBJECT TO"
              .formatted(columns.name(universal[k]), direction > 0 ? "above" : "below"));
    }
    return status == Status.OPTIMAL ? lp.value(k) : null;
  }

  private static boolean canBind(SetRow row, Cell box) {
    Rational slack = row.greatestSlack(box);
    for (int e = 0; e < row.coordinates.length; e++) {
      slack = slack.subtract(row.step(e, box));
    }
    return slack.signum() < 0;
  }

  private static SetRow withoutFixed(SetRow row, Cell box) {
    int[] free =
        IntStream.range(0, row.coordinates.length)
            .filter(e -> !box.isFixed(row.coordinates[e]))
            .toArray();
    return new SetRow(
        Arrays.stream(free).map(e -> row.coordinates[e]).toArray(),
        Arrays.stream(free).mapToObj(e -> row.coefficients[e]).toArray(Rational[]::new),
        row.slackAt(k -> box.isFixed(k) ? box.lower(k) : Rational.ZERO),
        row.origin);
  }

  private List<SetPart> parts(List<SetRow> rows, Cell box) {
    Partition tiedTogether = Partition.ofFirst(universal.length);
    for (SetRow row : rows) {
      for (int k : row.coordinates) {
        tiedTogether.join(row.coordinates[0], k);
      }
    }
    Map<Integer, List<Integer>> members = new LinkedHashMap<>();
    Map<Integer, List<SetRow>> rowsOf = new LinkedHashMap<>();
    for (int k = 0; k < universal.length; k++) {
      members.computeIfAbsent(tiedTogether.leaderOf(k), any -> new ArrayList<>()).add(k);
      rowsOf.computeIfAbsent(tiedTogether.leaderOf(k), any -> new ArrayList<>());
    }
    for (SetRow row : rows) {
      Objects.requireNonNull(rowsOf.get(tiedTogether.leaderOf(row.coordinates[0]))).add(row);
    }
    List<SetPart> parts = new ArrayList<>();
    members.forEach(
        (leader, tied) ->
            parts.add(
                new SetPart(
                    tied.stream().mapToInt(Integer::intValue).toArray(),
                    Objects.requireNonNull(rowsOf.get(leader)),
                    box,
                    integer)));
    return parts;
  }
}
