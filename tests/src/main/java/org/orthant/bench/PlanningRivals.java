package org.orthant.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.orthant.Orthant;
import org.orthant.internal.qlp.robust.form.PolicyProgram;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.robust.form.Sight;
import org.orthant.internal.qlp.robust.form.TreeProgram;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.qlp.uncertainty.TooManyVertices;
import org.orthant.internal.qlp.uncertainty.UncertaintySet;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.run.Options;

/**
 * Sets each planning model beside the two things that a planner would do without Orthant: solve the
 * deterministic equivalent over all vertices, or settle for the best affine policy. Both programs
 * are written at no cost to them, and solved by {@code cbc}.
 */
final class PlanningRivals {
  /** No program is written with more rows and columns than this. */
  private static final long LARGEST_PROGRAM = 1_000_000;

  /** Orthant's own limit is this share of the process's, so that it has time to print its gap. */
  private static final double OWN_SHARE = 0.9;

  private final Sides sides;
  private final Path program;

  PlanningRivals(Sides sides, Path folder) {
    this.sides = sides;
    program = folder.resolve("rival.mps");
  }

  void print(List<Path> models) {
    System.out.printf(
        "%n| Model | Universal blocks; variables | Orthant | Equivalent | Best affine policy |%n");
    System.out.println("|---|---|---|---|---|");
    models.forEach(this::printRow);
  }

  private void printRow(Path file) {
    Model model = Orthant.read(file);
    String limit = "--time-limit=" + OWN_SHARE * sides.limit();
    Outcome ours = sides.orthant(List.of("solve", file.toString(), "--json", limit));
    double gap = Math.abs(ours.figure("bound") / ours.figure("objective") - 1);
    try (Run run = Run.start(Options.defaults())) {
      RobustGame game = RobustGame.of(model, Objects.requireNonNull(UncertaintySet.of(model, run)));
      System.out.printf(
          "| %s | %d; %d | %s | %s | %s |%n",
          file.getFileName(),
          game.horizon(),
          game.set().size(),
          ours.finished() ? seconds(ours) : "gap " + percent(gap),
          rival(equivalent(game, run), ours),
          rival(affinePolicy(game, run), ours));
    }
  }

  private String rival(Optional<Model> written, Outcome ours) {
    Optional<Function<Path, Outcome>> cbc = sides.program("cbc", file -> file, "-solve").runner();
    if (written.isEmpty() || cbc.isEmpty()) {
      return cbc.isEmpty() ? "peer absent" : "too large";
    }
    Orthant.write(written.get(), program);
    Outcome theirs = cbc.get().apply(program);
    if (!theirs.finished() || Double.isNaN(theirs.optimum())) {
      return theirs.finished() || theirs.failed() ? "no optimum" : "stopped";
    }
    double difference = Math.abs(theirs.optimum() / ours.optimum() - 1);
    return seconds(theirs)
        + (difference > Table.AGREEMENT ? ", off by " + percent(difference) : "");
  }

  /** Where vertices are not enough for the game, the equivalent's optimum is only a bound. */
  private static Optional<Model> equivalent(RobustGame game, Run run) {
    long copies = LARGEST_PROGRAM / (game.columnCount() + game.rows().size());
    try (TreeProgram tree = new TreeProgram(game, false)) {
      for (Scenario vertex : game.set().vertices((int) copies, run)) {
        tree.add(vertex);
      }
      return Optional.of(tree.toModel());
    } catch (TooManyVertices e) {
      return Optional.empty();
    }
  }

  private static Optional<Model> affinePolicy(RobustGame game, Run run) {
    if ((long) game.set().size() * (game.columnCount() + game.rows().size()) > LARGEST_PROGRAM) {
      return Optional.empty();
    }
    try (PolicyProgram policy =
        new PolicyProgram(
            game, List.of(game.set().box()), Sight.of(game, Long.MAX_VALUE), null, false, run)) {
      return Optional.of(policy.toModel());
    }
  }

  private static String seconds(Outcome outcome) {
    return Table.figure(outcome.seconds()) + " s";
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.2g%%", 100 * share);
  }
}
