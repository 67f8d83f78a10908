package org.orthant.internal.check;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.StoredDocument;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Kind;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Verifies a certificate in exact arithmetic, and says what it proves. It trusts the file readers
 * and the rationals, and no solver. docs/certificates.md describes the format.
 */
public final class Checker {
  public static final StoredDocument DOCUMENT = new StoredDocument("orthant-certificate", 2);

  /** What is usual among LP solvers. */
  public static final Rational DEFAULT_TOLERANCE = Rational.of(1, 1_000_000);

  private final Model model;
  private final JsonValue document;
  private final Ledger ledger;
  private final Run run;
  private String claim = "unread";

  /** Whether a point or strategy has been verified. */
  private boolean achieved;

  /** Its worst minimised objective, unless it always forces a forfeit. */
  private @Nullable Rational worst;

  /** The checkers of the parts, if the certificate splits the game. */
  private List<Checker> parts = List.of();

  private @Nullable StateSpace states;

  private Checker(Model model, JsonValue document, Ledger ledger, Run run) {
    this.model = model;
    this.document = document;
    this.ledger = ledger;
    this.run = run;
  }

  /** Checks a file, or throws {@link InputException} if it is no certificate of a known version. */
  public static Verdict check(Model model, Path file, Rational tolerance, Run run) {
    return check(model, DOCUMENT.read(file), tolerance, run);
  }

  /** Checks a document. One that calls itself exact gets no tolerance. */
  public static Verdict check(Model model, JsonValue document, Rational tolerance, Run run) {
    boolean exact = document.find("exact").map(JsonValue::asBoolean).orElse(false);
    Checker checker =
        new Checker(model, document, new Ledger(exact ? Rational.ZERO : tolerance), run);
    try {
      checker.verify();
      return checker.ledger.accept(checker.claim);
    } catch (Rejection | InputException fault) {
      return checker.ledger.reject(checker.claim, String.valueOf(fault.getMessage()));
    }
  }

  /** Returns whether nothing but rows, bounds and whole values restricts the players. */
  public static boolean hasOnlyPlainRows(Model model) {
    return model.universalRows().count() == 0
        && !model.hasUncertainCoefficients()
        && model.conditions().isEmpty()
        && IntStream.range(0, model.columns().count()).noneMatch(model.columns()::isSemicontinuous);
  }

  /** Returns whether a model is a linear game, whose universal rows bind the adversary alone. */
  public static boolean isLinearGame(Model model) {
    Rows rows = model.universalRows();
    Columns columns = model.columns();
    return model.isQuantified()
        && model.products().isEmpty()
        && !model.hasUncertainCoefficients()
        && model.conditions().isEmpty()
        && IntStream.range(0, columns.count()).noneMatch(columns::isSemicontinuous)
        && IntStream.range(0, rows.count())
            .allMatch(
                i ->
                    rows.start(i) < rows.end(i)
                        && IntStream.range(rows.start(i), rows.end(i))
                            .allMatch(k -> columns.isUniversal(rows.column(k))));
  }

  private void verify() {
    String status = document.get("status").asString().toLowerCase(Locale.ROOT);
    claim =
        status + claimedObjective().map(value -> ", objective " + Ledger.show(value)).orElse("");
    if (!StoredDocument.isAbout(document, model)) {
      throw new Rejection("it was made for another model, or the model has changed since");
    }
    if (Set.of("shortest", "best_found").contains(status)) {
      verifyLabel(status.equals("shortest"));
      return;
    }
    Points points = new Points(model, ledger, run);
    document.find("parts").ifPresent(this::split);
    switch (document.get("status").asEnum(Status.class)) {
      case OPTIMAL -> verifyValue(points, true);
      case LIMIT -> verifyValue(points, false);
      case INFEASIBLE -> verifyInfeasible(points);
      case UNBOUNDED -> verifyUnbounded(points);
      case FORFEIT -> verifyForfeit(points);
    }
  }

  private Optional<Rational> claimedObjective() {
    return document.find("objective").map(JsonValue::asRational);
  }

  private void verifyValue(Points points, boolean optimal) {
    Optional<Rational> claimed =
        optimal ? Optional.of(document.get("objective").asRational()) : claimedObjective();
    verifyAchievement(points);
    if (worst != null && claimed.isPresent()) {
      requireNoBetter(claimed.get(), worst, "what is achieved misses the claimed objective");
    } else if (achieved && optimal) {
      throw new Rejection("the strategy forces a forfeit, which beats the claimed objective");
    } else if (!achieved && claimed.isPresent()) {
      ledger.unproved(
          "that the objective can be achieved"
              + (model.isQuantified() ? " against every play" : ""));
    }
    if (optimal && worst != null) {
      Rational excess = minimised(claimed.orElseThrow()).subtract(worst);
      ledger.allow(
          excess, claimed.orElseThrow(), () -> "what is achieved beats the claimed optimum");
    }
    Rational bound = verifyBound(points);
    if (bound != null) {
      if (optimal) {
        Rational gap = minimised(claimed.orElseThrow()).subtract(bound).abs();
        ledger.allow(
            gap, claimed.orElseThrow(), () -> "the dual bound misses the claimed objective");
      }
    } else if (optimal && !(achieved && isDecision())) {
      ledger.unproved("that nothing is better");
    }
  }

