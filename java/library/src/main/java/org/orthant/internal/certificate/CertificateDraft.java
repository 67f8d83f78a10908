package org.orthant.internal.certificate;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.orthant.internal.check.Checker;
import org.orthant.internal.check.Verdict;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.Fingerprint;
import org.orthant.internal.format.stored.StoredDocument;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;

/**
 * Collects the members of a certificate. A piece of evidence that cannot be had is skipped with a
 * warning, and one that may be wrong is kept only if the checker accepts it.
 */
final class CertificateDraft {
  /** The members that state a claim, as against those that prove it. */
  static final List<String> CLAIM = List.of("kind", "status", "exact", "objective");

  static final int MOST_NUMBERS = 5_000_000;

  final Model model;
  final Run run;
  final Map<String, Object> members;
  private final AtomicLong numbers;

  CertificateDraft(Model model, Enum<?> status, Run run) {
    this(model, status, run, new AtomicLong());
  }

  private CertificateDraft(Model model, Enum<?> status, Run run, AtomicLong numbers) {
    this.numbers = numbers;
    this.model = model;
    this.run = run;
    members = Json.object("kind", model.kind(), "status", status, "exact", false);
  }

  /** Returns the draft for one part of the game, which shares this one's room. */
  CertificateDraft forPart(Result result) {
    CertificateDraft part = new CertificateDraft(result.model(), result.status(), run, numbers);
    result.objective().ifPresent(value -> part.members.put("objective", value));
    return part;
  }

  /** Gathers a piece of evidence. If it cannot be had, the user hears why and the rest is kept. */
  void attempt(String piece, Runnable gather) {
    try {
      gather.run();
    } catch (LimitException | InputException obstacle) {
      run.warn("the certificate lacks " + piece + ": " + obstacle.getMessage());
    }
  }

  /** Adds evidence that may be wrong if the checker accepts it, and returns whether it did. */
  boolean offer(Map<String, Object> evidence) {
    boolean accepted = check(members, evidence, Checker.DEFAULT_TOLERANCE).accepted();
    if (accepted) {
      members.putAll(evidence);
    }
    return accepted;
  }

  /** Adds evidence that proves something by itself, or else throws with the checker's reason. */
  void addIfProving(Map<String, Object> evidence) {
    Map<String, Object> claim = new LinkedHashMap<>(members);
    claim.keySet().retainAll(CLAIM);
    // An optimum to a wider gap can be checked to that tolerance.
    Rational tolerance = Checker.DEFAULT_TOLERANCE.max(Rational.ofDecimal(run.options().gap()));
    Optional<String> rejection = check(claim, evidence, tolerance).rejection();
    if (rejection.isPresent()) {
      throw new LimitException(rejection.get());
    }
    members.putAll(evidence);
  }

  private Verdict check(
      Map<String, Object> base, Map<String, Object> evidence, Rational tolerance) {
    Map<String, Object> trial = new LinkedHashMap<>(base);
    trial.putAll(evidence);
    trial.put("model", Fingerprint.of(model));
    JsonValue document = JsonValue.parse(Json.toText(trial));
    return Checker.check(model, document, tolerance, run);
  }

  /** Counts numbers of evidence on states, and throws once the whole file would have too many. */
  void count(long more) {
    if (numbers.addAndGet(more) > MOST_NUMBERS) {
      throw new LimitException("it has over 5,000,000 numbers");
    }
  }

  boolean hasAny(String... keys) {
    return Arrays.stream(keys).anyMatch(members::containsKey);
  }

  void write(Path file) {
    if (!hasAny(
        "point", "duals", "ray", "affine", "strategy", "paths", "states", "parts", "plan")) {
      run.warn("there is no evidence for this answer, so 'orthant check' will reject " + file);
    }
    // What the first version can say is written in it, so that the first release can check it.
    boolean legalScenarios = hasAny("duals") && !Checker.hasOnlyPlainRows(model);
    int version = legalScenarios || hasAny("states", "parts", "plan", "simplex") ? 2 : 1;
    new StoredDocument(Checker.DOCUMENT.format(), version).write(file, model, members);
  }
}
