package org.orthant.cli.solve;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.ModelFiles;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.Options;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The option that asks for a strategy which is also cheap in an ordinary year. */
final class NominalOption {
  @Option(
      names = "--nominal",
      arity = "0..1",
      paramLabel = "FILE.csv",
      preprocessor = KeepNextWord.class,
      description =
          "Keep the worst case, and be cheap at the centre of each universal range,"
              + " or at the file's values.")
  private @Nullable String file;

  /** Returns the options with the nominal values, if any are wanted. */
  Options addTo(Options options, Model model) {
    if (file == null) {
      return options;
    }
    if (model.columns().universalCount() == 0) {
      throw new InputException("--nominal needs a model with universal variables");
    }
    return options.withNominal(
        file.isEmpty() ? Map.of() : ModelFiles.readMoves(Path.of(file), model));
  }

  /** Leaves the word after a bare {@code --nominal} to be the model, unless it names a CSV file. */
  static final class KeepNextWord implements IParameterPreprocessor {
    @Override
    @SuppressWarnings("JdkObsolete") // picocli hands over a Stack.
    public boolean preprocess(
        Stack<String> words, CommandSpec command, ArgSpec option, Map<String, Object> info) {
      boolean attached = !" ".equals(info.get("separator"));
      boolean table = !words.isEmpty() && words.peek().toLowerCase(Locale.ROOT).endsWith(".csv");
      if (!attached && !table) {
        words.push("");
      }
      return false;
    }
  }
}
