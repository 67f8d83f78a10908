package org.orthant.internal.format;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.orthant.internal.format.text.TextSource;
import org.orthant.model.Model;

/**
 * Reads the values of a solution file: lines of a name and a number, among comments that start with
 * {@code #}. Reading ends at the heading of any section that {@code solve} writes after the values.
 */
final class SolutionValues {
  private static final Set<String> SECTIONS =
      Set.of("# exact values", "# play", "# duals", "# reduced costs", "# ray");

  private SolutionValues() {}

  /** Returns the values by name. Each name must be that of a variable of the model. */
  static Map<String, Double> read(Path file, Model model) {
    Map<String, Double> values = new LinkedHashMap<>();
    try (TextSource source = TextSource.open(file)) {
      while (source.nextLine()) {
        int fields = source.split();
        if (fields == 0) {
          continue;
        }
        String name = source.field(0);
        boolean known = model.columns().indexOf(name) >= 0;
        if (name.startsWith("#") && !known) {
          if (SECTIONS.contains(source.line().strip())) {
            break;
          }
        } else if (fields != 2) {
          throw source.error("expected a name and a value");
        } else if (!known) {
          throw source.errorAtField(0, TextSource.quote(name) + " is not a variable of the model");
        } else if (values.put(name, source.rational(1).doubleValue()) != null) {
          throw source.errorAtField(0, TextSource.quote(name) + " has a second value");
        }
      }
    }
    return values;
  }
}
