package org.orthant.internal.elimination;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.orthant.Orthant;
import org.orthant.internal.format.ine.IneFiles;
import org.orthant.model.Generators;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/**
 * Holds the generators to a search through all subsets of the rows. A generator is compared by its
 * slack in each row, since adding a line to it changes none.
 */
class VertexEnumerationTest {
  private static final Options OPTIONS = Options.defaults().withThreads(1);
  private static final int SEEDS = Integer.getInteger("orthant.test.seeds", 300);

  @Test
  void generatorsAreThoseThatSubsetsOfTheRowsGive() throws IOException {
    Set<List<Boolean>> shapes = new HashSet<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      int variables = 1 + seed % 4;
      List<List<Rational>> rows = new ArrayList<>();
      Model model = draw(new Random(seed * 7919L), variables, rows);
      Generators found = Orthant.generators(model, OPTIONS);
      shapes.add(
          List.of(found.vertices().isEmpty(), found.rays().isEmpty(), found.lines().isEmpty()));

      Set<List<Rational>> expected = extremeSlacks(rows);
      boolean empty = expected.stream().allMatch(slacks -> slacks.get(0).isZero());
      List<List<Rational>> slacks = new ArrayList<>();
      found.vertices().forEach(vertex -> slacks.add(slacks(rows, vertex, Rational.ONE)));
      found.rays().forEach(ray -> slacks.add(slacks(rows, ray, Rational.ZERO)));
      assertEquals(empty ? Set.of() : expected, Set.copyOf(slacks), "seed " + seed);
      assertEquals(empty ? 0 : expected.size(), slacks.size());
      assertEquals(empty ? 0 : kernel(rows, variables + 1).size(), found.lines().size());
      assertEquals(variables - found.lines().size(), kernel(found.lines(), variables).size());
      for (List<Rational> line : found.lines()) {
        assertTrue(slacks(rows, line, Rational.ZERO).stream().allMatch(Rational::isZero));
      }

      StringBuilder file = new StringBuilder();
      IneFiles.write(found, model.columns(), file);
      List<String> names = IntStream.range(0, variables).mapToObj(model.columns()::name).toList();
      Model back = Orthant.project(ProjectionTest.read("v.ext", file.toString()), names, OPTIONS);
      assertEquals(found, Orthant.generators(back, OPTIONS), "seed " + seed);
    }
    assertEquals(5, shapes.size());
  }

  @Test
  void aCubeHasAllItsCornersUnlessALimitComesFirst() {
    IndexedBuilder cube = new IndexedBuilder("cube");
    IntStream.range(0, 9).forEach(j -> cube.addColumn("x" + j, 0, 1));
    Model model = cube.build();
    assertEquals(512, Orthant.generators(model, OPTIONS).vertices().size());
    LimitException limit =
        assertThrows(
            LimitException.class, () -> Orthant.generators(model, OPTIONS.withSizeLimit(100)));
    assertTrue(String.valueOf(limit.getMessage()).endsWith("while listing the vertices"));
  }

  @Test
  void aGameIsRefused() {
    Model game = ProjectionTest.read("game.qlp", ProjectionTest.EXAMPLE_2);
    assertThrows(InputException.class, () -> Orthant.generators(game, OPTIONS));
  }

  /** Draws a degenerate LP, and lists 1 >= 0 and then its rows as coefficients and a constant. */
  private static Model draw(Random random, int variables, List<List<Rational>> rows) {
    IndexedBuilder lp = new IndexedBuilder("drawn");
    List<Rational> units = new ArrayList<>();
    for (int j = 0; j < variables; j++) {
      lp.addColumn("x" + j, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
      units.add(
          List.of(Rational.ONE, Rational.of(1_000_000_000), Rational.of(1, 30_000))
              .get(random.nextInt(3)));
    }
    rows.add(
        IntStream.rangeClosed(0, variables).mapToObj(j -> Rational.of(j / variables)).toList());
    for (int i = random.nextInt(8); i > 0; i--) {
      boolean equality = random.nextInt(8) == 0;
      Rational side = Rational.of(1 - random.nextInt(4));
      int row =
          lp.rows().add("r" + i, side, equality ? side : Double.valueOf(Double.POSITIVE_INFINITY));
      List<Rational> numbers = new ArrayList<>();
      for (int j = 0; j < variables; j++) {
        numbers.add(units.get(j).multiply(Rational.of(random.nextInt(5) - 2)));
        lp.rows().addEntry(row, j, numbers.get(j));
      }
      numbers.add(side.negate());
      rows.add(numbers);
      if (equality) {
        rows.add(numbers.stream().map(Rational::negate).toList());
      }
    }
    return lp.build();
  }

  /** A generator is what some tight rows leave, if that is one direction besides the lines. */
  private static Set<List<Rational>> extremeSlacks(List<List<Rational>> rows) {
    int width = rows.get(0).size();
    int lines = kernel(rows, width).size();
    Set<List<Rational>> found = new HashSet<>();
    for (int subset = 0; subset < 1 << rows.size(); subset++) {
      if (Integer.bitCount(subset) != width - lines - 1) {
        continue;
      }
      int tight = subset;
      List<List<Rational>> left =
          kernel(
              IntStream.range(0, rows.size())
                  .filter(i -> (tight >> i & 1) != 0)
                  .mapToObj(rows::get)
                  .toList(),
              width);
      for (List<Rational> vector : left.size() == lines + 1 ? left : List.<List<Rational>>of()) {
        Stream.of(vector, vector.stream().map(Rational::negate).toList())
            .map(signed -> slacks(rows, signed.subList(0, width - 1), signed.get(width - 1)))
            .filter(slacks -> slacks.stream().allMatch(slack -> slack.signum() >= 0))
            .filter(slacks -> !slacks.stream().allMatch(Rational::isZero))
            .forEach(found::add);
      }
    }
    return found;
  }

  /** Returns the slacks, divided by the size of the first that is not zero. */
  private static List<Rational> slacks(List<List<Rational>> rows, List<Rational> x, Rational t) {
    List<Rational> slacks =
        rows.stream().map(row -> dot(x, row).add(t.multiply(row.get(x.size())))).toList();
    Rational unit = slacks.stream().filter(s -> !s.isZero()).findFirst().orElse(Rational.ONE);
    return slacks.stream().map(slack -> slack.divide(unit.abs())).toList();
  }

  /** Returns a basis of the vectors that are orthogonal to all rows. */
  private static List<List<Rational>> kernel(List<List<Rational>> rows, int width) {
    List<List<Rational>> basis = new ArrayList<>();
    for (int k = 0; k < width; k++) {
      int one = k;
      basis.add(IntStream.range(0, width).mapToObj(j -> Rational.of(j == one ? 1 : 0)).toList());
    }
    for (List<Rational> row : rows) {
      List<Rational> gone =
          basis.stream().filter(v -> !dot(v, row).isZero()).findFirst().orElse(null);
      if (gone != null) {
        basis.remove(gone);
        basis.replaceAll(
            v -> {
              Rational factor = dot(v, row).divide(dot(gone, row));
              return IntStream.range(0, width)
                  .mapToObj(j -> v.get(j).subtract(factor.multiply(gone.get(j))))
                  .toList();
            });
      }
    }
    return basis;
  }

  private static Rational dot(List<Rational> a, List<Rational> b) {
    return IntStream.range(0, a.size())
        .mapToObj(j -> a.get(j).multiply(b.get(j)))
        .reduce(Rational.ZERO, Rational::add);
  }
}
