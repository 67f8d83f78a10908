package org.orthant.internal.qip;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.internal.qip.ShapedGames.parse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.orthant.internal.qip.form.Translation;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.InputException;
import org.orthant.run.Listener;
import org.orthant.run.Options;
import org.orthant.run.Progress;

class QipSolverTest {
  @Test
  void theEnginesTogetherKeepToTheMemoryLimit() {
    long limit = 1 << 26;
    int mostEngines = 0;
    for (long seed = 0; seed < 50; seed++) {
      for (Model model : List.of(CostGames.stocks(seed, 3), CostGames.interdiction(seed, 4))) {
        long[] bytes = new Lineup(Translation.of(model).orElseThrow(), true, limit).allotments();
        assertTrue(Arrays.stream(bytes).sum() <= limit, "seed " + seed);
        mostEngines = Math.max(mostEngines, bytes.length);
      }
    }
    assertTrue(mostEngines > 4, "at most " + mostEngines + " engines");
  }

  private static final String WIDE = "1099511627775";

  static Answer solve(Model model, Options options) {
    try (Run run = Run.start(options)) {
      return QipSolver.solve(model, run);
    }
  }

  private static void assertValue(double expected, String text) {
    for (String method : List.of("auto", "search")) {
      Answer answer = solve(parse(text), Options.defaults().withMethod(method).withGap(0));
      assertEquals(Status.OPTIMAL, answer.status(), method);
      assertEquals(expected, answer.objective(), 1e-7, method);
    }
  }

  private static void assertRefused(String name, String text) {
    String message =
        assertThrows(InputException.class, () -> solve(parse(text), Options.defaults())).toString();
    assertTrue(message.contains(" " + name + " "), message);
  }

  @Test
  void bothMethodsAgreeWithEnumeration() {
    for (long seed = 0; seed < 2000; seed++) {
      Model model = RandomGames.any(1_000_000 + seed);
      Options options = Options.defaults().withMethod(seed % 2 == 0 ? "auto" : "search");
      Enumeration.assertAgrees(model, solve(model, options), "seed " + seed);
    }
  }

  @Test
  void coversARangeOfFortyBits() {
    assertValue(
        2 * 1099511627775.0 + 10,
        "MIN;2x+3z;ST;x+z-y>=5;BOUNDS;-WIDE<=x<=2000000000000;0<=y<=WIDE;0<=z<=WIDE;GENERALS;x y z;EXISTS;x z;ALL;y;ORDER;x y z"
            .replace("WIDE", WIDE));
  }

  @Test
  void findsTheMiddleOfARangeOfFortyBits() {
    assertValue(
        549755813888.0,
        "MIN;t;ST;t-x+y>=0;t+x-y>=0;BOUNDS;0<=x<=WIDE;0<=y<=WIDE;0<=t<=WIDE;GENERALS;x y t;EXISTS;x t;ALL;y;ORDER;x y t"
            .replace("WIDE", WIDE));
  }

  @Test
  void sharesAWideBudget() {
    assertValue(
        3 * 1099511627775.0,
        "MIN;z;ST;z-2a-3b>=0;UNCERTAINTY SUBJECT TO;a+b<=WIDE;BOUNDS;0<=a<=WIDE;0<=b<=WIDE;z>=0;GENERALS;a b z;EXISTS;z;ALL;a b;ORDER;a b z"
            .replace("WIDE", WIDE));
  }

  @Test
  void boundsFreeVariablesByTheirRows() {
    assertValue(
        -4, "MIN;z;ST;z-3y>=-7;BOUNDS;z free;BINARIES;y;GENERALS;z;EXISTS;z;ALL;y;ORDER;y z");
  }

  @Test
  void findsAnUnboundedGame() {
    Model model =
        parse("MAX;z;ST;z-y>=0;BOUNDS;z>=0;BINARIES;y;GENERALS;z;EXISTS;z;ALL;y;ORDER;y z");
    assertEquals(Status.UNBOUNDED, solve(model, Options.defaults()).status());
  }

  @Test
  void halvesTheGridForAnOddCycle() {
    assertValue(
        1.5,
        "MIN;a+b+c;ST;a+b-y>=0;b+c>=1;a+c>=1;BOUNDS;0<=a<=1;0<=b<=1;0<=c<=1;BINARIES;y;EXISTS;a b c;ALL;y;ORDER;y a b c");
  }

