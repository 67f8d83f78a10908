package org.orthant.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Objects;
import org.orthant.cli.common.Interrupt;
import org.orthant.cli.common.Subcommand;
import org.orthant.cli.convert.ConvertCommand;
import org.orthant.cli.diagram.DiagramCommand;
import org.orthant.cli.game.GameCommand;
import org.orthant.cli.generate.GenerateCommand;
import org.orthant.cli.label.LabelCommand;
import org.orthant.cli.project.ProjectCommand;
import org.orthant.cli.solve.CheckCommand;
import org.orthant.cli.solve.PlayCommand;
import org.orthant.cli.solve.SolveCommand;
import org.orthant.cli.yasol.YasolCommand;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** The {@code orthant} program: finds the command, runs it, and turns failures into exit codes. */
public final class Main {
  private static final List<String> COMMANDS =
      List.of(
          "solve",
          "play",
          "label",
          "project",
          "convert",
          "check",
          "game",
          "diagram",
          "generate",
          "yasol",
          "doctor",
          "completion");

  private Main() {}

  /** Runs one command and exits with its code. */
  public static void main(String[] arguments) {
    // No option has such a type, and loading their converters slows start-up.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    Thread hook = Interrupt.install();
    Interrupt.exit(hook, run(writer(FileDescriptor.out), writer(FileDescriptor.err), arguments));
  }

  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    int code;
    try {
      code =
          commandLine(arguments.length == 0 ? "" : arguments[0])
              .setOut(out)
              .setErr(err)
              .setCaseInsensitiveEnumValuesAllowed(true)
              .setExpandAtFiles(false)
              .setParameterExceptionHandler((e, all) -> misuse(e, err))
              .setExecutionExceptionHandler((e, line, parsed) -> fail(e, err))
              .execute(arguments);
    } catch (Error e) {
      code = fail(e, err);
    }
    if (out.checkError()) {
      err.println("error: cannot write to standard output");
      code = Subcommand.BAD_INPUT;
    }
    err.flush();
    return code;
  }

  /** Registers only the command that was named, because inspecting them all slows start-up. */
  static CommandLine commandLine(String named) {
    CommandSpec root = CommandSpec.create().name("orthant").mixinStandardHelpOptions(true);
    root.version(
        "orthant "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(unpackaged)"));
    root.usageMessage()
        .description("Quantified programs, pivot paths, bilinear programs and exact elimination.")
        .footer("%nExample:%n  orthant solve examples/inventory.qlp");
    for (String name : COMMANDS.contains(named) ? List.of(named) : COMMANDS) {
      root.addSubcommand(name, new CommandLine(command(name)));
    }
    return new CommandLine(root);
  }

  private static Subcommand command(String name) {
    return switch (name) {
      case "solve" -> new SolveCommand();
      case "play" -> new PlayCommand();
      case "label" -> new LabelCommand();
      case "project" -> new ProjectCommand();
      case "convert" -> new ConvertCommand();
      case "check" -> new CheckCommand();
      case "game" -> new GameCommand();
      case "diagram" -> new DiagramCommand();
      case "generate" -> new GenerateCommand();
      case "yasol" -> new YasolCommand();
      case "doctor" -> new DoctorCommand();
      case "completion" -> new CompletionCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static int misuse(ParameterException e, PrintWriter err) {
    err.println("error: " + e.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
    err.println("Try '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return Subcommand.BAD_INPUT;
  }

  private static int fail(Throwable failure, PrintWriter err) {
    if (failure instanceof InputException
        || failure instanceof UncheckedIOException
        || failure instanceof InvalidPathException
        || failure instanceof UnsatisfiedLinkError) {
      err.println("error: " + failure.getMessage());
      return Subcommand.BAD_INPUT;
    }
    if (failure instanceof LimitException) {
      err.println("limit: " + failure.getMessage());
      return Subcommand.LIMIT;
    }
    if (failure instanceof OutOfMemoryError) {
      err.printf(
          "limit: out of memory (%s) with a heap of %d MiB; allow more, as in"
              + " ORTHANT_JAVA_OPTS=-Xmx16g, or use fewer --threads%n",
          failure.getMessage(), Runtime.getRuntime().maxMemory() >> 20);
      return Subcommand.LIMIT;
    }
    err.println("fault: this is a bug in Orthant; please report it with the model");
    failure.printStackTrace(err);
    return Subcommand.FAULT;
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(new FileOutputStream(stream), true, StandardCharsets.UTF_8);
  }
}