  /** Returns whether every solution has the same objective, so that any is optimal. */
  private boolean isDecision() {
    return model.products().isEmpty()
        && model.universalRows().count() == 0
        && IntStream.range(0, model.columns().count())
            .allMatch(j -> model.columns().cost().exact(j).isZero());
  }

  private void requireNoBetter(Rational claimed, Rational found, String fault) {
    ledger.allow(found.subtract(minimised(claimed)), claimed, () -> fault);
  }

  /** Verifies the point or the strategy, if there is one. */
  private void verifyAchievement(Points points) {
    Optional<JsonValue> point = document.find("point");
    if (point.isPresent()) {
      Rational value = points.value(Scaled.read(point.get(), model.columns().count()));
      achieved = model.columns().universalCount() == 0;
      worst = achieved ? value : null;
      ledger.proved(
          (achieved ? "the point is feasible" : "one play satisfies the rows")
              + ", with objective "
              + show(value));
      claimedObjective()
          .ifPresent(claimed -> requireNoBetter(claimed, value, "its objective misses the claim"));
    } else if (document.find("affine").isPresent()) {
      achieved = true;
      worst = new AffineStrategy(model, document.get("affine")).verify(points, ledger, run);
      ledger.proved(
          "the affine strategy wins every play, with objective " + show(worst) + " at worst");
    } else if (document.find("strategy").isPresent()) {
      StrategyTree tree = new StrategyTree(model, points, run);
      achieved = true;
      worst = tree.verify(document.get("strategy"));
      ledger.proved(
          "the strategy wins every play (%d checked), %s"
              .formatted(
                  tree.plays(),
                  worst == null
                      ? "always by forfeit"
                      : "with objective " + show(worst) + " at worst"));
    } else if (document.find("plan").isPresent()) {
      RobustPlanCheck plan = new RobustPlanCheck(model, document.get("plan"), ledger, run);
      achieved = true;
      worst = plan.verify(points);
      ledger.proved(
          "the plan wins every play (%s), with objective %s at worst"
              .formatted(plan.method(), show(worst)));
    } else if (document.find("anchors").isPresent()) {
      verifyAnchors();
    } else if (!parts.isEmpty()) {
      worst = sumOverParts(Checker::worstOfPart);
      achieved = worst != null;
      if (worst != null) {
        ledger.proved(
            "the strategies of %d independent parts win every play, with objective %s at worst"
                .formatted(parts.size(), show(worst)));
      }
    }
  }

  private void verifyAnchors() {
    try {
      StateStrategyCheck strategy =
          new StateStrategyCheck(model, states(), document.get("anchors"), ledger, run);
      worst = strategy.verify();
      achieved = true;
      ledger.proved(
          "the strategy on states wins every play (%d answers checked), with objective %s at worst"
              .formatted(strategy.answers(), show(worst)));
    } catch (ReplyGraph.Unlistable e) {
      ledger.unchecked(
          "that the strategy is whole",
          "the adversary's replies cannot be listed: " + e.getMessage());
    }
  }

  private StateSpace states() {
    if (states == null) {
      states = new StateSpace(model, document.get("states"), run);
    }
    return states;
  }

  private void split(JsonValue stored) {
    List<Model> models = Splitting.parts(model, stored.asList());
    parts =
        IntStream.range(0, models.size())
            .mapToObj(p -> new Checker(models.get(p), stored.get(p), new Ledger(ledger), run))
            .toList();
  }

  /** Returns the sum of one bound of each part, or null unless all have it. */
  private @Nullable Rational sumOverParts(BiFunction<Checker, Points, @Nullable Rational> side) {
    Rational sum = Rational.ZERO;
    for (Checker part : parts) {
      Rational own = side.apply(part, new Points(part.model, part.ledger, run));
      sum = sum == null || own == null ? null : sum.add(own);
    }
    return sum;
  }

  private @Nullable Rational worstOfPart(Points points) {
    verifyAchievement(points);
    return worst;
  }

  /** Returns the bound on the minimised objective, if there is evidence for one. */
  private @Nullable Rational verifyBound(Points points) {
    if (document.find("duals").isPresent()) {
      return verifyDuals(points);
    }
    Rational bound = null;
    String source = "";
    if (document.find("cuts").isPresent()) {
      StateBoundCheck cuts = new StateBoundCheck(model, states(), document.get("cuts"), run);
      bound = cuts.bound(ledger);
      source = cuts.cuts() + " cuts on states";
    } else if (!parts.isEmpty()) {
      bound = sumOverParts(Checker::verifyBound);
      source = "the bounds of " + parts.size() + " independent parts";
    }
    if (bound != null) {
      ledger.proved("no strategy does better than " + show(bound) + ", by " + source);
    }
    return bound;
  }