  @Test
  void solvesAContinuousFirstBlock() {
    assertValue(
        2.25,
        "MIN;3x+4z;ST;2x+z-y>=0.5;BOUNDS;0<=x<=1;0<=z<=5;BINARIES;y;GENERALS;z;EXISTS;x z;ALL;y;ORDER;x y z");
  }

  @Test
  void anEmptyDomainDefeatsTheFirstMover() {
    String text = "MIN;x;ST;x+y>=0;BOUNDS;0.2<=x<=0.8;BINARIES;y;GENERALS;x;EXISTS;x;ALL;y;ORDER;";
    assertEquals(Status.INFEASIBLE, solve(parse(text + "x y"), Options.defaults()).status());
    assertEquals(Status.FORFEIT, solve(parse(text + "y x"), Options.defaults()).status());
  }

  @Test
  void refusesInexactVariablesByName() {
    String head = "MIN;z;ST;z-demand>=0;";
    String tail = "EXISTS;z;ALL;demand;ORDER;demand z";
    assertRefused("demand", head + "BOUNDS;0<=demand<=1;BINARIES;z;" + tail);
    assertRefused("demand", head + "BOUNDS;demand>=0;GENERALS;demand;BINARIES;z;" + tail);
    assertRefused(
        "demand", head + "UNCERTAINTY SUBJECT TO;2demand<=1;BOUNDS;0<=demand<=1;0<=z<=1;" + tail);
  }

  @Test
  void findsTheCounterexampleOfALooseFormulaInFewMoves() {
    try (Run run = Run.start(Options.defaults())) {
      assertEquals(
          Status.INFEASIBLE, QipSolver.solve(ShapedGames.formula(1, 40, 440), run).status());
      assertTrue(run.nodes() < 4000, run.nodes() + " moves");
    }
  }

  @Test
  void seesThatAParityDoesNotDependOnTheOrder() {
    try (Run run = Run.start(Options.defaults())) {
      assertEquals(Status.INFEASIBLE, QipSolver.solve(ShapedGames.twoParities(60), run).status());
      assertTrue(run.nodes() < 5000, run.nodes() + " moves");
    }
  }

  @Test
  void aDeepGameNeedsNoDeepStack() {
    Answer answer = solve(ShapedGames.copying(10_000), Options.defaults());
    assertEquals(10_000, answer.objective());
    assertEquals(20_000, answer.play().length);
  }

  @Test
  void stopsWhenCancelled() {
    AtomicInteger polls = new AtomicInteger();
    Options options = Options.defaults().withCancellation(() -> polls.incrementAndGet() > 10);
    assertEquals(Status.LIMIT, solve(ShapedGames.pigeons(14), options).status());
  }

  @Test
  void reportsBoundsThatHoldAndKeepsItsIncumbent() {
    Model model = ShapedGames.covering(2, 6, 2);
    double optimum = solve(model, Options.defaults()).objective();
    List<Progress> reports = new ArrayList<>();
    AtomicBoolean once = new AtomicBoolean();
    Run[] running = new Run[1];
    Listener listener =
        new Listener() {
          @Override
          public void progress(Progress progress) {
            reports.add(progress);
            if (once.getAndSet(true)) {
              running[0].stop();
            }
          }
        };
    try (Run run = Run.start(Options.defaults().withListener(listener))) {
      running[0] = run;
      Answer answer = QipSolver.solve(model, run);
      assertEquals(Status.LIMIT, answer.status());
      assertEquals(answer.objective(), reports.get(1).objective().orElseThrow());
      assertTrue(answer.bound() <= optimum && optimum <= answer.objective());
      assertArrayEquals(answer.values(), answer.strategy().orElseThrow().play());
    }
  }

  @Test
  void givesTheSameAnswerOnAnyNumberOfThreads() {
    Model model = ShapedGames.covering(4, 7, 2);
    Answer alone = solve(model, Options.defaults().withThreads(1));
    Answer together = solve(model, Options.defaults().withThreads(4));
    assertEquals(Status.OPTIMAL, alone.status());
    assertArrayEquals(alone.play(), together.play());
  }
}
