package org.orthant.cli.generate;

import org.jspecify.annotations.Nullable;
import org.orthant.cli.common.ModelOutput;
import org.orthant.cli.common.Subcommand;
import org.orthant.internal.generate.Families;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The subcommands of {@code generate} that write plans under uncertain demand. */
final class PlanningFamilies {
  private PlanningFamilies() {}

  @Command(
      name = "inventory",
      description = "Orders over many stages against uncertain demand.",
      footer = "%nExample:%n  orthant generate inventory --stages 52 --budget 8 --out year.qlp")
  static final class Inventory extends Subcommand {
    @Option(names = "--stages", paramLabel = "T", description = "Default: 12.")
    int stages = 12;

    @Option(names = "--products", paramLabel = "P", description = "Default: 1.")
    int products = 1;

    @Option(names = "--shared", description = "The products share one capacity for orders.")
    boolean shared;

    @Option(
        names = "--budget",
        paramLabel = "G",
        description = "How many stages' worth of surges each product may see. Default: all.")
    @Nullable Double budget;

    @Mixin ModelOutput output = new ModelOutput();

    @Override
    public Integer call() {
      return output.write(() -> Families.inventory(stages, products, shared, budget, output.seed));
    }
  }

  @Command(
      name = "location",
      description = "Sites to open before demand is known, and shipments after.",
      footer = "%nExample:%n  orthant generate location --sites 8 --budget 3 --out sites.qlp")
  static final class Location extends Subcommand {
    @Option(names = "--sites", paramLabel = "M", description = "Default: 5.")
    int sites = 5;

    @Option(names = "--customers", paramLabel = "N", description = "Default: as many as sites.")
    @Nullable Integer customers;

    @Option(
        names = "--budget",
        paramLabel = "G",
        description = "How many customers' worth of surges may come. Default: all.")
    @Nullable Double budget;

    @Mixin ModelOutput output = new ModelOutput();

    @Override
    public Integer call() {
      int n = customers == null ? sites : customers;
      return output.write(() -> Families.location(sites, n, budget, output.seed));
    }
  }
}
