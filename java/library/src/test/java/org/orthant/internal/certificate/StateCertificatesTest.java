package org.orthant.internal.certificate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.Orthant;
import org.orthant.internal.check.Checker;
import org.orthant.internal.check.Verdict;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.Fingerprint;
import org.orthant.internal.generate.Families;
import org.orthant.internal.run.Run;
import org.orthant.internal.run.Warnings;
import org.orthant.model.Expression;
import org.orthant.model.Model;
import org.orthant.model.ModelBuilder;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.model.Variable;
import org.orthant.number.Rational;
import org.orthant.run.Listener;
import org.orthant.run.Options;

/** Evidence on states and in parts proves what is true, and no edit makes it prove more. */
class StateCertificatesTest {
  private static final Options OPTIONS = Options.defaults().withThreads(1);
  private static final Pattern VALUE =
      Pattern.compile("(objective|better than) (?:about )?([-0-9./E+]+)");

  private Path file = Path.of("");

  @BeforeEach
  void chooseFile(@TempDir Path folder) {
    file = folder.resolve("certificate.json");
  }

  /** The kinds of rows that bind the adversary in {@link #store}. */
  private enum Limit {
    NONE,
    BUDGET,
    THIRDS,
    UNTIDY,
    WHOLE_NUMBERS,
    POLYTOPES
  }

  /** A store whose rows sum over all earlier stages, with a dear way out in each. */
  private static Model store(int stages, Limit limit, double budget, double room, long seed) {
    Random random = new Random(seed);
    ModelBuilder builder = new ModelBuilder("store");
    Expression level = Expression.of(0);
    Expression cost = Expression.of(7);
    Expression spent = Expression.of(0);
    for (int t = 0; t < stages; t++) {
      Variable order = builder.variable("order" + t, 0, 4 + random.nextInt(4));
      ModelBuilder.Adversary adversary = builder.adversary();
      Expression surge =
          limit == Limit.WHOLE_NUMBERS
              ? adversary.integer("u" + t, 0, 2)
              : adversary.variable(
                  "u" + t, 0, limit == Limit.UNTIDY ? Double.POSITIVE_INFINITY : 1);
      if (limit == Limit.UNTIDY) {
        adversary.require("cap" + t, t == 4 ? surge.equalTo(0.5) : surge.atMost(1));
        adversary.require("idle" + t, spent.plus(surge.times(2)).atMost(t + 2));
      }
      spent = spent.plus(limit == Limit.THIRDS ? surge.times(3) : surge);
      if (limit == Limit.POLYTOPES) {
        Variable other = adversary.variable("v" + t, 0, 1);
        adversary.require("mix" + t, surge.times(2).plus(other.times(3)).atMost(budget));
        surge = surge.plus(other.times(2));
      }
      Variable rush = builder.variable("rush" + t, 0, room < 1 ? 0 : Double.POSITIVE_INFINITY);
      level = level.plus(order).plus(rush).minus(surge.times(1 + random.nextInt(3))).minus(3.1);
      builder.require("level" + t, level.between(0, room));
      cost = cost.plus(order.times(1 + random.nextInt(9) / 4.0));
      cost = cost.plus(rush.times(random.nextBoolean() ? 1e6 : 9.5));
    }
    if (limit != Limit.NONE && limit != Limit.POLYTOPES) {
      builder.adversary().require("budget", spent.atMost(budget));
    }
    return (seed % 2 == 0 ? builder.minimize(cost) : builder.maximize(cost.times(-1))).build();
  }

  /** Returns a certificate as maps, lists and fractions that can be edited. */
  private Map<String, Object> certify(Result result) {
    Certificates.write(result, file, OPTIONS);
    return map(editable(JsonValue.read(file)));
  }

  private static Object editable(JsonValue json) {
    if (json.isObject()) {
      Map<String, Object> members = new LinkedHashMap<>();
      json.asMap().forEach((key, value) -> members.put(key, editable(value)));
      return members;
    }
    if (json.isArray()) {
      return new ArrayList<>(json.asList().stream().map(StateCertificatesTest::editable).toList());
    }
    if (json.isBoolean() || json.isString()) {
      return json.isBoolean() ? json.asBoolean() : json.asString();
    }
    return Vectors.plain(json.asRational());
  }

  @SuppressWarnings("unchecked")
  private static Map<String, Object> map(Object value) {
    return (Map<String, Object>) value;
  }

  /** Follows keys and places to a list. */
  @SuppressWarnings("unchecked")
  private static List<Object> list(Object root, Object... path) {
    Object at = root;
    for (Object step : path) {
      at =
          step instanceof Integer k
              ? ((List<Object>) at).get(k)
              : Objects.requireNonNull(map(at).get(step));
    }
    return (List<Object>) at;
  }

  private static Verdict check(Model model, Map<String, Object> certificate) {
    certificate.put("model", Fingerprint.of(model));
    try (Run run = Run.start(OPTIONS)) {
      JsonValue document = JsonValue.parse(Json.toText(certificate));
      return Checker.check(model, document, Checker.DEFAULT_TOLERANCE, run);
    }
  }

