package org.orthant.cli;

import org.orthant.cli.common.Subcommand;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    description = "Print a completion script for bash and zsh.",
    footer = "%nExample:%n  source <(orthant completion)")
final class CompletionCommand extends Subcommand {
  @Override
  public Integer call() {
    out().println(AutoComplete.bash("orthant", Main.commandLine("")));
    return ANSWERED;
  }
}
