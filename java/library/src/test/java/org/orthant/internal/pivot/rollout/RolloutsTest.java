package org.orthant.internal.pivot.rollout;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.orthant.internal.device.Kernels;
import org.orthant.internal.generate.RandomLps;
import org.orthant.internal.pivot.BreadthFirst;
import org.orthant.internal.pivot.Replay;
import org.orthant.internal.pivot.TestLps;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.moves.Moves;
import org.orthant.internal.pivot.proof.LowerBoundSearch;
import org.orthant.internal.pivot.simplex.Effort;
import org.orthant.internal.pivot.simplex.FirstSolve;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.run.Run;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Ties;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;

/** Holds the native rollouts to the twin in rationals, and to the replay. */
class RolloutsTest {
  private static final int SEEDS = Integer.getInteger("orthant.test.seeds", 25);
  private static final int MAX_PIVOTS = 2000;

  private final SplittableRandom random = new SplittableRandom(0);

  @ParameterizedTest
  @CsvSource({"PRIMAL, ANY", "PRIMAL, INDEX", "DUAL, ANY", "DUAL, INDEX"})
  void bothKindsTakeLegalPivotsAndNeverBeatAProof(Variant simplex, Ties ties) {
    LabelOptions options = LabelOptions.defaults().withSimplex(simplex).withTies(ties);
    int checked = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Model model = TestLps.degenerate(4 + seed % 6, 6 + seed % 7, seed);
      Label label = TestLps.label(model, options);
      if (label.length() == 0) {
        continue;
      }
      try (Run run = Run.start(TestLps.ONE_THREAD);
          Kernels kernels = Kernels.open(run)) {
        Moves moves = Moves.of(model, options.simplex());
        byte[] start = moves.open(label.start().orElseThrow()).states;
        Job job = new Job(moves, start, options, run, kernels, new Effort());
        List<List<Move>> paths = randomPaths(job, 3);
        paths.addAll(paths.isEmpty() ? List.of() : guidedPaths(job, paths.get(0)));
        for (List<Move> path : paths) {
          BreadthFirst.assertLegal(
              model, moves.basis(start), options, path.stream().map(moves::pivot).toList());
          assertTrue(path.size() >= label.length());
          checked++;
        }
      }
    }
    assertTrue(checked > 3 * SEEDS);
  }

  /** With three columns, the kernel factorises again after at most 125 pivots. */
  @Test
  void longRolloutsSurviveRefactorisation() {
    try (Run run = Run.start(TestLps.ONE_THREAD);
        Kernels kernels = Kernels.open(run)) {
      Job job = slackJob(parabola(300), run, kernels);
      Replay replay = replay(job, true);
      List<List<Move>> paths = randomPaths(job, 8);
      assertEquals(8, paths.size());
      assertTrue(paths.stream().allMatch(replay::isLegal));
      assertTrue(paths.stream().allMatch(path -> path.size() >= 300));
    }
  }

  @Test
  void nearGoalsAreOptimalAndNearerThanTheEndOfASolve() {
    int saved = 0;
    for (int seed = 0; seed < 5; seed++) {
      try (Run run = Run.start(TestLps.ONE_THREAD);
          Kernels kernels = Kernels.open(run)) {
        Job job = slackJob(matching(8, seed), run, kernels);
        Simplex end = job.atStart();
        new FirstSolve(end, run, new Effort()).phaseTwo(job.ties());
        Simplex goal = new Simplex(job.lp(), new NearGoals(job, end.states, random).next(200));
        assertTrue(goal.isFeasible() && goal.isOptimal());
        saved += basicColumns(end) - basicColumns(goal);
      }
    }
    assertTrue(saved > 0);
  }

  private static int basicColumns(Simplex basis) {
    return (int) Arrays.stream(basis.basic).filter(v -> v < basis.lp.n).count();
  }

  /** A bipartite matching with few different weights, which has many optimal bases. */
  private static Model matching(int size, int seed) {
    SplittableRandom weights = new SplittableRandom(seed);
    IndexedBuilder lp = new IndexedBuilder("matching");
    for (int i = 0; i < 2 * size; i++) {
      lp.rows().add("r" + i, Double.NEGATIVE_INFINITY, 1);
    }
    for (int j = 0; j < size * size; j++) {
      lp.setCost(lp.addColumn("x" + j, 0, Double.POSITIVE_INFINITY), -weights.nextInt(1, 5));
      lp.rows().addEntry(j / size, j, 1.0);
      lp.rows().addEntry(size + j % size, j, 1.0);
    }
    return lp.build();
  }

  @Test
  void replayRefusesSpoiltPaths() {
    try (Run run = Run.start(TestLps.ONE_THREAD);
        Kernels kernels = Kernels.open(run)) {
      Job job = slackJob(RandomLps.uniform(8, 8, 0), run, kernels);
      Replay replay = replay(job, false);
      List<Move> path = randomPaths(job, 1).get(0);
      Move first = path.get(0);
      List<Move> wrongRow = new ArrayList<>(path);
      wrongRow.set(0, new Move(first.entering(), 8 + (first.leaving() + 1) % 8, first.rest()));
      List<Move> tooLong = new ArrayList<>(path);
      Move last = path.get(path.size() - 1);
      tooLong.add(new Move(last.leaving(), last.entering(), job.lp().rest(last.entering(), false)));
      List<List<Move>> paths = List.of(path, path.subList(0, path.size() - 1), wrongRow, tooLong);
      assertEquals(
          List.of(true, false, false, false), paths.stream().map(replay::isLegal).toList());
    }
  }

  /** Every path climbs along all the tangents, and flips {@code z} on its way. */
  private static Model parabola(int tangents) {
    StringBuilder text = new StringBuilder("max\n y + z\nst\n");
    for (int t = 0; t <= tangents; t++) {
      text.append(" y - " + 2 * (tangents - t) + " x - z <= " + t * t + "\n");
    }
    return TestLps.parse(text + "bounds\n z <= 1\nend\n");
  }

  private static Replay replay(Job job, boolean late) {
    Simplex optimum = job.atStart();
    new FirstSolve(optimum, job.run(), new Effort()).phaseTwo(job.ties());
    return new Replay(job, job.moves().objective(optimum), false, () -> late);
  }

  private static Job slackJob(Model model, Run run, Kernels kernels) {
    Moves moves = Moves.of(model, Variant.PRIMAL);
    return new Job(moves, moves.slackBasis(), LabelOptions.defaults(), run, kernels, new Effort());
  }

  private List<List<Move>> randomPaths(Job job, int count) {
    List<Move> firstMoves = Mcts.expand(job.atStart(), List.of(), false, job);
    RootTableau root = RootTableau.upload(job.atStart(), MAX_PIVOTS, job).orElseThrow();
    RandomRollouts batch =
        new RandomRollouts(root, count, false, List.of(), MAX_PIVOTS, MAX_PIVOTS);
    for (int item = 0; item < count; item++) {
      batch.set(item, firstMoves.get(random.nextInt(firstMoves.size())), random.nextLong());
    }
    assertTrue(batch.launch(job));
    List<List<Move>> paths = new ArrayList<>();
    for (int item = 0; item < count; item++) {
      if (batch.reachedOptimum(item)) {
        paths.add(batch.path(item));
        assertEquals(
            rewardR2(job, batch.path(item)),
            batch.weightedGain(item) * job.moves().scaled.costUnit,
            1e-6);
      }
    }
    return paths;
  }

  /** The paper's formula, term by term. */
  private static double rewardR2(Job job, List<Move> path) {
    List<Double> objectives = replay(job, true).objectives(path).orElseThrow();
    double pivots = path.size();
    double sum = 0;
    for (int i = 1; i <= path.size(); i++) {
      sum += (pivots + 1 - i) / pivots * Math.abs(objectives.get(i) - objectives.get(i - 1));
    }
    return sum / pivots;
  }

  private List<List<Move>> guidedPaths(Job job, List<Move> guide) {
    byte[] goal = job.start().clone();
    guide.forEach(move -> move.applyTo(goal));
    LowerBoundSearch boundSearch = new LowerBoundSearch(job, new Simplex(job.lp(), goal));
    boundSearch.examine(Integer.MAX_VALUE);
    List<List<Move>> paths = new ArrayList<>();
    int longest = guide.size() + 1;
    try (Guide shared = Guide.open(job, guide, longest).orElseThrow()) {
      shared.learnFrom(boundSearch.faces);
      Edit[] edits = Edit.values();
      GuidedRollouts batch = new GuidedRollouts(shared, guide, edits.length, longest, 1);
      batch.aimAt(new NearGoals(job, goal, random).next(20));
      for (Edit edit : edits) {
        int fork = random.nextInt(guide.size());
        batch.set(
            edit.ordinal(),
            new GuidedRollouts.Orders(edit, fork, 200, longest, 3),
            Tactics.draw(random),
            random.nextLong());
      }
      assertTrue(batch.launch(job));
      Route parent = new Route(job.start(), guide);
      Route merged = parent;
      for (int item = 0; item < edits.length; item++) {
        if (batch.changed(item)) {
          paths.add(batch.path(item));
          Route other = new Route(job.start(), batch.path(item));
          Route next = merged.merge(other, parent);
          assertTrue(next.length() <= merged.length());
          merged = next;
        }
      }
      paths.add(merged.moves());
    }
    return paths;
  }
}
