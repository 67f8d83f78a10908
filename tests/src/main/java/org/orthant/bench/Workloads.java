package org.orthant.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.orthant.Orthant;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.generate.RandomLps;
import org.orthant.internal.generate.RandomQlps;
import org.orthant.internal.generate.Seeds;
import org.orthant.internal.generate.VicenteFamily;
import org.orthant.model.Expression;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.ModelBuilder;
import org.orthant.model.Rows;
import org.orthant.model.Variable;

/** The seeded models that are measured when the user names none. */
final class Workloads {
  private final Sides sides;
  private final Path folder;
  private int count;

  Workloads(Sides sides, Path folder) {
    this.sides = sides;
    this.folder = folder;
  }

  static List<Path> filesIn(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).map(Path::toAbsolutePath).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Path lp(int rows, int columns) {
    return save(RandomLps.packing(rows, columns, 0), ".mps");
  }

  Path uniformLps(int models, int size) {
    Path many = next("");
    AtomicFile.createFolder(many);
    IntStream.range(0, models)
        .parallel()
        .forEach(
            seed ->
                Orthant.write(RandomLps.uniform(size, size, seed), many.resolve(seed + ".mps")));
    return many;
  }

  Path qlp(int rows, int universals, int blocks) {
    Model lp = RandomLps.packing(rows, 2 * rows, 0);
    return save(RandomQlps.of(lp, RandomQlps.Recipe.LOOSE, universals, blocks, 0), ".qlp");
  }

  Path generated(String... arguments) {
    Path file = next(".lp");
    sides.prepare(
        Stream.concat(
                Stream.of("generate"),
                Stream.concat(Stream.of(arguments), Stream.of("--out", file.toString())))
            .toList());
    return file;
  }

  /** The dense family of Vicente, Calamai and Júdice, with exact or with rounded rows. */
  Path vicente(int nx, int ny, boolean rounded) {
    Model model = VicenteFamily.of(nx, ny, true, 0);
    return save(rounded ? withRoundedRows(model) : model, ".lp");
  }

  /**
   * Rounds the rows to six digits. Short decimals would survive that, so each row is first
   * multiplied by a random factor, which changes no solution.
   */
  private static Model withRoundedRows(Model model) {
    Random random = Seeds.random(0);
    IndexedBuilder copy = new IndexedBuilder(model.name());
    for (int j = 0; j < model.columns().count(); j++) {
      copy.addColumn(model.columns(), j);
    }
    model.products().forEach(copy::addProduct);
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      double factor = 1 + random.nextDouble();
      copy.rows()
          .add(
              rows.name(i),
              sixDigits(factor * rows.lower().get(i)),
              sixDigits(factor * rows.upper().get(i)));
      for (int k = rows.start(i); k < rows.end(i); k++) {
        copy.rows().addEntry(i, rows.column(k), sixDigits(factor * rows.coefficients().get(k)));
      }
    }
    return copy.build();
  }

  private static double sixDigits(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(new MathContext(6)).doubleValue()
        : value;
  }

  /** In each stage we pack items, and then the adversary makes some of the next ones heavier. */
  Path knapsack(int stages, int items) {
    Random random = Seeds.random(0);
    ModelBuilder game = new ModelBuilder("knapsack");
    List<Expression> weight = new ArrayList<>();
    List<Expression> profit = new ArrayList<>();
    for (int stage = 0; stage < stages; stage++) {
      List<Variable> packed = new ArrayList<>();
      for (int item = 0; item < items; item++) {
        packed.add(game.binary("pack" + stage + "_" + item));
        weight.add(packed.get(item).times(10 + random.nextInt(40)));
        profit.add(packed.get(item).times(10 + random.nextInt(90)));
      }
      for (int item = 0; item < 2; item++) {
        Variable burden = game.adversary().binary("burden" + stage + "_" + item);
        weight.add(burden.times(1 + random.nextInt(20)));
        profit.add(burden.times(1 + random.nextInt(40)));
      }
    }
    Variable excess = game.integer("excess", 0, 63);
    game.require("capacity", Expression.sum(weight).minus(excess).atMost(15 * stages * items));
    return save(game.maximize(Expression.sum(profit).minus(excess.times(5))).build(), ".qlp");
  }

  /** Clauses of two universal and three existential literals, as Chen and Interian draw them. */
  Path formula(int size, int clauses) {
    Random random = Seeds.random(0);
    ModelBuilder game = new ModelBuilder("formula");
    List<Variable> theirs =
        IntStream.range(0, size).mapToObj(j -> game.adversary().binary("u" + j)).toList();
    List<Variable> ours = IntStream.range(0, size).mapToObj(j -> game.binary("e" + j)).toList();
    for (int i = 0; i < clauses; i++) {
      List<Expression> literals =
          Stream.concat(draw(theirs, 2, random), draw(ours, 3, random))
              .map(x -> random.nextBoolean() ? x : Expression.of(1).minus(x))
              .toList();
      game.require("c" + i, Expression.sum(literals).atLeast(1));
    }
    return save(game.build(), ".qlp");
  }

  /** Dense rows within a box, to be projected onto the first three variables. */
  Path polytope(int rows, int dimension) {
    Random random = Seeds.random(0);
    StringJoiner text =
        new StringJoiner("\n", "H-representation\nbegin\n", "\nend\nproject 3 1 2 3\n");
    text.add(rows + 2 * dimension + " " + (dimension + 1) + " rational");
    for (int i = 0; i < rows + 2 * dimension; i++) {
      StringJoiner row = new StringJoiner(" ").add(String.valueOf(10 + random.nextInt(10)));
      for (int j = 0; j < dimension; j++) {
        int side = (i - rows) / 2 == j ? 1 - 2 * (i % 2) : 0;
        row.add(String.valueOf(i < rows ? random.nextInt(19) - 9 : side));
      }
      text.add(row.toString());
    }
    Path file = next(".ine");
    AtomicFile.writeText(file, out -> out.write(text.toString()));
    return file;
  }

  private static Stream<Variable> draw(List<Variable> pool, int count, Random random) {
    return random
        .ints(0, pool.size())
        .distinct()
        .limit(count)
        .mapToObj(pool::get)
        .toList()
        .stream();
  }

  private Path save(Model model, String suffix) {
    Path file = next(suffix);
    Orthant.write(model, file);
    return file;
  }

  private Path next(String suffix) {
    return folder.resolve("model-" + count++ + suffix);
  }
}
