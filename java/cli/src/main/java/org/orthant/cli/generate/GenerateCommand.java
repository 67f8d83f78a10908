package org.orthant.cli.generate;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.orthant.Orthant;
import org.orthant.cli.common.ModelOutput;
import org.orthant.cli.common.RunOptions;
import org.orthant.cli.common.Subcommand;
import org.orthant.internal.generate.Families;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes models of the benchmark families. Each family is a subcommand. */
@Command(
    name = "generate",
    description = "Write a model of a benchmark family, from a seed.",
    synopsisSubcommandLabel = "FAMILY",
    commandListHeading = "Families:%n",
    subcommands = {
      GenerateCommand.Lp.class,
      GenerateCommand.Qlp.class,
      PlanningFamilies.Inventory.class,
      PlanningFamilies.Location.class,
      BilinearFamilies.Bilinear.class,
      BilinearFamilies.Xor.class
    },
    footer = "%nExample:%n  orthant generate lp uniform --rows 50 --out uniform.mps")
public final class GenerateCommand extends Subcommand {
  @Override
  public Integer call() {
    throw new InputException("name a family; 'orthant generate --help' lists them");
  }

  @Command(
      name = "lp",
      description = "A random or combinatorial LP that has an optimum.",
      footer = {
        "%nM and N count elements and sets, items and bids, customers and facilities,",
        "sources and sinks, or agents and tasks. An independent set has N nodes.",
        "%nExample:%n  orthant generate lp set-cover --rows 30 --columns 60 --out cover.mps"
      })
  static final class Lp extends Subcommand {
    @Parameters(
        paramLabel = "KIND",
        arity = "0..1",
        description = Families.LP_KINDS + ". Default: uniform.")
    String kind = "uniform";

    @Option(names = "--rows", paramLabel = "M", description = "Default: 20.")
    int rows = 20;

    @Option(names = "--columns", paramLabel = "N", description = "Default: as many as rows.")
    @Nullable Integer columns;

    @Mixin ModelOutput output = new ModelOutput();

    @Override
    public Integer call() {
      int n = columns == null ? rows : columns;
      return output.write(() -> Families.lp(kind, rows, n, output.seed));
    }
  }

  @Command(
      name = "qlp",
      description = "A QLP made from an LP by adding universal variables.",
      footer = "%nExample:%n  orthant generate qlp examples/diet.lp --universals 4 --out diet.qlp")
  @SuppressWarnings("NullAway.Init") // picocli fills the fields.
  static final class Qlp extends Subcommand {
    @Parameters(paramLabel = "LP", description = "The LP, in any format.")
    Path source;

    @Option(
        names = "--recipe",
        paramLabel = "NAME",
        description = "plain (default, the paper's), loose or elastic.")
    String recipe = "plain";

    @Option(names = "--universals", paramLabel = "K", description = "Variables. Default: 10.")
    int universals = 10;

    @Option(names = "--blocks", paramLabel = "B", description = "Universal blocks. Default: 1.")
    int blocks = 1;

    @Mixin ModelOutput output = new ModelOutput();

    @Override
    public Integer call() {
      Model lp = Orthant.read(source, RunOptions.basic(err(), true, null));
      return output.write(() -> Families.qlp(lp, recipe, universals, blocks, output.seed));
    }
  }
}
