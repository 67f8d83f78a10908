package org.orthant.e2e;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.orthant.Orthant;
import org.orthant.cli.InProcess;
import org.orthant.internal.generate.RandomLps;
import org.orthant.internal.generate.RandomQlps;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.model.Expression;
import org.orthant.model.Kind;
import org.orthant.model.Model;
import org.orthant.model.ModelBuilder;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.model.Variable;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/**
 * Cancels each method of each kind while it works on a model that is far too hard for so short a
 * time. The timeout only keeps a method that never stops from hanging the build.
 */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CancellationTest {
  private static final int POLLS = 20;
  private static final Map<Kind, Model> HARD = new ConcurrentHashMap<>();

  private final AtomicInteger polls = new AtomicInteger();

  @AfterEach
  void theWorkLastedUntilItWasCancelled() {
    assertTrue(polls.get() > POLLS);
  }

  @ParameterizedTest
  @CsvSource({
    "LP, auto",
    "LP, clp",
    "LP, exact",
    "LP, elimination",
    "MILP, auto",
    "MILP, cbc",
    "MILP, symbolic",
    "QLP, auto",
    "QLP, dep",
    "QLP, nbd",
    "QLP, ab-nbd",
    "QLP, elimination",
    "QIP, auto",
    "QIP, dep",
    "QIP, search",
    "QIP, ab-nbd",
    "BILINEAR, auto",
    "BILINEAR, symbolic"
  })
  void solve(Kind kind, String method, @TempDir Path folder) {
    Model model = HARD.computeIfAbsent(kind, any -> hard(kind, folder));
    assertEquals(kind, model.kind());
    Result result = Orthant.solve(model, options(method));
    assertEquals(Status.LIMIT, result.status());
    if (result.objective().isPresent() && result.bound().isPresent()) {
      double gap = result.objective().getAsDouble() - result.bound().getAsDouble();
      assertTrue(model.sense().sign() * gap > 0);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "mcts", "dantzig", "bland", "steepest", "greatest", "devex"})
  void label(String method, @TempDir Path folder) {
    Model lp = HARD.computeIfAbsent(Kind.LP, kind -> hard(kind, folder));
    try {
      Label label = Orthant.label(lp, LabelOptions.defaults(), options(method));
      assertNotEquals(label.length(), label.lowerBound());
    } catch (LimitException beforeAnyPath) {
      // That it was the cancellation is checked after each test.
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "elimination", "hull"})
  void project(String method) {
    Model solid = RandomLps.gaussian(80, 30, 0);
    List<String> kept = IntStream.range(0, 10).mapToObj(solid.columns()::name).toList();
    assertThrows(LimitException.class, () -> Orthant.project(solid, kept, options(method)));
  }

  private Options options(String method) {
    return Options.defaults()
        .withMethod(method)
        .withThreads(2)
        .withCancellation(() -> polls.incrementAndGet() > POLLS);
  }

  private static Model hard(Kind kind, Path folder) {
    return switch (kind) {
      case LP -> RandomLps.packing(1500, 1500, 0);
      case MILP -> marketSplit(false);
      case QLP -> RandomQlps.of(RandomLps.gaussian(80, 80, 0), RandomQlps.Recipe.ELASTIC, 9, 3, 0);
      case QIP -> marketSplit(true);
      case BILINEAR -> {
        Path file = folder.resolve("bilinear.lp");
        InProcess.run(
            "generate", "bilinear", "planted", "--nx=30", "--ny=30", "--rows=30", "--out", file);
        yield Orthant.read(file);
      }
    };
  }

  /** Cornuéjols and Dawande's "A class of hard small 0-1 programs". */
  private static Model marketSplit(boolean game) {
    Random random = new Random(0);
    ModelBuilder builder = new ModelBuilder("split");
    Expression shift = game ? builder.adversary().binary("shift") : Expression.of(0);
    List<Variable> shops = IntStream.range(0, 60).mapToObj(j -> builder.binary("x" + j)).toList();
    for (int i = 0; i < 7; i++) {
      List<Expression> sales = new ArrayList<>();
      int total = 0;
      for (Variable shop : shops) {
        int sale = random.nextInt(100);
        sales.add(shop.times(sale));
        total += sale;
      }
      builder.require("r" + i, Expression.sum(sales).equalTo(shift.plus(total / 2)));
    }
    return builder.build();
  }
}
