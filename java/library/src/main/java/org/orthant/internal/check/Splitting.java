package org.orthant.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.RowsBuilder;
import org.orthant.number.Rational;

/**
 * Verifies that the parts which a certificate names share no row and leave out no column. Each is
 * then a game of its own, and the whole game's value is the sum of theirs.
 */
final class Splitting {
  private final int[] partOf;
  private final int[] placeOf;
  private final List<IndexedBuilder> builders = new ArrayList<>();

  private Splitting(int size) {
    partOf = new int[size];
    placeOf = new int[size];
    Arrays.fill(partOf, -1);
  }

  /** Returns the parts as models without a constant. An empty row goes with the first. */
  static List<Model> parts(Model whole, List<JsonValue> parts) {
    if (!Checker.isLinearGame(whole) || parts.isEmpty()) {
      throw new Rejection("parts prove nothing for a model of this kind");
    }
    Columns columns = whole.columns();
    Splitting splitting = new Splitting(columns.count());
    parts.forEach(part -> splitting.addPart(whole, part.get("columns")));
    for (int j = 0; j < columns.count(); j++) {
      if (splitting.partOf[j] < 0) {
        throw new Rejection(columns.name(j) + " is in no part");
      }
    }
    splitting.share(whole.rows(), IndexedBuilder::rows);
    splitting.share(whole.universalRows(), IndexedBuilder::universalRows);
    return splitting.builders.stream().map(IndexedBuilder::build).toList();
  }

  /** Returns whether the bounds alone show that the adversary has a legal play in a part. */
  static boolean hasPlainPlay(Model part) {
    Columns columns = part.columns();
    return part.universalRows().count() == 0
        && IntStream.range(0, columns.count())
            .filter(columns::isUniversal)
            .allMatch(
                j -> {
                  Rational value = Ends.of(columns, j).nearest(Rational.ZERO);
                  return Stream.of(value, value.floor(), value.ceiling())
                      .anyMatch(move -> Adversary.allows(columns, j, move));
                });
  }

  private void addPart(Model whole, JsonValue members) {
    IndexedBuilder builder = new IndexedBuilder(whole.name());
    builder.setQuantified();
    builder.setSense(whole.sense());
    int last = -1;
    for (JsonValue member : members.asList()) {
      int j = member.asInt(0, partOf.length - 1);
      if (j <= last || partOf[j] >= 0) {
        throw member.error("the columns of a part ascend, and are in no other part");
      }
      partOf[j] = builders.size();
      placeOf[j] = builder.addColumn(whole.columns(), j);
      last = j;
    }
    builders.add(builder);
  }

  private void share(Rows rows, Function<IndexedBuilder, RowsBuilder> system) {
    for (int i = 0; i < rows.count(); i++) {
      int part = rows.start(i) == rows.end(i) ? 0 : partOf[rows.column(rows.start(i))];
      RowsBuilder own = system.apply(builders.get(part));
      int row = own.add(rows.name(i), rows.lower().number(i), rows.upper().number(i));
      for (int k = rows.start(i); k < rows.end(i); k++) {
        if (partOf[rows.column(k)] != part) {
          throw new Rejection("row " + rows.name(i) + " joins two parts");
        }
        own.addEntry(row, placeOf[rows.column(k)], rows.coefficients().number(k));
      }
    }
  }
}
