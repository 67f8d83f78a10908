package org.orthant.internal.qlp.adaptive;

import static org.orthant.internal.qlp.form.QlpTuning.TUNING;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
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

/**
 * The method {@code auto}. The best affine policy bounds the value from above, and the equivalent
 * of the scenarios that its duals name bounds it from below. Where these do not meet, the lower
 * bound's first move is put to the test: either it achieves that bound, or the {@link
 * NullWindowSearch} refutes it with scenarios that join the equivalent.
 */
public final class ScenarioGeneration implements AutoCloseable {
  /** What Java and CLP hold together for each entry of the affine LP. */
  private static final int ENTRY_BYTES = 150;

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

  public static void solve(SharedState shared, Bracket bracket, Checkpoint checkpoint) {
    try (ScenarioGeneration generation = new ScenarioGeneration(shared, bracket, checkpoint)) {
      generation.solve();
    }
  }

  private void solve() {
    if (!bracket.relax(root, "scenarios")) {
      return;
    }
    boolean searching = !root.cuts().isEmpty() || checkpoint.attempt() != null;
    Slopes slopes =
        searching && bracket.plan() instanceof Plan.Affine saved
            ? Slopes.of(game, saved.slopes())
            : findPolicy();
    Frontier frontier = new Frontier(shared, slopes, bracket::pulse);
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

  /** Offers a policy without slopes, which is quick to find, and then the best affine one. */
  private Slopes findPolicy() {
    BitSet all = game.universals(0, game.size());
    long memory = shared.run().options().memoryLimit();
    if (3L * Double.BYTES * all.cardinality() * game.rowsFrom(0).size() > memory) {
      throw SearchStalled.memory();
    }
    Slopes slopes = Slopes.none(game);
    offer(slopes, "static policy");
    if (bracket.isClosed() || AffineLp.entries(game) * ENTRY_BYTES > memory) {
      return slopes;
    }
    try (AffineLp affine = new AffineLp(game, shared.run())) {
      slopes = affine.solve();
      offer(slopes, "affine policy");
      if (!bracket.isClosed()) {
        takeHints(affine.scenarios());
      }
    } catch (SearchStalled e) {
      // The search is exact whatever the slopes.
    }
    return slopes;
  }

  /** The cover checks the policy, so its bound does not rest on the accuracy of the slopes. */
  private void offer(Slopes slopes, String source) {
    try (CoverLp cover = new CoverLp(game, 0, slopes, shared.run())) {
      double value = cover.minimizeValue(new double[game.size()], game.universals(0, game.size()));
      if (cover.achieves(value, StageLp.tolerance(1))) {
        bracket.offer(value, cover.plan(), source);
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
    if (game.stages() + game.branchingAfter(0) > Plan.DEEPEST) {
      throw new SearchStalled(
          "the search goes no deeper than " + Plan.DEEPEST + " universal variables and stages");
    }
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
