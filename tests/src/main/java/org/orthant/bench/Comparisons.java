package org.orthant.bench;

import static org.orthant.bench.Table.Measure.MEMORY;
import static org.orthant.bench.Table.Measure.PROCESS;
import static org.orthant.bench.Table.Measure.SOLVE;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.orthant.Orthant;
import org.orthant.bench.Table.Side;
import org.orthant.bench.peers.Bare;
import org.orthant.bench.peers.OjAlgo;
import org.orthant.bench.peers.Scip;
import org.orthant.model.Kind;

/** What is compared with what, in named groups of rows. */
final class Comparisons {
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  private final Table table;
  private final Sides sides;
  private final Workloads generated;
  private final Translations translations;
  private final Optional<List<Path>> usersModels;
  private final PlanningRivals rivals;
  private final Side solve;

  Comparisons(Table table, Sides sides, Path folder, Optional<List<Path>> usersModels) {
    this.table = table;
    this.sides = sides;
    this.generated = new Workloads(sides, folder);
    this.translations = new Translations(sides, folder);
    this.usersModels = usersModels;
    this.rivals = new PlanningRivals(sides, folder);
    this.solve = sides.orthant("orthant", "solve");
  }

  Map<String, Runnable> groups() {
    Map<String, Runnable> groups = new LinkedHashMap<>();
    groups.put("start-up", this::startUp);
    groups.put("lp-clp", () -> table.compare("LP", lps(), solve, clp(), PROCESS));
    groups.put(
        "lp-ojalgo",
        () -> table.compare("LP", lps(), solve, peer("ojAlgo", OjAlgo.class), PROCESS));
    groups.put(
        "qlp-clp",
        () -> table.compare("QLP; clp on the equivalent", qlps(), solve, clp(), PROCESS));
    groups.put(
        "qlp-auto", () -> table.compare("QLP", qlps(), method("auto"), method("ab-nbd"), SOLVE));
    groups.put(
        "qlp-nbd", () -> table.compare("QLP", qlps(), method("ab-nbd"), method("nbd"), SOLVE));
    groups.put("qlp-threads", this::bendersThreads);
    groups.put("planning", () -> rivals.print(models(file -> true, this::plans)));
    groups.put("qip-yasol", this::yasol);
    groups.put("qip-cbc", this::cbc);
    groups.put("qip-depqbf", this::depqbf);
    groups.put("bilinear-scip", () -> bilinear(peer("SCIP", Scip.class)));
    groups.put("bilinear-disguised", this::disguised);
    groups.put("bilinear-symbolic", () -> bilinear(method("symbolic")));
    groups.put("projection", this::projection);
    groups.put("label-mcts", this::mcts);
    groups.put("label-batch", this::labelBatch);
    groups.put("label-families", new LabelFamilies(sides, table.repeats())::print);
    groups.put("rollouts", RolloutRatios::print);
    groups.put("growth", this::growth);
    groups.put("growth-planning", this::planningGrowth);
    return groups;
  }

  private void startUp() {
    String classes = Bare.class.getProtectionDomain().getCodeSource().getLocation().getPath();
    Side bare = sides.java("bare JVM", Bare.class, classes);
    table.compare("LP of 5 rows", List.of(generated.lp(5, 5)), bare, solve, PROCESS);
    table.compare("QLP of 5 rows", List.of(generated.qlp(5, 2, 1)), bare, solve, PROCESS);
  }

  private void bendersThreads() {
    table.compare(
        "QLP by nbd",
        models(Kind.QLP, () -> List.of(generated.qlp(20, 13, 1))),
        sides.orthant("2 threads", "solve", "--method", "nbd", "--threads", "2"),
        sides.orthant("1 thread", "solve", "--method", "nbd", "--threads", "1"),
        SOLVE);
  }

  private void yasol() {
    table.compare("QIP", qips(), oneThread(), sides.program("Yasol", translations::qlp), PROCESS);
  }

  private void cbc() {
    Side cbc = sides.program("cbc", translations::mps, "-solve");
    table.compare("QIP; cbc on the equivalent", qips(), oneThread(), cbc, PROCESS);
  }

  private void depqbf() {
    List<Path> formulas =
        models(
            translations::isFormula,
            () -> List.of(generated.formula(30, 330), generated.formula(40, 400)));
    table.compare(
        "QBF", formulas, oneThread(), sides.program("depqbf", translations::qdimacs), PROCESS);
  }

  private void bilinear(Side other) {
    List<Path> models =
        models(
            Kind.BILINEAR,
            () ->
                List.of(
                    generated.generated("bilinear", "random", "--nx", "8", "--ny", "4"),
                    generated.generated("bilinear", "vicente", "--nx", "12", "--ny", "12")));
    table.compare("Bilinear", models, method("auto"), other, SOLVE);
  }