  private void assertRejected(Model model, String reason, Consumer<Map<String, Object>> edit) {
    Map<String, Object> certificate = map(editable(JsonValue.read(file)));
    edit.accept(certificate);
    Verdict verdict = check(model, certificate);
    assertTrue(verdict.rejection().orElse("").contains(reason), verdict.toString());
  }

  @Test
  void everyKindOfAdversaryIsProvedCompletely() {
    for (Limit limit : Limit.values()) {
      for (int seed = 0; seed < 4; seed++) {
        Model model = store(11, limit, seed < 2 ? 2 : 2.5, 12, seed);
        Map<String, Object> certificate = certify(Orthant.solve(model, OPTIONS));
        Verdict verdict = check(model, certificate);
        assertTrue(verdict.complete() && verdict.accepted(), limit + " " + seed + " " + verdict);
        assertTrue(certificate.containsKey("anchors") && certificate.containsKey("cuts"));
        assertEquals(2, JsonValue.read(file).get("version").asInt());
      }
    }
  }

  @Test
  void aSmallBoxKeepsTheFirstVersion() {
    Model model = store(7, Limit.NONE, 0, 12, 0);
    assertTrue(check(model, certify(Orthant.solve(model, OPTIONS))).complete());
    assertEquals(1, JsonValue.read(file).get("version").asInt());
  }

  @Test
  void aLostGameIsRefutedAndAWonOneIsNot() {
    Result lost = Orthant.solve(store(11, Limit.BUDGET, 2, 0.5, 0), OPTIONS);
    assertEquals(Status.INFEASIBLE, lost.status());
    assertTrue(check(lost.model(), certify(lost)).accepted());
    assertRejected(store(11, Limit.BUDGET, 2, 12, 0), "contradiction", unchanged -> {});
  }

  @Test
  void evidenceForAnotherGameIsRejected() {
    certify(Orthant.solve(store(11, Limit.BUDGET, 2, 12, 0), OPTIONS));
    assertRejected(store(11, Limit.BUDGET, 2.01, 12, 0), "unanswered", unchanged -> {});
    assertRejected(store(11, Limit.BUDGET, 2, 3, 0), "can miss row", unchanged -> {});
    assertRejected(store(11, Limit.BUDGET, 1.5, 12, 0), "cannot take", unchanged -> {});
    certify(Orthant.solve(store(11, Limit.POLYTOPES, 2.5, 12, 0), OPTIONS));
    assertRejected(store(11, Limit.POLYTOPES, 2.6, 12, 0), "unanswered", unchanged -> {});
  }

  @Test
  void eachKindOfEditIsRejected() {
    Model model = store(11, Limit.BUDGET, 2, 12, 0);
    Result result = Orthant.solve(model, OPTIONS);
    double value = result.objective().orElseThrow();
    certify(result);
    Object[] answers = {"anchors", "stages", 3, "anchors", 0, "answers"};
    assertRejected(model, "misses the claimed", c -> c.put("objective", value * 0.999));
    assertRejected(model, "beats the claimed", c -> c.put("objective", value * 1.001));
    assertRejected(model, "forgets", c -> list(c, "states", 4).clear());
    assertRejected(model, "forgets", c -> list(c, "states", 4, 0).set(1, 0));
    assertRejected(model, "not open", c -> list(c, "states", 4, 0).set(0, 0));
    assertRejected(model, "unanswered", c -> list(c, answers).remove(0));
    assertRejected(model, "equal steps", c -> list(c, "anchors", "steps", 2).set(2, 0.5));
    assertRejected(model, "zero or more", c -> list(list(c, answers), 0, 3).set(0, -1));
    assertRejected(model, "add up to 1", c -> list(list(c, answers), 0, 3).replaceAll(w -> 0));
    assertRejected(model, "can miss row", c -> list(list(c, answers), 0, 1).set(0, 3));
    assertRejected(model, "cannot take", c -> list(c, "cuts", 11, 0, 0).set(0, 5));
    assertRejected(model, "needs a successor", c -> list(c, "cuts", 0, 0, 3).set(0, 2));
    assertRejected(model, "wrong sign", c -> list(c, "cuts", 1, 0, 1).set(0, 1e9));
    assertRejected(model, "stages", c -> list(c, "cuts").remove(3));
    assertRejected(model, "contradiction", c -> c.put("status", "infeasible"));
  }

  @Test
  void aTinyScaleHidesNoMiss() {
    Model model = store(11, Limit.NONE, 0, 12, 0);
    certify(Orthant.solve(model, OPTIONS));
    assertRejected(
        model,
        "can miss row",
        c -> {
          // Every state is now nearly zero, and so is each miss in the state's own units.
          list(c, "states").forEach(state -> list(state).forEach(pair -> list(pair).set(1, 1e-30)));
          for (Object stage : list(c, "anchors", "stages")) {
            for (Object anchor : list(stage, "anchors")) {
              list(anchor, map(anchor).containsKey("ray") ? "ray" : "point").replaceAll(x -> 0);
            }
          }
        });
  }

