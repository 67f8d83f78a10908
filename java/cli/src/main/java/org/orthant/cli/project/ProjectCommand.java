package org.orthant.cli.project;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.Orthant;
import org.orthant.cli.common.Interrupt;
import org.orthant.cli.common.ModelOutput;
import org.orthant.cli.common.ReportOption;
import org.orthant.cli.common.RunOptions;
import org.orthant.cli.common.SizeLimitOption;
import org.orthant.cli.common.Subcommand;
import org.orthant.cli.report.ProjectionPage;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.format.ModelFormat;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.text.TextSource;
import org.orthant.model.Generators;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Project a polyhedron in exact arithmetic, or find the winning first moves of a QLP.",
      "Without --keep or --eliminate it follows an .ine file's project line, or keeps a game's first block."
    },
    sortOptions = false,
    footer = {
      "%nMethods besides auto: elimination (Fourier-Motzkin), hull (for few dimensions).",
      "%nExample:%n  orthant project examples/octahedron.ine --keep x1,x2 --out square.ine"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class ProjectCommand extends Subcommand {
  /** The most indices, with commas between them, that one name may have. */
  private static final int MOST_PARTS = 16;

  private static final Duration LEAST_TIME = Duration.ofNanos(1);

  @Parameters(paramLabel = "MODEL", description = "The model file, or - for standard input.")
  String file;

  @Option(
      names = "--keep",
      paramLabel = "NAMES",
      description = "The variables that remain, with commas between.")
  @Nullable List<String> keep;

  @Option(names = "--eliminate", paramLabel = "NAMES", description = "The variables that go.")
  @Nullable List<String> eliminate;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write the rows as .ine, .lp or .mps, or the vertices as .ext.")
  @Nullable Path output;

  @Option(
      names = "--vertices",
      description = "Give the vertices, rays and lines: the V-representation.")
  boolean vertices;

  @Option(names = "--explain", description = "Print each step of the elimination.")
  boolean explain;

  @Mixin RunOptions run;

  @Mixin SizeLimitOption size;

  @Mixin ReportOption report;

  private @Nullable List<String> keptByFile;

  @Override
  public Integer call() {
    if (keep != null && eliminate != null) {
      throw new InputException("give --keep or --eliminate, not both");
    }
    if (run.json && Path.of("-").equals(output)) {
      throw new InputException("--json and --out - both need standard output");
    }
    if (output != null) {
      prepare(output);
    }
    report.prepare();
    Options options = size.addTo(run.toOptions(err())).withExplanation(explain);
    Model model;
    try (TextSource in = TextSource.open(Path.of(file))) {
      in.stopWhen(options.cancellation());
      model = ModelFiles.read(in, options.listener(), names -> keptByFile = names);
    }
    Interrupt.awaitResult();
    long start = System.nanoTime();
    try {
      Model projection = project(model, options);
      Options rest = withTimeLeft(options, start);
      show(projection, vertices ? Orthant.generators(projection, rest) : null, start);
      return ANSWERED;
    } catch (LimitException limit) {
      if (run.json) {
        String message = String.valueOf(limit.getMessage());
        out()
            .println(
                Json.toText(Json.object("model", file, "status", "limit", "message", message)));
      }
      throw limit;
    }
  }

  private void prepare(Path path) {
    ModelFormat format = ModelOutput.prepare(path, null);
    if (vertices && format != ModelFormat.INE && !path.equals(Path.of("-"))) {
      throw new InputException(path + ": this format holds rows; write vertices as .ext or .ine");
    }
    vertices |= ModelFiles.isForGenerators(path);
  }

  /** A limit must be positive, and the least one ends the next step at once. */
  private static Options withTimeLeft(Options options, long start) {
    return options
        .timeLimit()
        .map(limit -> limit.minusNanos(System.nanoTime() - start))
        .map(left -> options.withTimeLimit(left.compareTo(LEAST_TIME) < 0 ? LEAST_TIME : left))
        .orElse(options);
  }

  private Model project(Model model, Options options) {
    try {
      return Orthant.project(model, kept(model), options);
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }

  private void show(Model projection, @Nullable Generators generators, long start) {
    double seconds = (System.nanoTime() - start) * 1e-9;
    if (output != null && generators != null) {
      ModelFiles.write(generators, projection, output);
    } else if (output != null) {
      ModelOutput.prepare(output, null).write(projection, output);
    }
    if (run.json) {
      Map<String, Object> json = Json.object("model", file);
      json.putAll(ProjectionText.json(projection));
      if (generators != null) {
        json.putAll(ProjectionText.json(generators));
      }
      json.put("stats", Json.object("seconds", seconds));
      out().println(Json.toText(json));
    } else if (!Path.of("-").equals(output)) {
      out().println(file + ": " + ProjectionText.summary(projection, generators));
      if (output == null) {
        (generators == null ? ProjectionText.rows(projection) : ProjectionText.rows(generators))
            .forEach(out()::println);
      }
    }
    report.write(() -> ProjectionPage.of(file, projection, ProjectionText.rows(projection)));
  }

  private List<String> kept(Model model) {
    if (keep != null) {
      return names(keep, model);
    }
    if (eliminate == null && keptByFile != null) {
      return keptByFile;
    }
    if (eliminate == null && !model.isQuantified() && !vertices) {
      throw new InputException("say which variables remain, with --keep or --eliminate");
    }
    Set<String> gone = new HashSet<>(eliminate == null ? List.of() : names(eliminate, model));
    return IntStream.range(0, model.blocks().isEmpty() ? 0 : model.blocks().get(0).end())
        .mapToObj(model.columns()::name)
        .filter(name -> !gone.contains(name) && !ModelFiles.isGeneratorWeight(name))
        .toList();
  }

  /** Splits at commas, but takes the longest name that fits, so that {@code x(1,2)} stays whole. */
  private static List<String> names(List<String> arguments, Model model) {
    List<String> names = new ArrayList<>();
    for (String argument : arguments) {
      List<String> parts = argument.isEmpty() ? List.of() : List.of(argument.split(",", -1));
      for (int first = 0; first < parts.size(); ) {
        int end = Math.min(parts.size(), first + MOST_PARTS);
        while (end > first && model.columns().indexOf(joined(parts, first, end)) < 0) {
          end--;
        }
        if (end == first) {
          throw new InputException(
              "there is no variable named " + TextSource.quote(parts.get(first)));
        }
        names.add(joined(parts, first, end));
        first = end;
      }
    }
    return names;
  }

  private static String joined(List<String> parts, int first, int end) {
    return String.join(",", parts.subList(first, end)).strip();
  }
}
