package org.orthant.internal.quantified;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.orthant.model.Model;
import org.orthant.model.Rows;

/** Hands out names that no column or row of a model has. */
final class Names {
  private final Set<String> taken = new HashSet<>();

  Names(Model model) {
    IntStream.range(0, model.columns().count()).forEach(j -> taken.add(model.columns().name(j)));
    for (Rows rows : new Rows[] {model.rows(), model.universalRows()}) {
      IntStream.range(0, rows.count()).forEach(i -> taken.add(rows.name(i)));
    }
  }

  String fresh(String wanted) {
    String name = wanted;
    for (int k = 2; !taken.add(name); k++) {
      name = wanted + "_" + k;
    }
    return name;
  }
}
