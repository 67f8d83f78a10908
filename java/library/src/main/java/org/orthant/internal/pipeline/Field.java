package org.orthant.internal.pipeline;

import java.util.Arrays;
import java.util.List;
import org.orthant.internal.format.json.Json;
import org.orthant.label.PivotState;

/**
 * The schema of label sets in every format, as docs/label-sets.md describes it. New fields go at
 * the end, with a new {@link #SCHEMA_VERSION}. A set that was begun in an older version is finished
 * in it.
 */
public enum Field {
  RECORD(Type.TEXT, Scope.BOTH),
  MODEL(Type.TEXT, Scope.BOTH),
  STATUS(Type.TEXT, Scope.BOTH),
  OBJECTIVE(Type.DOUBLE, Scope.BOTH),

  VERSION(Type.INT, Scope.MODEL),
  MESSAGE(Type.TEXT, Scope.MODEL),
  SENSE(Type.TEXT, Scope.MODEL),
  ROWS(Type.INT, Scope.MODEL),
  COLUMNS(Type.INT, Scope.MODEL),
  LENGTH(Type.INT, Scope.MODEL),
  LOWER_BOUND(Type.INT, Scope.MODEL),
  START_BASIC(Type.INTS, Scope.MODEL),
  START_AT_UPPER(Type.INTS, Scope.MODEL),
  PATH_ENTERING(Type.INTS, Scope.MODEL),
  PATH_LEAVING(Type.INTS, Scope.MODEL),
  PATH_COUNT(Type.TEXT, Scope.MODEL),
  DANTZIG(Type.INT, Scope.MODEL),
  BLAND(Type.INT, Scope.MODEL),
  STEEPEST(Type.INT, Scope.MODEL),
  GREATEST(Type.INT, Scope.MODEL),
  DEVEX(Type.INT, Scope.MODEL),
  EDGE_ROWS(Type.INTS, Scope.MODEL),
  EDGE_COLUMNS(Type.INTS, Scope.MODEL),
  EDGE_VALUES(Type.FLOATS, Scope.MODEL),

  STEP(Type.INT, Scope.STATE),
  REMAINING(Type.INT, Scope.STATE),
  BASIC(Type.INTS, Scope.STATE),
  AT_UPPER(Type.INTS, Scope.STATE),
  COLUMN_FEATURES(Type.FLOATS, Scope.STATE),
  ROW_FEATURES(Type.FLOATS, Scope.STATE),
  CANDIDATE_ENTERING(Type.INTS, Scope.STATE),
  CANDIDATE_LEAVING(Type.INTS, Scope.STATE),
  CANDIDATE_FEATURES(Type.FLOATS, Scope.STATE),
  CHOSEN(Type.INT, Scope.STATE),
  OPTIMAL(Type.INTS, Scope.STATE),
  COMPLETE(Type.BOOLEAN, Scope.STATE),

  SIMPLEX(Type.TEXT, Scope.MODEL, 2),
  PHASE_ONE_LENGTH(Type.INT, Scope.MODEL, 2),
  END_BASIC(Type.INTS, Scope.MODEL, 2),
  END_AT_UPPER(Type.INTS, Scope.MODEL, 2),
  CANDIDATE_LOWER(Type.INTS, Scope.STATE, 2),
  CANDIDATE_UPPER(Type.INTS, Scope.STATE, 2);

  public static final int SCHEMA_VERSION = 2;

  /** Values are a String, Boolean, Integer, Double, int[] or float[]. */
  public enum Type {
    TEXT,
    BOOLEAN,
    INT,
    DOUBLE,
    INTS,
    FLOATS;

    public boolean isList() {
      return this == INTS || this == FLOATS;
    }
  }

  /** The records that have a field. */
  enum Scope {
    MODEL,
    STATE,
    BOTH;

    String key() {
      return Json.word(this);
    }

    List<Field> fields(int version) {
      return all(version).stream().filter(f -> f.scope == this || f.scope == BOTH).toList();
    }
  }

  private final Type type;
  private final Scope scope;
  private final int since;
  private final String key = Json.word(this);

  Field(Type type, Scope scope) {
    this(type, scope, 1);
  }

  Field(Type type, Scope scope, int since) {
    this.type = type;
    this.scope = scope;
    this.since = since;
  }

  /** Returns the fields of a version of the schema. */
  public static List<Field> all(int version) {
    return Arrays.stream(values()).filter(field -> field.since <= version).toList();
  }

  public Type type() {
    return type;
  }

  /** Returns the name in files. */
  public String key() {
    return key;
  }

  /** Returns how many values of a list describe one item. */
  int width() {
    return switch (this) {
      case COLUMN_FEATURES, ROW_FEATURES -> PivotState.VARIABLE_FEATURES.size();
      case CANDIDATE_FEATURES -> PivotState.CANDIDATE_FEATURES.size();
      default -> 1;
    };
  }
}
