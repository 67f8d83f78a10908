package org.orthant.internal.pivot;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.proof.LowerBoundSearch;
import org.orthant.internal.pivot.proof.OptimalFaces;
import org.orthant.internal.pivot.rollout.Mcts;
import org.orthant.internal.pivot.rules.ClassicalRule;
import org.orthant.internal.pivot.rules.Walk;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.run.Run;
import org.orthant.label.Label;
import org.orthant.label.Label.Status;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Actions;
import org.orthant.label.PivotRule;
import org.orthant.run.LimitException;

/** Runs a method on an LP that has an optimum, replays its paths, and gathers the label. */
final class Labelling {

  private final Job job;
  private final LabelOptions options;
  private final List<Move> first;
  private final int phaseOneLength;
  private final String method;
  private final LowerBoundSearch boundSearch;
  private final Replay replay;
  private final Overtime overtime;
  private final Simplex optimum;
  private final Run whole;
  private final boolean mayWorsen;
  private OptionalInt ruleStoppedAfter = OptionalInt.empty();

  Labelling(Job job, Run whole, Opening opening, String method) {
    this.job = job;
    this.options = job.options();
    first = opening.path();
    phaseOneLength = opening.phaseOneLength();
    this.method = method;
    optimum = opening.end();
    boundSearch = new LowerBoundSearch(job, optimum);
    overtime = new Overtime(whole);
    this.whole = whole;
    mayWorsen = method.equals("mcts") && options.actions() == Actions.A2;
    double objective = job.moves().objective(opening.end());
    replay = new Replay(job, objective, mayWorsen, overtime::isUsedUp);
  }

  Label finish() {
    Map<String, Walk> rules = options.rules() ? walkRules() : Map.of();
    boolean auto = method.equals("auto") && options.rule().isEmpty();
    List<List<Move>> offers =
        new ArrayList<>(auto ? auto(rules, options.optimalPivots()) : other());
    offers.sort(Comparator.comparingInt(List::size));
    if (auto || method.equals("mcts")) {
      offers.add(first);
    }
    List<Move> found = firstLegal(offers);
    Optional<List<Label.Step>> reviewed = review(found);
    boolean trusted = boundSearch.holdsFor(found.size()) && auto;
    Targets targets = new Targets(job, boundSearch, replay, found);
    Optional<BigInteger> count =
        trusted && options.paths() > 1 ? targets.shortest().count() : Optional.empty();
    if (trusted && options.optimalPivots()) {
      targets.find(found.size());
    }
    List<Move> path = targets.path();
    List<Double> objectives = replay.objectives(path).orElseThrow();
    Set<List<Move>> paths = new LinkedHashSet<>(List.of(path));
    offers.stream()
        .filter(offer -> offer.size() == path.size())
        .forEach(offer -> add(paths, offer));
    targets.shortest().list(offer -> add(paths, offer));
    return new FoundLabel(
        boundSearch.lowerBound() == path.size() ? Status.SHORTEST : Status.BEST_FOUND,
        options.simplex(),
        boundSearch.lowerBound(),
        Optional.of(job.moves().basis(job.start())),
        phaseOneLength,
        Optional.of(job.moves().basis(Move.after(job.start(), path))),
        paths.stream().map(moves -> moves.stream().map(job.moves()::pivot).toList()).toList(),
        count,
        List.copyOf(objectives),
        Collections.unmodifiableMap(rules),
        reviewed.orElseGet(() -> targets.steps(!mayWorsen)),
        whole.seconds(),
        job.effort().pivots(),
        job.effort().rollouts(),
        job.effort().gpuRollouts(),
        job.effort().kernelSeconds(),
        ruleStoppedAfter,
        options,
        job.run().options());
  }

  /** Takes over what an {@link Expert} knows, and returns the faces for its next question. */
  OptimalFaces inherit(@Nullable OptimalFaces earlier, int lowerBound) {
    boundSearch.inherit(earlier, lowerBound);
    return boundSearch.faces;
  }

  /** Searches as {@code auto} does for a training set, but judges the start's candidates only. */
  Expert.Advice advise() {
    List<Move> path = firstLegal(auto(Map.of(), true));
    boolean trusted = boundSearch.holdsFor(path.size());
    Targets targets = new Targets(job, boundSearch, replay, path);
    if (trusted) {
      targets.find(1);
    }
    return new Expert.Advice(targets.path(), boundSearch.lowerBound(), targets.steps(true));
  }

  private List<Move> firstLegal(List<List<Move>> offers) {
    return offers.stream()
        .filter(replay::isLegal)
        .findFirst()
        .orElseThrow(() -> new LimitException("rounding errors spoilt every path that was found"));
  }

