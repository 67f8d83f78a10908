package org.orthant.internal.qlp.adaptive;

import static org.orthant.internal.qlp.form.QlpTuning.TUNING;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.stage.Cut;
import org.orthant.internal.qlp.stage.SearchStalled;
import org.orthant.internal.qlp.stage.SharedState;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.internal.qlp.state.Attempt;
import org.orthant.internal.qlp.state.Bracket;
import org.orthant.internal.qlp.state.Checkpoint;
import org.orthant.internal.run.Run;
import org.orthant.run.LimitException;

/**
 * The method {@code auto} over scenarios. The {@link PolicySearch} bounds the value from above, and
 * the equivalent of a few bad scenarios bounds it from below. Where these do not meet, the lower
 * bound's first move is put to the test: either it achieves that bound, or the {@link
 * NullWindowSearch} refutes it with scenarios that join the equivalent.
 */
public final class ScenarioGeneration implements AutoCloseable {

  private final SharedState shared;
  private final StagedProgram game;
  private final Bracket bracket;
  private final Checkpoint checkpoint;
  private StageLp root;
  private int rounds;

  private ScenarioGeneration(SharedState shared, Bracket bracket, Checkpoint checkpoint) {
    this.shared = shared;
    this.game = shared.game();
    this.bracket = bracket;
    this.checkpoint = checkpoint;
    root = checkpoint.root();
  }

  /** Solves the game, starting from the basis of some scenario unless that is empty. */
  public static void solve(
      SharedState shared, Bracket bracket, Checkpoint checkpoint, byte[] basis) {
    try (ScenarioGeneration generation = new ScenarioGeneration(shared, bracket, checkpoint)) {
      if (generation.root.isPath()) {
        generation.root.startFrom(basis);
      }
      generation.solve();
    }
  }

  private void solve() {
    if (!bracket.relax(root, "scenarios")) {
      return;
    }
    PolicySearch policies = new PolicySearch(game, bracket, shared.run());
    boolean searching = !root.cuts().isEmpty() || checkpoint.attempt() != null;
    if (!searching || !(bracket.plan() instanceof Plan.Affine)) {
      findFirstBounds(policies);
    }
    Frontier frontier = new Frontier(shared, policies.slopes(), bracket::pulse);
    Attempt resumed = checkpoint.attempt();
    while (!bracket.isClosed() && bracket.relax(root, "scenarios")) {
      checkpoint.offer(root, resumed);
      frontier.take(resumed == null ? propose() : resumed);
      resumed = null;
      Optional<Cut> cut = test(frontier);
      if (cut.isPresent()) {
        root = TreeGrowth.learn(game, root, cut.get());
      }
    }
    checkpoint.offer(root, null);
  }

  /** A plan comes first, then one bad scenario, and then the policies that cost more to find. */
  private void findFirstBounds(PolicySearch policies) {
    policies.tryStatic(root.isPath() ? root.basis() : new byte[0]);
    if (root.isPath() && !bracket.isClosed()) {
      CornerAscent.climb(root, bracket);
      checkpoint.offer(root, checkpoint.attempt());
    }
    if (bracket.isClosed()) {
      return;
    }
    if (policies.isSmall()) {
      takeHints(policies.solveWhole());
      return;
    }
    BitSet worst = root.tree().scenarios().get(0);
    double before = bracket.upper();
    within(TUNING.policyShare(), policies::lengthenMemory);
    if (bracket.upper() < before && !bracket.isClosed()) {
      // Degenerate duals can end the ascent early, and a good policy is worst at a bad corner.
      root.add(List.of(policies.dearestCorner()));
      root.settle();
      bracket.relax(root, "scenarios");
    }
    within(TUNING.policyShare(), share -> policies.descend(worst, share));
    within(TUNING.ascentShare(), share -> gatherReplies(worst, share));
    within(TUNING.policyShare(), policies::generate);
  }

  /**
   * A step that overruns its share of the time left is given up, so that the later ones get a turn.
   */
  private void within(double shareOfTime, Consumer<Run> step) {
    if (bracket.isClosed()) {
      return;
    }
    Run run = shared.run();
    try (Run share = run.child(run.options(), shareOfTime * run.secondsLeft())) {
      step.accept(share);
    } catch (LimitException overrun) {
      run.throwIfStopped();
    } catch (SearchStalled rounding) {
      // These steps only give the search a start.
    }
  }

  /**
   * Adds the replies that local search finds against each first move, while they raise the bound.
   */
  private void gatherReplies(BitSet worst, Run share) {
    SharedState limited = new SharedState(game, shared.equivalent(), shared.kernels(), share);
    try (ReplyAscent ascent = new ReplyAscent(limited, worst)) {
      for (int idle = 0; idle < TUNING.idleRounds() && !bracket.isClosed(); ) {
        double before = root.value();
        Optional<BitSet> reply =
            ascent.refute(root.move(root.tree().root()), before + bracket.gap(before));
        if (reply.isEmpty()) {
          return;
        }
        root.add(List.of(reply.get()));
        root.settle();
        bracket.relax(root, "replies");
        checkpoint.offer(root, null);
        double gap = Math.min(bracket.upper() - before, 1 + Math.abs(before));
        idle = bracket.lower() - before > TUNING.leastGain() * gap ? 0 : idle + 1;
      }
    }
  }

  /**
   * Adds only the weightiest: the search finds any other that matters for less than it would cost.
   */
  private void takeHints(List<Pattern> hints) {
    int most = Math.max(TUNING.fewestHints(), 1 + TUNING.hintRows() / game.rowsFrom(1).size());
    List<Pattern> taken = hints.subList(0, Math.min(hints.size(), most));
    root.add(Pattern.cover(taken, root.tree().scenarios()));
    root.settle();
  }

  /** After the first rounds a move may use up part of the gap, which lets policies cover more. */
  private Attempt propose() {
    NullWindowSearch.requireFits(game, shared.run().options().memoryLimit());
    double allowance =
        rounds < TUNING.exactRounds() ? 0 : TUNING.shareOfGap() * bracket.gap(root.value());
    double[] move = root.move(root.tree().root());
    return new Attempt(root.value() + allowance, move, List.of(Pattern.any()), List.of());
  }

  /** Returns the cut that refutes the frontier's first move, or else offers its plan. */
  private Optional<Cut> test(Frontier frontier) {
    Optional<Cut> cut = frontier.tryLikelyReplies(root);
    while (cut.isEmpty() && !frontier.isWon()) {
      rounds++;
      cut = frontier.advance();
      checkpoint.offer(root, cut.isEmpty() ? frontier.attempt() : null);
      bracket.report("search");
    }
    if (cut.isEmpty()) {
      bracket.offer(frontier.attempt().value(), frontier.plan(), "search");
    }
    return cut;
  }

  @Override
  public void close() {
    root.close();
  }
}
