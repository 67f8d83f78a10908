package org.orthant.e2e;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.orthant.Orthant;
import org.orthant.internal.format.stored.Fingerprint;
import org.orthant.model.Model;
import org.orthant.model.Result;

/** Threads that share models and call the library at once get the answers of a lone caller. */
class ManyCallersTest {
  private static final int CALLERS = 6;

  @Test
  void callsDoNotDisturbEachOther() throws InterruptedException, ExecutionException {
    List<Callable<Object>> calls = new ArrayList<>();
    for (String name : List.of("diet.lp", "two-teams.lp", "inventory.qlp", "supplier.qlp")) {
      Model model = example(name);
      calls.add(() -> answer(Orthant.solve(model)));
      calls.add(() -> Fingerprint.of(example(name)));
    }
    Model lp = example("workshop.lp");
    Model solid = example("octahedron.ine");
    calls.add(() -> Orthant.label(lp).paths());
    calls.add(() -> Fingerprint.of(Orthant.project(solid, List.of("x1", "x2"))));

    List<Callable<Object>> crowd = new ArrayList<>();
    for (int k = 0; k < CALLERS * calls.size(); k++) {
      crowd.add(calls.get(k / CALLERS));
    }
    ExecutorService callers = Executors.newFixedThreadPool(CALLERS);
    try {
      List<Future<Object>> answers = callers.invokeAll(crowd);
      for (int k = 0; k < calls.size(); k++) {
        Object alone = callers.submit(calls.get(k)).get();
        for (Future<Object> answer : answers.subList(k * CALLERS, (k + 1) * CALLERS)) {
          assertEquals(alone, answer.get());
        }
      }
    } finally {
      callers.shutdownNow();
    }
  }

  private static Model example(String name) {
    return Orthant.read(Path.of("examples", name));
  }

  private static Object answer(Result result) {
    return List.of(result.status(), result.objective(), result.values(), result.play());
  }
}
