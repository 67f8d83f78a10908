package org.orthant.cli.generate;

import org.orthant.cli.common.Interrupt;
import org.orthant.cli.common.ModelOutput;
import org.orthant.cli.common.Subcommand;
import org.orthant.internal.generate.Families;
import org.orthant.run.Options;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The subcommands of {@code generate} that write bilinear programs. */
final class BilinearFamilies {
  private BilinearFamilies() {}

  private static Options options(ModelOutput output) {
    return Options.defaults().withSeed(output.seed).withCancellation(Interrupt::requested);
  }

  @Command(
      name = "bilinear",
      description = "A disjoint bilinear program.",
      footer = "%nExample:%n  orthant generate bilinear vicente --nx 12 --ny 12 --out vicente.lp")
  static final class Bilinear extends Subcommand {
    @Parameters(
        paramLabel = "KIND",
        arity = "0..1",
        description = "random (default), planted, vicente or vicente-dense.")
    String kind = "random";

    @Option(names = "--nx", paramLabel = "N", description = "Variables of one side. Default: 8.")
    int nx = 8;

    @Option(names = "--ny", paramLabel = "N", description = "Variables of the other. Default: 4.")
    int ny = 4;

    @Option(
        names = "--rows",
        paramLabel = "M",
        description = "Rows of each side, for random and planted. Default: 15.")
    int rows = 15;

    @Option(
        names = "--density",
        paramLabel = "SHARE",
        description = "Of the rows and products, for random and planted. Default: 1.")
    double density = 1;

    @Mixin ModelOutput output = new ModelOutput();

    @Override
    public Integer call() {
      return output.write(() -> Families.bilinear(kind, nx, ny, rows, density, options(output)));
    }
  }

  @Command(
      name = "xor",
      description = "A bilinear program with exclusive-or logic on one side.",
      footer = "%nExample:%n  orthant generate xor --n 20 --out xor.lp")
  static final class Xor extends Subcommand {
    @Option(names = "--n", paramLabel = "N", description = "Triples of x. Default: 10.")
    int triples = 10;

    @Option(names = "--ny", paramLabel = "N", description = "Variables y. Default: 15.")
    int ny = 15;

    @Mixin ModelOutput output = new ModelOutput();

    @Override
    public Integer call() {
      return output.write(() -> Families.xor(triples, ny, options(output)));
    }
  }
}
