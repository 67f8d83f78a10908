package org.orthant.internal.qlp.robust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.program.Imprecision;
import org.orthant.internal.qlp.robust.form.FirstMoveCheck;
import org.orthant.internal.qlp.robust.form.FirstMoveCheck.Breach;
import org.orthant.internal.qlp.robust.form.PolicyProgram;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.robust.form.Sight;
import org.orthant.internal.qlp.robust.form.TreeProgram;
import org.orthant.internal.qlp.robust.reply.WorstReply;
import org.orthant.internal.qlp.robust.reply.WorstReply.Finding;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * Solves a game of two stages (Zeng and Zhao, "Solving two-stage robust optimization problems using
 * a column-and-constraint generation method"). A master problem plans against the scenarios found
 * so far, and so bounds the cost from below. The worst reply to its plan bounds the cost from
 * above, and joins the master.
 *
 * <p>The two dear steps, a MILP and a proof, are put off for as long as cheap ones find something.
 * With the integers relaxed, and later fixed, the master is a warm LP, and replies come from
 * climbing. A plan that climbing cannot fault is the <em>candidate</em>. A search over the integers
 * then looks for a better one, and only a candidate that it cannot beat gets a full proof. Others
 * get a short one, or an affine policy, so that there is a plan with a guarantee at any limit.
 */
final class ColumnAndConstraintGeneration implements AutoCloseable {
  /** The share of the gap by which a reply must exceed the master's cost to count. */
  private static final double REPLY_SHARE = 0.4;

  /** The share of its terms' sizes by which a row of the first move may miss in floating point. */
  private static final double MISS = 4e-9;

  /** A first move, with what it costs against the master's scenarios. */
  private record Candidate(Rational[] move, double cost) {}

  private final RobustBounds bounds;
  private final RobustGame game;
  private final Run run;

  private final TreeProgram master;
  private final MasterBranching tree;
  private final WorstReply replies;
  private final List<Scenario> seeds;
  private @Nullable Candidate candidate;
  private int patience = RobustTuning.FIRST_PATIENCE;
  private double masterGap = RobustTuning.FIRST_MASTER_GAP;
  private long proofWork = RobustTuning.FIRST_PROOF_WORK;
  private int unfinishedProofs;
  private final Set<List<Rational>> triedPolicies = new HashSet<>();

  /**
   * Counts the changes to the master and the candidate, by which a round that achieves nothing is
   * recognised.
   */
  private long changes;

  /** The count of the tree's LPs at which its turn ends, and of all LPs at which a proof is due. */
  private long turnEnd = RobustTuning.TREE_TURN;

  private long nextProof;
  private boolean candidateIsBounded;
  private boolean begun;

  ColumnAndConstraintGeneration(RobustBounds bounds, Run run) {
    this.bounds = bounds;

    this.run = run;
    game = bounds.game;
    seeds = new ArrayList<>(bounds.seeds);
    master = new TreeProgram(game, bounds.exact);
    tree = new MasterBranching(bounds, master, run);
    replies = new WorstReply(game, bounds.exact, run);
  }

  /**
   * Offers a first move that was found elsewhere, if it is legal, with what a search of so many LPs
   * can guarantee for it. That takes no master.
   *
   * @param estimate what the move is expected to cost
   * @param likely replies that were bad for it
   * @return whether a longer search may still prove the estimate
   */
  boolean price(Rational[] move, double estimate, List<Scenario> likely, long work) {
    likely.forEach(replies::remember);
    if (!FirstMoveCheck.breaches(game, move, bounds.legal, bounds.exact ? 0 : MISS, run)
        .isEmpty()) {
      return false;
    }
    Finding finding =
        replies.search(
            move,
            estimate,
            tolerance(estimate),
            work,
            cost -> bounds.offer(cost, move, List.of(), "replies"));
    return !finding.finished() && finding.worse().isEmpty();
  }

  /** Takes the integers of a move that was found elsewhere as the candidate, if they beat it. */
  void adopt(Rational[] move) {
    Candidate found = begun || begin() ? converge(move) : null;
    if (found != null && (candidate == null || found.cost < candidate.cost)) {
      setCandidate(found);
    }
  }

  /** Gives the master its first scenarios, and returns whether it has a solution. */
  private boolean begin() {
    begun = true;
    Rational[] ones = new Rational[game.columnCount()];
    Arrays.fill(ones, Rational.ONE);
    seeds.add(game.set().worst(replies.effects(ones), run));
    seeds.forEach(master::add);
    seeds.forEach(replies::remember);
    return bounds.raiseByLp(master, run);
  }

  /** Takes one round of a search whose bounds have not met. */
  void step() {
    if (!begun) {
      Candidate relaxed = begin() ? converge(null) : null;
      candidate = master.hasIntegers() ? null : relaxed;
      return;
    }
    List<Number> before = progress();
    if (candidate != null && isProofDue()) {
      prove(candidate);
    } else {
      improveIntegers();
    }
    if (before.equals(progress()) && !bounds.isClosed()) {
      run.throwIfStopped();
      throw new Imprecision("a round has changed nothing");
    }
  }

  private List<Number> progress() {
    return List.of(changes, bounds.lower, bounds.upper, masterGap, proofWork, turnEnd);
  }

  /**
   * Short proofs take at most half of the LPs, but one comes before each call of the MILP solver.
   */
  private boolean isProofDue() {
    return !master.hasIntegers()
        || isUnbeaten()
        || (!candidateIsBounded && (run.lpSolves() >= nextProof || tree.lps() >= turnEnd));
  }

  private void setCandidate(@Nullable Candidate plan) {
    candidate = plan;
    candidateIsBounded = false;
    changes++;
  }

  private double tolerance(double cost) {
    return REPLY_SHARE * bounds.gap(cost);
  }

  private boolean isUnbeaten() {
    return candidate != null && candidate.cost - bounds.lower <= 1.25 * tolerance(candidate.cost);
  }

  /** Looks for integers that beat the candidate, by the tree or by the MILP solver in turn. */
  private void improveIntegers() {
    double best =
        Math.min(bounds.upper, candidate == null ? Double.POSITIVE_INFINITY : candidate.cost);
    double margin = Double.isFinite(best) ? tolerance(best) : 0;
    boolean byTree = tree.lps() < turnEnd;
    Rational[] integers = byTree ? tree.next(best - margin, turnEnd) : byMilp(best + margin / 4);
    changes += byTree && integers == null && tree.lps() >= turnEnd ? 1 : 0;
    Candidate found = integers == null || bounds.isClosed() ? null : converge(integers);
    if (found != null && found.cost < best - margin / 2) {
      setCandidate(found);
      best = found.cost;
    }
    if (!byTree
        && Double.isFinite(best)
        && best - bounds.lower <= 2 * masterGap * Math.max(1, Math.abs(best))) {
      masterGap = masterGap < 1e-3 ? 0 : masterGap / 10;
    }
  }

  /** The tree's next turn is as long as this call has been, so that neither starves the other. */
  private Rational @Nullable [] byMilp(double cutoff) {
    long nodes = run.nodes();
    Rational[] integers =
        bounds.raiseByMilp(master, cutoff, Math.max(masterGap, run.options().gap() / 100), run);
    nodes = run.nodes() - nodes;
    turnEnd = tree.lps() + RobustTuning.TREE_TURN + RobustTuning.LPS_PER_MILP_NODE * nodes;
    proofWork += nodes;
    return integers;
  }

  /**
   * Adds the replies that climbing finds to the LP master until there are none, or patience ends.
   * Returns null if the master has no solution that beats the plan in hand.
   *
   * @param integers a move whose integers are kept, or null to relax them
   */
  private @Nullable Candidate converge(Rational @Nullable [] integers) {
    if (integers != null) {
      master.fixIntegers(integers);
    }
    Rational[] last = null;
    for (int round = 0; ; round++) {
      boolean solved =
          integers == null ? bounds.raiseByLp(master, run) : master.solve(run) == Status.OPTIMAL;
      if (!solved || master.cost() >= bounds.upper) {
        return null;
      }
      Candidate plan = new Candidate(master.firstMove(), master.cost());
      List<Breach> breaches =
          FirstMoveCheck.breaches(game, plan.move, bounds.legal, bounds.exact ? 0 : MISS, run);
      if (!breaches.isEmpty()) {
        if (Arrays.equals(last, plan.move)) {
          throw new Imprecision("the master ignores a row");
        }
        breaches.forEach(breach -> master.addRow(breach.row(), breach.scenario()));
        changes++;
      } else if (round >= patience) {
        patience += patience / 2;
        return plan;
      } else if (!add(replies.climb(plan.move, plan.cost, tolerance(plan.cost)), plan)) {
        return plan;
      }
      last = plan.move;
    }
  }

  /** Adds the worst of some replies to the master, and returns whether there were any. */
  private boolean add(List<Scenario> worse, Candidate plan) {
    int room =
        master.hasIntegers() ? RobustTuning.COPIED_SIZE_WITH_INTEGERS : RobustTuning.COPIED_SIZE;
    boolean copies = bounds.exact || master.size() < room;
    int most = copies ? RobustTuning.COPIES_A_ROUND : RobustTuning.CUTS_A_ROUND;
    for (Scenario reply : worse.subList(0, Math.min(most, worse.size()))) {
      if (master.hasCopy(reply)) {
        throw new Imprecision("the master and the recourse disagree");
      } else if (copies) {
        master.add(reply);
      } else {
        WorstReply.Tangent cut = replies.tangent(plan.move, reply);
        master.addCut(cut.form(), cut.boundsCost(), reply);
      }
      changes++;
    }
    return !worse.isEmpty();
  }

  /** Bounds what a plan really costs. A reply that refutes it makes way for the next candidate. */
  private void prove(Candidate plan) {
    long work = isUnbeaten() && Double.isFinite(bounds.upper) ? 4 * proofWork : proofWork;
    long start = run.lpSolves();
    Finding finding =
        replies.search(
            plan.move,
            plan.cost,
            tolerance(plan.cost),
            work,
            cost -> bounds.offer(cost, plan.move, List.of(), "replies"));
    nextProof = 2 * run.lpSolves() - start;
    changes += candidateIsBounded ? 0 : 1;
    candidateIsBounded = true;
    if (!finding.finished() && isPolicyDue(plan)) {
      offerPolicy(plan);
    }
    if (add(finding.worse(), plan)) {
      setCandidate(converge(master.hasIntegers() ? plan.move : null));
    } else if (!finding.finished() && isUnbeaten()) {
      proofWork *= 4;
    }
  }

  /** A policy is worth its LP where the search bounds a plan poorly, once for the same integers. */
  private boolean isPolicyDue(Candidate plan) {
    boolean poor = bounds.upper - plan.cost > RobustTuning.POLICY_GAP * Math.abs(plan.cost);
    List<Rational> integers = Arrays.stream(master.integers()).mapToObj(j -> plan.move[j]).toList();
    return poor
        && !replies.expectsChain()
        && !bounds.isClosed()
        && Integer.bitCount(++unfinishedProofs) == 1
        && triedPolicies.add(integers);
  }

  /** Offers the first move of the best affine policy with a plan's integers. */
  private void offerPolicy(Candidate plan) {
    try (PolicyProgram policy =
        new PolicyProgram(
            game,
            List.of(game.set().box()),
            Sight.of(game, RobustTuning.POLICY_COEFFICIENTS),
            plan.move,
            bounds.exact,
            run)) {
      if (policy.solve(run) == Status.OPTIMAL) {
        bounds.offer(policy.cost(), policy.firstMove(), List.of(), "affine");
      }
    } catch (Imprecision e) {
      // The policy is only a shortcut.
    }
  }

  @Override
  public void close() {
    master.close();
    replies.close();
  }
}
