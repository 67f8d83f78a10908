package org.orthant.cli.solve;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Map;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.model.Result;

/**
 * Writes a result as text: status and objective first, then sections of names and values. Lines
 * that are not values start with {@code #}, so the first section reads as a plain solution file.
 */
final class SolutionWriter {
  private static final int VERSION = 1;

  private SolutionWriter() {}

  /** Writes the file atomically. */
  static void write(Result result, Path file) {
    AtomicFile.writeText(
        file,
        out -> {
          out.write("# status " + Json.word(result.status()) + "\n");
          if (result.objective().isPresent()) {
            out.write("# objective " + result.objective().getAsDouble() + "\n");
          }
          if (result.bound().isPresent()) {
            out.write("# bound " + result.bound().getAsDouble() + "\n");
          }
          if (result.exact().isPresent()) {
            out.write("# exact " + result.exact().get() + "\n");
          }
          out.write("# orthant-solution " + VERSION + "\n");
          section(out, "values", result.values());
          section(out, "exact values", result.exactValues());
          section(out, "play", result.play());
          section(out, "duals", result.duals());
          section(out, "reduced costs", result.reducedCosts());
          section(out, "ray", result.ray());
        });
  }

  private static void section(Writer out, String title, Map<String, ? extends Number> values)
      throws IOException {
    if (!values.isEmpty()) {
      out.write("# " + title + "\n");
    }
    for (Map.Entry<String, ? extends Number> entry : values.entrySet()) {
      out.write(entry.getKey() + " " + entry.getValue() + "\n");
    }
  }
}
