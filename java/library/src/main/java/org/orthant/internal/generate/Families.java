package org.orthant.internal.generate;

import org.jspecify.annotations.Nullable;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/** Makes a model of any family, by the names that {@code orthant generate} takes. */
public final class Families {
  /** The kinds of LPs, as help texts and errors list them. */
  public static final String LP_KINDS =
      "uniform, gaussian, packing, klee-minty, set-cover, auction, facility-location,"
          + " independent-set, transport or assignment";

  private Families() {}

  public static Model lp(String kind, int rows, int columns, long seed) {
    return RandomLps.of(kind, rows, columns, seed);
  }

  public static Model qlp(Model lp, String recipe, int universals, int blocks, long seed) {
    for (RandomQlps.Recipe known : RandomQlps.Recipe.values()) {
      if (known.name().equalsIgnoreCase(recipe)) {
        return RandomQlps.of(lp, known, universals, blocks, seed);
      }
    }
    throw new InputException("there is no recipe '" + recipe + "'; use plain, loose or elastic");
  }

  public static Model inventory(
      int stages, int products, boolean shared, @Nullable Double budget, long seed) {
    return PlanningGames.inventory(stages, products, shared, budget, seed);
  }

  public static Model location(int sites, int customers, @Nullable Double budget, long seed) {
    return PlanningGames.location(sites, customers, budget, seed);
  }

  public static Model bilinear(
      String kind, int nx, int ny, int rows, double density, Options options) {
    try (Run run = Run.start(options)) {
      return switch (kind) {
        case "random" -> RandomBilinearPrograms.random(nx, ny, rows, density, false, run);
        case "planted" -> RandomBilinearPrograms.random(nx, ny, rows, density, true, run);
        case "vicente" -> VicenteFamily.of(nx, ny, false, options.seed());
        case "vicente-dense" -> VicenteFamily.of(nx, ny, true, options.seed());
        default ->
            throw new InputException(
                "there is no kind '" + kind + "'; use random, planted, vicente or vicente-dense");
      };
    }
  }

  public static Model xor(int triples, int ny, Options options) {
    try (Run run = Run.start(options)) {
      return RandomBilinearPrograms.xor(triples, ny, run);
    }
  }
}