  /** Asks an expert about each state of a user's rule, if optimal pivots are wanted. */
  private Optional<List<Label.Step>> review(List<Move> path) {
    if (options.rule().isEmpty()
        || !options.optimalPivots()
        || boundSearch.lowerBound() > path.size()) {
      return Optional.empty();
    }
    Expert expert = new Expert(job.moves(), optimum);
    expert.remember(job.start(), first);
    Steps own = new Targets(job, boundSearch, replay, path).steps(true);
    List<Label.Step> steps = new ReviewedSteps(job, expert, path, own);
    boundSearch.inherit(null, expert.lowerBound(job.start()));
    return Optional.of(steps);
  }

  /** Adds a legal path if there is room and time, and returns whether there was. */
  private boolean add(Set<List<Move>> paths, List<Move> path) {
    boolean room = paths.size() < options.paths() && !overtime.isUsedUp();
    if (room && !paths.contains(path) && replay.isLegal(path)) {
      paths.add(path);
    }
    return room;
  }

  /** Searches on from the shortest path in hand, so the label is no longer than any rule's. */
  private List<List<Move>> auto(Map<String, Walk> rules, boolean targets) {
    double kept =
        options.candidateBounds() ? TUNING.candidateBoundsShare() : TUNING.optimalPivotsShare();
    List<List<Move>> offers = new ArrayList<>(List.of(first));
    rules.values().stream()
        .filter(walk -> walk.end() == Walk.End.OPTIMAL)
        .forEach(walk -> offers.add(walk.path()));
    offers.sort(Comparator.comparingInt(List::size));
    List<Move> best =
        offers.stream()
            .filter(path -> path.equals(first) || replay.isLegal(path))
            .findFirst()
            .orElse(first);
    offers.addAll(
        0, new AutoSearch(job, boundSearch, replay, best, targets ? 1 - kept : 1).search());
    return offers;
  }

  private List<List<Move>> other() {
    if (method.equals("mcts")) {
      boundSearch.examine(TUNING.boundWork());
      return new Mcts(job, first).search();
    }
    Function<Simplex, Walk.Chooser> rule =
        options.rule().map(this::plugIn).orElseGet(() -> classical(method));
    Walk walk = Walk.of(job, job.run(), rule);
    job.effort().addPivots(walk.path().size());
    boolean cancelled = job.run().stopped() && job.run().secondsLeft() > 0;
    if (walk.end() == Walk.End.LIMIT && options.rule().isPresent() && !cancelled) {
      return List.of(completed(walk.path()));
    }
    String after = " after " + walk.path().size() + " pivots";
    switch (walk.end()) {
      case CYCLE -> throw new LimitException("the rule cycles; it was stopped" + after);
      case ROUNDING -> throw new LimitException("rounding errors stopped the rule" + after);
      case LIMIT -> throw new LimitException("a limit stopped the rule" + after);
      case OPTIMAL -> boundSearch.examine(TUNING.boundWork());
    }
    return List.of(walk.path());
  }

  /** Leads the path of a stopped rule to the optimum, in a run of its own since time may be up. */
  private List<Move> completed(List<Move> begun) {
    ruleStoppedAfter = OptionalInt.of(begun.size());
    job.run()
        .warn(
            "a limit stopped the rule on %s after %s pivots; the rest of the path is not the rule's"
                .formatted(job.moves().scaled.model.name(), begun.size()));
    byte[] states = Move.after(job.start(), begun);
    List<Move> path = new ArrayList<>(begun);
    try (Run extra = Run.start(job.run().options())) {
      path.addAll(Expert.solve(new Simplex(job.lp(), states), options, extra, job.effort()));
    }
    boundSearch.examine(TUNING.boundWork());
    return path;
  }

  private Function<Simplex, Walk.Chooser> classical(String key) {
    ClassicalRule rule = ClassicalRule.valueOf(key.toUpperCase(Locale.ROOT));
    return simplex -> rule.chooser(simplex, job.moves());
  }

  private Function<Simplex, Walk.Chooser> plugIn(PivotRule rule) {
    return simplex ->
        () -> {
          StateSnapshot state = new StateSnapshot(job.moves(), simplex, job.ties(), null);
          return state.candidates().isEmpty() ? null : state.move(rule.choose(state));
        };
  }

  /** The rules share half of the time, and each may also take what those before it left. */
  private Map<String, Walk> walkRules() {
    Run run = job.run();
    List<String> rules = options.ruleNames();
    double each = run.secondsLeft() / 2 / rules.size();
    double began = run.seconds();
    Map<String, Walk> walks = new LinkedHashMap<>();
    for (String rule : rules) {
      try (Run part =
          run.child(run.options(), each * (walks.size() + 1) - (run.seconds() - began))) {
        walks.put(rule, Walk.of(job, part, classical(rule)));
      }
    }
    return walks;
  }

  /** The short while that the replay may go on after the run has stopped. */
  private static final class Overtime {
    private static final double SECONDS = 0.5;

    private final Run run;
    private boolean noticed;
    private long lastRunning;

    Overtime(Run run) {
      this.run = run;
    }

    boolean isUsedUp() {
      if (!noticed) {
        noticed = run.stopped();
        lastRunning = System.nanoTime();
      }
      return (System.nanoTime() - lastRunning) * 1e-9 > SECONDS;
    }
  }
}
