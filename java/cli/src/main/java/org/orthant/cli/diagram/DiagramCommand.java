package org.orthant.cli.diagram;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.Orthant;
import org.orthant.cli.common.ReportOption;
import org.orthant.cli.common.RunOptions;
import org.orthant.cli.common.SizeLimitOption;
import org.orthant.cli.common.Subcommand;
import org.orthant.cli.report.DiagramPage;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;
import org.orthant.xadd.Diagram;
import org.orthant.xadd.Diagrams;
import org.orthant.xadd.Dialect;
import org.orthant.xadd.Optimum;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Applies the case calculus to a diagram in a file, and writes or queries the result. */
@Command(
    name = "diagram",
    description = {
      "Evaluate, minimise out, integrate, draw and export an XADD.",
      "Operations apply in the order of this list."
    },
    sortOptions = false,
    footer = "%nExample:%n  orthant diagram examples/newsvendor.xadd --maximize order --arguments")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class DiagramCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      description = "A diagram, or a bilinear program, of which one side is then eliminated.")
  Path file;

  @Mixin DiagramSteps steps;

  @Option(names = "--minimize", paramLabel = "NAME", split = ",", description = "Minimise out.")
  List<String> minimized = new ArrayList<>();

  @Option(names = "--maximize", paramLabel = "NAME", split = ",", description = "Maximise out.")
  List<String> maximized = new ArrayList<>();

  @Option(names = "--arguments", description = "Also give the argmin and argmax of those.")
  boolean withArguments;

  @Option(names = "--prune", description = "Remove infeasible paths and redundant tests.")
  boolean prune;

  @Option(names = "--at", paramLabel = "NAME=VALUE,...", description = "Give the value at a point.")
  List<String> points = new ArrayList<>();

  @Option(names = "--minimum", description = "Give the least value, and a point that has it.")
  boolean minimum;

  @Option(names = "--maximum", description = "Give the greatest value, and a point that has it.")
  boolean maximum;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write the diagram here. Without it or a query, it is printed.")
  @Nullable Path target;

  @Option(
      names = "--dialect",
      paramLabel = "NAME",
      description = "java (default), xaddpy, dag, or graphviz (default for .dot and .gv).")
  @Nullable Dialect dialect;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "Take this one of a file's diagrams.")
  @Nullable String chosen;

  @Mixin RunOptions runOptions;

  @Mixin SizeLimitOption size;

  @Mixin ReportOption pictures;

  /** What is reported, as JSON and as text. */
  private final Map<String, Object> fields = new LinkedHashMap<>();

  private final StringBuilder text = new StringBuilder();

  @Override
  public Integer call() {
    if (target != null) {
      AtomicFile.requireWritable(target);
    }
    pictures.prepare();
    try (Run run = Run.start(size.addTo(runOptions.toOptions(err())))) {
      try {
        Map<String, Diagram> diagrams = read(run);
        if (diagrams.size() == 1) {
          Diagram diagram = transform(diagrams.values().iterator().next());
          report(diagram, "");
          pictures.write(() -> DiagramPage.of(file.toString(), diagram));
        } else {
          reportEach(diagrams);
        }
      } catch (LimitException e) {
        run.throwIfStopped(); // The diagrams know the time limit only as a cancellation.
        throw e;
      }
      fields.put("stats", Json.object("seconds", run.seconds()));
    }
    out().print(runOptions.json ? Json.toText(fields) + "\n" : text);
    out().flush();
    return ANSWERED;
  }

  private Map<String, Diagram> read(Run run) {
    Options options = run.options().withCancellation(run::stopped);
    fields.put("model", file.toString());
    Map<String, Diagram> all =
        ModelFiles.holdsModel(file)
            ? Map.of("", Orthant.toDiagram(Orthant.read(file, options), options))
            : new Diagrams(options).readAll(file);
    if (chosen == null) {
      return all;
    }
    Diagram named = all.get(chosen);
    if (named == null) {
      throw new InputException(file + ": no diagram is named '" + chosen + "'");
    }
    return Map.of(chosen, named);
  }

  private void reportEach(Map<String, Diagram> diagrams) {
    if (target != null || pictures.isWanted()) {
      throw new InputException(
          file + ": there are several diagrams, " + diagrams.keySet() + "; pick one with --name");
    }
    Map<String, Object> byName = new LinkedHashMap<>();
    diagrams.forEach(
        (name, diagram) -> {
          fields.clear();
          boolean onlyValues = !points.isEmpty() && !minimum && !maximum && !withArguments;
          text.append(onlyValues ? "" : name + ":\n");
          report(transform(diagram), onlyValues ? name + " = " : "");
          byName.put(name, new LinkedHashMap<>(fields));
        });
    fields.clear();
    fields.putAll(Json.object("model", file.toString(), "diagrams", byName));
  }

  private Diagram transform(Diagram start) {
    Diagram diagram = steps.apply(start, minimized.isEmpty() && (maximum || !maximized.isEmpty()));
    Map<String, Diagram> arguments = new LinkedHashMap<>();
    if (!minimized.isEmpty()) {
      String[] names = minimized.toArray(String[]::new);
      arguments.putAll(withArguments ? diagram.argMin(names) : Map.of());
      diagram = diagram.minimize(names);
    }
    if (!maximized.isEmpty()) {
      String[] names = maximized.toArray(String[]::new);
      arguments.putAll(withArguments ? diagram.argMax(names) : Map.of());
      diagram = diagram.maximize(names);
    }
    diagram = prune ? diagram.prune() : diagram;
    write(diagram, arguments);
    return diagram;
  }

  private void write(Diagram diagram, Map<String, Diagram> arguments) {
    fields.put("nodes", diagram.size());
    fields.put("variables", List.copyOf(diagram.variables()));
    boolean drawing = target != null && target.toString().matches("(?i).*\\.(dot|gv)");
    Dialect written = dialect != null ? dialect : drawing ? Dialect.GRAPHVIZ : Dialect.JAVA;
    if (target != null) {
      diagram.write(target, written);
    } else if (points.isEmpty() && !minimum && !maximum) {
      String whole = diagram.toText(written);
      fields.put("diagram", whole);
      text.append(whole);
    }
    if (withArguments) {
      Map<String, Object> texts = new LinkedHashMap<>();
      arguments.forEach((name, argument) -> texts.put(name, argument.toText(written)));
      texts.forEach((name, argument) -> text.append(name).append(":\n").append(argument));
      fields.put("arguments", texts);
    }
  }

  private void report(Diagram diagram, String prefix) {
    List<Object> values = new ArrayList<>();
    for (String point : points) {
      Number value = diagram.evaluate(coordinates(point));
      values.add(number(value));
      text.append(prefix).append(value).append('\n');
    }
    if (!values.isEmpty()) {
      fields.put("values", values);
    }
    if (minimum) {
      report("minimum", diagram.minimum());
    }
    if (maximum) {
      report("maximum", diagram.maximum());
    }
  }

  private void report(String what, Optimum optimum) {
    Map<String, Object> point = new LinkedHashMap<>();
    optimum.point().forEach((name, value) -> point.put(name, value.doubleValue()));
    Map<String, Object> entry = number(optimum.value());
    entry.put("attained", optimum.attained());
    entry.put("point", point);
    fields.put(what, entry);
    boolean approached = !optimum.attained() && optimum.value() instanceof Rational;
    text.append(what + " " + optimum.value() + (approached ? ", approached at\n" : "\n"));
    optimum.point().forEach((name, value) -> text.append("  " + name + " = " + value + "\n"));
  }

  /** JSON has no infinity, so that shows in the exact text alone. */
  private static Map<String, Object> number(Number value) {
    return Json.object("value", value.doubleValue(), "exact", value.toString());
  }

  private static Map<String, Rational> coordinates(String point) {
    Map<String, Rational> coordinates = new LinkedHashMap<>();
    for (String pair : point.isBlank() ? new String[0] : point.split(",", -1)) {
      int equals = pair.lastIndexOf('=');
      try {
        String value = pair.substring(equals + 1).strip().replaceAll("[dD]", "e"); // As in 1.5D+01.
        coordinates.put(
            pair.substring(0, equals).strip(),
            Rational.parse(value.equals("true") ? "1" : value.equals("false") ? "0" : value));
      } catch (NumberFormatException | IndexOutOfBoundsException e) {
        throw new InputException("--at takes NAME=NUMBER,..., not '" + pair + "'", e);
      }
    }
    return coordinates;
  }
}