  private Rational verifyDuals(Points points) {
    Duals duals = new Duals(model, document, points, ledger, run);
    Rational bound =
        duals.bound(
            model.isQuantified()
                ? Scaled.read(document.get("weights"), duals.scenarioCount())
                : Scaled.of(new Rational[] {Rational.ONE}));
    ledger.proved(
        (model.isQuantified() ? "no strategy" : "no point")
            + " does better than "
            + show(bound)
            + against(duals));
    return bound;
  }

  private String against(Duals duals) {
    int count = duals.scenarioCount();
    return model.isQuantified()
        ? " against " + count + (count == 1 ? " scenario" : " scenarios")
        : "";
  }

  /** Returns whether there is evidence that the model is infeasible. */
  private boolean verifyInfeasible(Points points) {
    if (document.find("duals").isPresent()) {
      Duals duals = new Duals(model, document, points, ledger, run);
      duals.requireContradiction();
      ledger.proved(
          (model.isQuantified() ? "no strategy wins" : "no point is feasible") + against(duals));
      return true;
    }
    if (document.find("cuts").isPresent()) {
      StateBoundCheck cuts = new StateBoundCheck(model, states(), document.get("cuts"), run);
      cuts.requireContradiction();
      ledger.proved("no strategy wins, by " + cuts.cuts() + " cuts on states");
      return true;
    }
    for (Checker lost : parts) {
      if (lost.verifyInfeasible(new Points(lost.model, lost.ledger, run))) {
        ledger.proved("no strategy wins one of " + parts.size() + " independent parts");
        if (!parts.stream().allMatch(part -> part == lost || Splitting.hasPlainPlay(part.model))) {
          ledger.unproved("that the adversary has a legal play in the other parts");
        }
        return true;
      }
    }
    return false;
  }

  private void verifyUnbounded(Points points) {
    verifyAchievement(points);
    if (!achieved) {
      ledger.unproved("that the model is feasible");
    }
    if (document.find("ray").isPresent()) {
      points.requireRay(Scaled.read(document.get("ray"), model.columns().count()));
      ledger.proved("the ray meets no bound and improves the objective for ever");
    } else {
      ledger.unproved("that the objective improves without end");
    }
  }

  private void verifyForfeit(Points points) {
    if (document.find("strategy").isPresent()) {
      verifyAchievement(points);
      if (worst != null || !achieved) {
        throw new Rejection("in some play the adversary always has a legal move");
      }
    }
  }

  private void verifyLabel(boolean shortest) {
    int length = document.get("length").asInt(0, Integer.MAX_VALUE);
    claim += ", length " + length;
    if (model.kind() != Kind.LP) {
      throw new Rejection("only an LP has pivot paths");
    }
    Rational claimed = document.get("objective").asRational();
    JsonValue simplex = document.find("simplex").orElse(null);
    if (simplex != null && !Set.of("primal", "dual").contains(simplex.asString())) {
      throw simplex.error("the simplex method is primal or dual");
    }
    boolean dual = simplex != null && simplex.asString().equals("dual");
    PivotPath start = new PivotPath(model, document.get("start"), dual, ledger, run);
    Set<List<List<Integer>>> seen = new HashSet<>();
    for (JsonValue path : document.get("paths").asList()) {
      if (path.asList().size() != length) {
        throw path.error("this path does not have the claimed length");
      }
      if (!seen.add(
          path.asList().stream().map(p -> List.of(p.get(0).asInt(), p.get(1).asInt())).toList())) {
        throw path.error("this path is listed twice");
      }
      Rational gap = start.follow(path.asList()).subtract(minimised(claimed)).abs();
      ledger.allow(gap, claimed, () -> "the path's end misses the claimed objective");
    }
    if (!seen.isEmpty()) {
      ledger.proved(
          "%s from the %sfeasible start to the first optimal basis, by legal %2$spivots"
              .formatted(
                  seen.size() == 1 ? "the path leads" : seen.size() + " distinct paths lead",
                  dual ? "dual " : ""));
    }
    if (shortest && length > 1) {
      ledger.unproved("that no path is shorter");
    }
  }

  /** Turns the model's objective into the one that this package minimises. */
  private Rational minimised(Rational objective) {
    return objective.subtract(model.constant()).multiply(Rational.of(model.sense().sign()));
  }

  private String show(Rational minimised) {
    return Ledger.show(minimised.multiply(Rational.of(model.sense().sign())).add(model.constant()));
  }
}