  /** The twin is the LP of all scenarios, which knows nothing of states. */
  @Test
  void noRandomEditProvesAFalseBound() {
    Random random = new Random(1);
    Model model = store(6, Limit.NONE, 0, 12, 0);
    double value = Orthant.solve(model, OPTIONS.withMethod("dep")).objective().orElseThrow();
    // A budget that never binds changes nothing but that the evidence is on states.
    Model same = store(6, Limit.BUDGET, 6, 12, 0);
    certify(Orthant.solve(same, OPTIONS));
    JsonValue written = JsonValue.read(file);
    int accepted = 0;
    for (int trial = 0; trial < 300; trial++) {
      Map<String, Object> certificate = map(editable(written));
      certificate.put("status", "limit");
      certificate.remove("objective");
      change(
          list(
              certificate,
              trial % 2 == 0 ? new Object[] {"cuts"} : new Object[] {"anchors", "stages"}),
          random);
      Verdict verdict = check(same, certificate);
      accepted += verdict.accepted() ? 1 : 0;
      for (Matcher said = VALUE.matcher(verdict.proved().toString()); said.find(); ) {
        double excess = Rational.parse(said.group(2)).doubleValue() / value - 1;
        assertTrue(
            (said.group(1).equals("objective") ? -excess : excess) < 1e-6, verdict.toString());
      }
    }
    assertTrue(accepted > 20 && accepted < 280, accepted + " accepted");
  }

  /** Walks down to a random number, and replaces it. */
  private static void change(List<Object> items, Random random) {
    int k = random.nextInt(Math.max(1, items.size()));
    if (items.isEmpty()) {
      return;
    }
    if (items.get(k) instanceof Map<?, ?> members) {
      change(new ArrayList<>(members.values()), random);
    } else if (items.get(k) instanceof List<?> inner) {
      change(list(inner), random);
    } else {
      items.set(k, random.nextBoolean() ? (Object) random.nextInt(3) : random.nextGaussian() * 5);
    }
  }

  @Test
  void partsAddUpAndMustBeIndependent() {
    Model model = Families.inventory(11, 3, false, 2.0, 0);
    Verdict verdict = check(model, certify(Orthant.solve(model)));
    assertTrue(verdict.complete() && verdict.proved().get(0).contains("3 independent parts"));
    assertRejected(Families.inventory(11, 3, true, 2.0, 0), "joins two parts", unchanged -> {});
    assertRejected(model, "in no part", c -> list(c, "parts").remove(2));
    assertRejected(model, "no other part", c -> list(c, "parts").add(list(c, "parts").get(0)));
    Map<String, Object> lacking = map(editable(JsonValue.read(file)));
    map(list(lacking, "parts").get(1)).remove("cuts");
    assertEquals(List.of("that nothing is better"), check(model, lacking).unproved());
  }

  @Test
  void oneLostPartLosesTheGame() {
    ModelBuilder builder = new ModelBuilder("pairs");
    for (int k = 0; k < 16; k++) {
      Variable demand = builder.adversary().variable("demand" + k, 0, k == 5 ? 3 : 1);
      builder.require("serve" + k, builder.variable("supply" + k, 0, 2).atLeast(demand));
    }
    Model model = builder.build();
    Verdict verdict = check(model, certify(Orthant.solve(model, OPTIONS)));
    assertEquals(List.of("no strategy wins one of 16 independent parts"), verdict.proved());
    assertTrue(verdict.complete());
    assertRejected(model, "no evidence", c -> map(list(c, "parts").get(5)).remove("duals"));
  }

  @Test
  void evidenceThatIsTooLargeIsLeftOutWithAWarning() {
    Result result = Orthant.solve(store(11, Limit.BUDGET, 2, 12, 0), OPTIONS);
    List<String> warnings = new ArrayList<>();
    Listener listener = Warnings.into(warnings);
    try (Run run = Run.start(OPTIONS.withListener(listener))) {
      CertificateDraft draft = new CertificateDraft(result.model(), result.status(), run);
      draft.count(CertificateDraft.MOST_NUMBERS - 10);
      new GameEvidence(draft, result).gather();
      assertTrue(draft.hasAny("point") && !draft.hasAny("anchors"));
    }
    assertTrue(
        warnings.contains("the certificate lacks the strategy: it has over 5,000,000 numbers"));
  }

  @Test
  void repliesThatCannotBeListedAreNotProved() {
    Model model = store(11, Limit.BUDGET, 2, 12, 0);
    Map<String, Object> certificate = certify(Orthant.solve(model, OPTIONS));
    list(certificate, "anchors", "steps").clear();
    Verdict verdict = check(model, certificate);
    assertTrue(verdict.accepted() && verdict.unproved().get(0).contains("cannot be listed"));
    assertFalse(verdict.complete());
  }
}
