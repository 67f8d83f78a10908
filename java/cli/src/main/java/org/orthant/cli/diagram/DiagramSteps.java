package org.orthant.cli.diagram;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.orthant.run.InputException;
import org.orthant.xadd.Diagram;
import org.orthant.xadd.Diagrams;
import picocli.CommandLine.Option;

/** The options of {@code diagram} that change the diagram, in the order in which they apply. */
final class DiagramSteps {
  @Option(names = "--plus", paramLabel = "FILE", description = "Add another diagram.")
  List<Path> plus = new ArrayList<>();

  @Option(names = "--minus", paramLabel = "FILE", description = "Subtract another diagram.")
  List<Path> minus = new ArrayList<>();

  @Option(names = "--times", paramLabel = "FILE", description = "Multiply by another diagram.")
  List<Path> times = new ArrayList<>();

  @Option(names = "--casemin", paramLabel = "FILE", description = "Take the smaller of the two.")
  List<Path> caseMin = new ArrayList<>();

  @Option(names = "--casemax", paramLabel = "FILE", description = "Take the larger of the two.")
  List<Path> caseMax = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "NAME=FORMULA",
      description = "Substitute a formula or a tree, or 0 or 1 for a boolean; @FILE reads one.")
  Map<String, String> replacements = new LinkedHashMap<>();

  @Option(
      names = "--where",
      paramLabel = "COMPARISON",
      description = "Elsewhere be infinity, or minus infinity when maximising.")
  List<String> conditions = new ArrayList<>();

  @Option(names = "--derivative", paramLabel = "NAME", split = ",", description = "Differentiate.")
  List<String> derivatives = new ArrayList<>();

  @Option(
      names = "--integrate",
      paramLabel = "NAME[=FROM:TO]",
      split = ",",
      description = "Integrate over a variable.")
  List<String> integrals = new ArrayList<>();

  @Option(names = "--sum-out", paramLabel = "NAME", split = ",", description = "Sum over booleans.")
  List<String> sums = new ArrayList<>();

  Diagram apply(Diagram start, boolean maximising) {
    Diagram diagram = combine(start, plus, Diagram::plus);
    diagram = combine(diagram, minus, Diagram::minus);
    diagram = combine(diagram, times, Diagram::times);
    diagram = combine(diagram, caseMin, Diagram::min);
    diagram = combine(diagram, caseMax, Diagram::max);
    Diagrams family = start.family();
    if (!replacements.isEmpty()) {
      Map<String, Diagram> values = new LinkedHashMap<>();
      replacements.forEach(
          (name, text) ->
              values.put(
                  name,
                  text.startsWith("@")
                      ? family.read(Path.of(text.substring(1)))
                      : family.parse(text)));
      diagram = diagram.substitute(values);
    }
    Diagram outside = family.constant((maximising ? -1 : 1) * Double.POSITIVE_INFINITY);
    for (String condition : conditions) {
      diagram = family.parse(condition).choose(diagram, outside);
    }
    for (String name : derivatives) {
      diagram = diagram.derivative(name);
    }
    for (String integral : integrals) {
      diagram = integrate(diagram, integral);
    }
    for (String name : sums) {
      diagram = diagram.sumOut(name);
    }
    return diagram;
  }

  private static Diagram combine(
      Diagram start, List<Path> files, BinaryOperator<Diagram> operation) {
    return files.stream().map(start.family()::read).reduce(start, operation);
  }

  private static Diagram integrate(Diagram diagram, String text) {
    String[] parts = text.split("[=:]", -1);
    if (parts.length == 1) {
      return diagram.integrate(text);
    }
    if (parts.length != 3) {
      throw new InputException("--integrate takes NAME or NAME=FROM:TO, not '" + text + "'");
    }
    Diagrams family = diagram.family();
    return diagram.integrate(parts[0], family.parse(parts[1]), family.parse(parts[2]));
  }
}
