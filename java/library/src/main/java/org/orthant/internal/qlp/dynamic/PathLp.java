package org.orthant.internal.qlp.dynamic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.qlp.dynamic.form.LinearForm;
import org.orthant.internal.qlp.dynamic.form.StageForm;
import org.orthant.internal.run.Run;

/** The LP of all stages against one known play of the adversary, with the states as columns. */
final class PathLp {
  private static final double TOLERANCE = 1e-9;

  private final LinearProgram program = new LinearProgram();
  private final List<StageForm> stages;
  private final int[] firstColumns;
  private final int[] firstRows;
  private double[] values = {};
  private double[] duals = {};
  private double objective;

  /** Takes the state that the first stage receives, and the adversary's move in each stage. */
  PathLp(List<StageForm> stages, double[] firstState, List<double[]> moves) {
    this.stages = stages;
    firstColumns = new int[stages.size() + 1];
    firstRows = new int[stages.size()];
    for (int t = 0; t < stages.size(); t++) {
      StageForm stage = stages.get(t);
      for (int v = 0; v < stage.variables(); v++) {
        if (v < stage.inputs() && (v >= stage.stateSize() || t == 0)) {
          double given =
              v < stage.stateSize() ? firstState[v] : moves.get(t)[v - stage.stateSize()];
          program.addColumn(given, given, stage.costs()[v]);
        } else {
          program.addColumn(stage.lower()[v], stage.upper()[v], stage.costs()[v]);
        }
      }
      firstColumns[t + 1] = program.columnCount();
    }
    for (int k = 0; k < stages.get(stages.size() - 1).nextSize(); k++) {
      program.addColumn(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
    }
    for (int t = 0; t < stages.size(); t++) {
      firstRows[t] = program.rowCount();
      for (StageForm.StageRow row : stages.get(t).rows()) {
        addEntries(row.form(), t);
        program.endRow(row.lower(), row.upper());
      }
      for (int k = 0; k < stages.get(t).nextSize(); k++) {
        addEntries(stages.get(t).next().get(k).form(), t);
        program.addEntry(stateColumn(t, k), -1);
        program.endRow(0, 0);
      }
    }
  }

  private void addEntries(LinearForm form, int stage) {
    for (int k = 0; k < form.variables().length; k++) {
      program.addEntry(firstColumns[stage] + form.variables()[k], form.coefficients()[k]);
    }
  }

  /** Returns the program, which may still gain rows and columns. */
  LinearProgram program() {
    return program;
  }

  /** Returns the column of one coordinate of the state after a stage. */
  int stateColumn(int stage, int coordinate) {
    return firstColumns[stage + 1] + coordinate;
  }

  LpStatus solve(Run run) {
    try (Clp clp = new Clp(program)) {
      clp.configure(TOLERANCE, TOLERANCE, true);
      LpStatus status = clp.solve(Clp.Algorithm.DUAL, run);
      if (status == LpStatus.OPTIMAL) {
        values = clp.values();
        duals = clp.duals();
        objective = clp.objective();
      }
      return status;
    }
  }

  double objective() {
    return objective;
  }

  /** Returns the state after each stage. */
  List<double[]> states() {
    List<double[]> states = new ArrayList<>();
    for (int t = 0; t < stages.size(); t++) {
      int end = stateColumn(t, stages.get(t).nextSize());
      states.add(Arrays.copyOfRange(values, stateColumn(t, 0), end));
    }
    return states;
  }

  /** Returns the duals of a stage's rows. */
  double[] duals(int stage) {
    int first = firstRows[stage];
    return Arrays.copyOfRange(duals, first, first + stages.get(stage).rows().size());
  }
}
