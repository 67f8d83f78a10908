package org.orthant.internal.bilinear;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.orthant.internal.bilinear.block.SolveContext;
import org.orthant.internal.bilinear.form.Component;
import org.orthant.internal.bilinear.form.FeasibleSet;
import org.orthant.internal.bilinear.form.Program;
import org.orthant.internal.bilinear.form.SearchBounds;
import org.orthant.internal.bilinear.search.Incumbent;
import org.orthant.internal.bilinear.search.Route;
import org.orthant.internal.bilinear.spatial.SpatialSearch;
import org.orthant.internal.bilinear.symbolic.EliminatedSide;
import org.orthant.internal.bilinear.vertices.VertexRoute;
import org.orthant.internal.check.Recheck;
import org.orthant.internal.run.Run;
import org.orthant.internal.solve.Solvers;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Sense;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.Options;
import org.orthant.xadd.Diagram;

/** Holds every method, route and reduction to {@link VertexEnumeration}. */
class SolverPropertiesTest {
  private static final int ROUNDS = Integer.getInteger("orthant.rounds", 40);

  private static Result solve(Model model, String method) {
    try (Run run = Run.start(Options.defaults().withMethod(method))) {
      return BilinearSolver.solve(model, run).toResult(model, run);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void bothMethodsAreExact(int blocks) {
    Set<Status> seen = EnumSet.noneOf(Status.class);
    for (int seed = 0; seed < 3 * ROUNDS; seed++) {
      RandomProgram program = RandomProgram.of(seed, blocks, false);
      Model model = program.model();
      seen.add(program.status());
      for (String method : List.of("auto", "symbolic")) {
        Result result = solve(model, method);
        assertEquals(program.status(), result.status(), model.name() + " by " + method);
        if (result.status() == Status.OPTIMAL) {
          assertEquals(
              Optional.of(program.optimum()), result.exact(), model.name() + " by " + method);
          Map<Integer, Rational> point = new HashMap<>();
          result
              .exactValues()
              .forEach((name, value) -> point.put(model.columns().indexOf(name), value));
          assertEquals(program.optimum(), VertexEnumeration.objective(model, point));
          double[] values = result.values().values().stream().mapToDouble(v -> v).toArray();
          assertEquals(Optional.empty(), Recheck.strict(model).violation(values));
        }
      }
    }
    assertEquals(EnumSet.of(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED), seen);
  }

  /**
   * Small blocks become tables and never reach the routes in their raw form, so this forces them.
   */
  @ParameterizedTest
  @ValueSource(strings = {"vertices", "boxes", "cuts"})
  void eachRouteIsRightAlone(String route) {
    boolean boxes = !route.equals("vertices");
    for (int seed = 0; seed < 2 * ROUNDS; seed++) {
      RandomProgram random = RandomProgram.of(seed, 2 + seed % 2, boxes);
      if (random.status() == Status.INFEASIBLE) {
        continue;
      }
      try (Run run = Run.start(Options.defaults())) {
        Program program = Program.of(random.model(), run);
        SolveContext context = new SolveContext(program, run, false);
        double sum = program.objective().constant().doubleValue();
        for (Component component : Component.split(program.blocks(), program.objective())) {
          SearchBounds bounds = runAlone(component, route, context);
          assertTrue(!bounds.isOpen() && bounds.bound() <= bounds.upper(), "seed " + seed);
          sum += bounds.status() == Status.UNBOUNDED ? Double.NEGATIVE_INFINITY : bounds.upper();
        }
        double expected = random.model().sense().sign() * random.optimum().doubleValue();
        assertEquals(
            random.status() == Status.OPTIMAL ? expected : Double.NEGATIVE_INFINITY,
            sum,
            1e-6,
            "seed " + seed);
      }
    }
  }

  static SearchBounds runAlone(Component component, String name, SolveContext context) {
    List<FeasibleSet> regions = new ArrayList<>();
    component.blocks().forEach(block -> regions.add(Objects.requireNonNull(context.region(block))));
    Incumbent incumbent = new Incumbent(component, regions, context.meter());
    Map<Integer, Rational> start = new HashMap<>();
    regions.forEach(region -> region.moveIn(start));
    incumbent.offer(start);
    Route route =
        !name.equals("vertices")
            ? new SpatialSearch(component, name.equals("cuts"), incumbent, context)
            : new VertexRoute(
                regions.subList(1, regions.size()),
                regions.subList(0, 1),
                component.objective(),
                incumbent,
                context.meter());
    route.advance(Integer.MAX_VALUE);
    return incumbent.bounds();
  }

  @Test
  void theMilpHasTheSameOptimum() {
    for (int seed = 0; seed < ROUNDS; seed++) {
      RandomProgram program = RandomProgram.of(seed, 2, true);
      boolean bigM = seed % 2 == 0;
      try (Run run = Run.start(Options.defaults())) {
        Model milp = BilinearSolver.toMilp(program.model(), bigM, run);
        assertTrue(milp.products().isEmpty() && (!bigM || milp.conditions().isEmpty()));
        Result result = Solvers.solve(milp, Options.defaults());
        assertEquals(program.status(), result.status(), milp.name());
        assertEquals(
            program.optimum().doubleValue(), result.objective().orElse(0), 1e-6, milp.name());
      }
    }
  }

  @Test
  void theDiagramHasTheSameOptimumIfTheKeptSideIsContinuous() {
    int compared = 0;
    for (int seed = 0; seed < 4 * ROUNDS; seed++) {
      RandomProgram program = RandomProgram.of(seed, 2, false);
      Model model = program.model();
      try (Run run = Run.start(Options.defaults())) {
        if (new EliminatedSide(model, run)
            .kept.stream().allMatch(block -> block.integers().isEmpty())) {
          Diagram diagram = BilinearSolver.diagram(model, run);
          Number best =
              (model.sense() == Sense.MINIMIZE ? diagram.minimum() : diagram.maximum()).value();
          double worst = model.sense().sign() * Double.POSITIVE_INFINITY;
          Number expected =
              program.status() == Status.OPTIMAL
                  ? program.optimum()
                  : (Number) (program.status() == Status.INFEASIBLE ? worst : -worst);
          assertEquals(expected, best, model.name());
          compared++;
        }
      }
    }
    assertTrue(compared > ROUNDS);
  }
}
