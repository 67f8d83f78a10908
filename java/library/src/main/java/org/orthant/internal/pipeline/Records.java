package org.orthant.internal.pipeline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.ToIntFunction;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.pipeline.Field.Scope;
import org.orthant.internal.pivot.Edges;
import org.orthant.internal.pivot.StateSnapshot;
import org.orthant.label.Basis;
import org.orthant.label.Label;
import org.orthant.label.Pivot;
import org.orthant.label.PivotState;
import org.orthant.model.Model;

/** Turns labels into records. No record holds a time, so equal labels give equal records. */
final class Records {
  private static final List<Field> RULES =
      List.of(Field.DANTZIG, Field.BLAND, Field.STEEPEST, Field.GREATEST, Field.DEVEX);

  private Records() {}

  /** Returns the model's record and then its states', or only some of them if cancelled. */
  static List<LabelRecord> of(String name, Model model, Label label, BooleanSupplier cancelled) {
    List<LabelRecord> records = new ArrayList<>(List.of(model(name, model, label)));
    for (int step = 0; step < label.length() && !cancelled.getAsBoolean(); step++) {
      records.add(state(name, label, step));
    }
    return records;
  }

  static LabelRecord error(String name, String message) {
    LabelRecord record = new LabelRecord(Scope.MODEL, name, "error");
    record.put(Field.VERSION, Field.SCHEMA_VERSION);
    record.put(Field.MESSAGE, message);
    return record;
  }

  private static LabelRecord model(String name, Model model, Label label) {
    LabelRecord record = new LabelRecord(Scope.MODEL, name, Json.word(label.status()));
    record.put(Field.VERSION, Field.SCHEMA_VERSION);
    record.put(Field.SENSE, Json.word(model.sense()));
    record.put(Field.ROWS, model.rows().count());
    record.put(Field.COLUMNS, model.columns().count());
    label.objective().ifPresent(objective -> record.put(Field.OBJECTIVE, objective));
    label.start().ifPresent(start -> record.put(Field.START_BASIC, ints(start.basic())));
    label.start().ifPresent(start -> record.put(Field.START_AT_UPPER, ints(start.atUpper())));
    record.put(Field.SIMPLEX, Json.word(label.simplex()));
    record.put(Field.PHASE_ONE_LENGTH, label.phaseOneLength());
    label.end().ifPresent(end -> record.put(Field.END_BASIC, ints(end.basic())));
    label.end().ifPresent(end -> record.put(Field.END_AT_UPPER, ints(end.atUpper())));
    if (!label.paths().isEmpty()) {
      addPaths(record, label);
      record.put(Field.EDGE_ROWS, Edges.rows(model.rows()));
      record.put(Field.EDGE_COLUMNS, Edges.columns(model.rows()));
      record.put(Field.EDGE_VALUES, Edges.values(model.rows()));
    }
    return record;
  }

  private static void addPaths(LabelRecord record, Label label) {
    List<Pivot> pivots = label.paths().stream().flatMap(List::stream).toList();
    record.put(Field.LENGTH, label.length());
    record.put(Field.LOWER_BOUND, label.lowerBound());
    record.put(Field.PATH_ENTERING, ints(pivots, Pivot::entering));
    record.put(Field.PATH_LEAVING, ints(pivots, Pivot::leaving));
    label.pathCount().ifPresent(count -> record.put(Field.PATH_COUNT, count.toString()));
    for (Field rule : RULES) {
      Label.Trace trace = label.rules().get(rule.key());
      if (trace != null) {
        trace.length().ifPresent(length -> record.put(rule, length));
      }
    }
  }

  private static LabelRecord state(String name, Label label, int index) {
    Label.Step step = label.states().get(index);
    PivotState state = step.state();
    Basis basis = state.basis();
    List<Pivot> candidates = state.candidates();
    assert candidates.contains(step.chosen()) : "the path takes a pivot that is no candidate";
    LabelRecord record = new LabelRecord(Scope.STATE, name, Json.word(label.status()));
    record.put(Field.OBJECTIVE, state.objective());
    record.put(Field.STEP, index);
    record.put(Field.REMAINING, label.length() - index);
    record.put(Field.BASIC, ints(basis.basic()));
    record.put(Field.AT_UPPER, ints(basis.atUpper()));
    record.put(Field.COLUMN_FEATURES, state.columnFeatures());
    record.put(Field.ROW_FEATURES, state.rowFeatures());
    record.put(Field.CANDIDATE_ENTERING, ints(candidates, Pivot::entering));
    record.put(Field.CANDIDATE_LEAVING, ints(candidates, Pivot::leaving));
    record.put(Field.CANDIDATE_FEATURES, state.candidateFeatures());
    record.put(Field.CHOSEN, place(candidates, step.chosen()));
    record.put(Field.OPTIMAL, ints(step.optimal(), pivot -> place(candidates, pivot)));
    record.put(Field.COMPLETE, step.complete());
    record.put(Field.CANDIDATE_LOWER, step.candidateLower());
    record.put(Field.CANDIDATE_UPPER, step.candidateUpper());
    return record;
  }

  private static int place(List<Pivot> candidates, Pivot pivot) {
    return Collections.binarySearch(candidates, pivot, StateSnapshot.ORDER);
  }

  private static int[] ints(List<Integer> values) {
    return ints(values, Integer::intValue);
  }

  private static <T> int[] ints(List<T> items, ToIntFunction<T> value) {
    int[] ints = new int[items.size()];
    for (int k = 0; k < ints.length; k++) {
      ints[k] = value.applyAsInt(items.get(k));
    }
    return ints;
  }
}