  /**
   * Orthant undoes this family's disguise if the data are exact, and cannot if they are rounded.
   */
  private void disguised() {
    for (boolean rounded : new boolean[] {false, true}) {
      table.compare(
          "Dense Vicente family, 8 + 4 variables, " + (rounded ? "rounded" : "exact"),
          List.of(generated.vicente(8, 4, rounded)),
          method("auto"),
          peer("SCIP", Scip.class),
          SOLVE);
    }
  }

  private void projection() {
    List<Path> models =
        models(file -> file.toString().endsWith(".ine"), () -> List.of(generated.polytope(20, 6)));
    Side project = sides.orthant("orthant", "project");
    table.compare("Projection", models, project, sides.cddlib(), PROCESS);
    table.compare("Projection", models, project, sides.lrs(), PROCESS);
  }

  private void mcts() {
    table.compare(
        "Label",
        models(Kind.LP, () -> Workloads.filesIn(generated.uniformLps(3, 100))),
        sides.orthant("auto", "label"),
        sides.orthant("mcts", "label", "--method", "mcts"),
        SOLVE);
  }

  private void labelBatch() {
    List<Path> folder = List.of(generated.uniformLps(200, 300));
    Side label = sides.orthant("orthant label", "label");
    table.compare(
        "200 LPs of 300 x 300; clp only solves", folder, label, sides.clpOnEach(), PROCESS);
    table.compare(
        "200 LPs of 300 x 300",
        folder,
        sides.orthant("2 threads", "label", "--threads", "2"),
        sides.orthant("1 thread", "label", "--threads", "1"),
        PROCESS);
    table.compare(
        "4,000 LPs of 300 x 300, generated in the run",
        List.of(Path.of("")),
        longBatch("2 threads", "2"),
        longBatch("1 thread", "1"),
        PROCESS);
  }

  /** In a short run on few cores, the JIT compiler takes much of what a second thread would get. */
  private Side longBatch(String name, String threads) {
    List<String> label =
        List.of(
            "label", "--generate=uniform", "--rows=300", "--count=4000", "--threads=" + threads);
    return Side.of(name, unused -> sides.orthant(label));
  }

  private void growth() {
    grow(
        "Rows of a QLP", "solve", "10", generated.qlp(10, 10, 1), "100", generated.qlp(100, 10, 1));
    grow(
        "Universal variables",
        "solve",
        "6",
        generated.qlp(15, 6, 2),
        "60",
        generated.qlp(15, 60, 2));
    grow(
        "Rows of a labelled LP",
        "label",
        "50",
        generated.uniformLps(1, 50),
        "500",
        generated.uniformLps(1, 500));
    grow(
        "Labelled models",
        "label",
        "300",
        generated.uniformLps(300, 100),
        "3000",
        generated.uniformLps(3000, 100));
  }

  private void planningGrowth() {
    grow("Stages of an inventory", "solve", "100", inventory(100, 1), "1000", inventory(1000, 1));
    grow("Rows of an inventory", "solve", "520", inventory(52, 10), "5200", inventory(52, 100));
  }

  private List<Path> plans() {
    return List.of(
        generated.generated("inventory", "--stages=12", "--products=1"),
        generated.generated("inventory", "--stages=52", "--products=2", "--shared"),
        generated.generated("inventory", "--stages=52", "--products=1", "--budget=8"),
        generated.generated("location", "--sites=10", "--customers=10", "--budget=3"));
  }

  private Path inventory(int stages, int products) {
    return generated.generated("inventory", "--stages=" + stages, "--products=" + products);
  }

  private void grow(String title, String command, String few, Path small, String many, Path large) {
    table.compare(
        title,
        List.of(small),
        sides.orthant(few, command),
        Side.of(
            many,
            unused -> sides.orthant(List.of(command, large.toString(), "--json")).unanswered()),
        PROCESS,
        MEMORY);
  }

  private List<Path> lps() {
    return models(Kind.LP, () -> List.of(generated.lp(600, 1200)));
  }

  private List<Path> qlps() {
    return models(Kind.QLP, () -> List.of(generated.qlp(15, 10, 1), generated.qlp(15, 10, 2)));
  }

  private List<Path> qips() {
    return models(Kind.QIP, () -> List.of(generated.knapsack(3, 6), generated.knapsack(4, 6)));
  }

  private List<Path> models(Kind kind, Supplier<List<Path>> otherwise) {
    return models(file -> Orthant.read(file).kind() == kind, otherwise);
  }

  private List<Path> models(Predicate<Path> fits, Supplier<List<Path>> otherwise) {
    return usersModels.map(files -> files.stream().filter(fits).toList()).orElseGet(otherwise);
  }

  private Side clp() {
    return sides.program("clp", translations::mps, "-solve");
  }

  private Side peer(String name, Class<?> main) {
    return sides.java(name, main, CLASS_PATH);
  }

  private Side method(String name) {
    return sides.orthant(name, "solve", "--method", name);
  }

  private Side oneThread() {
    return sides.orthant("orthant, 1 thread", "solve", "--threads", "1");
  }
}
