package org.orthant.cli.yasol;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.orthant.cli.common.Text;
import org.orthant.cli.yasol.YasolOutcome.Move;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.run.InputException;

/** The files in which Yasol leaves a solution: the XML {@code .sol} file and the log of plays. */
final class YasolFiles {
  private static final int MOVES_PER_LINE = 5;
  private static final int LEAST_DECIMALS = 6;

  private YasolFiles() {}

  /** Returns INSTANCE.sol, or else the first of .sol1, .sol2, ... that is free. */
  static Path solutionFile(String instance) {
    Path file = Path.of(instance + ".sol");
    for (int k = 1; Files.exists(file); k++) {
      file = Path.of(instance + ".sol" + k);
    }
    return file;
  }

  /** Writes the {@link #solutionFile}, and returns it. */
  static Path writeSolution(YasolOutcome outcome) {
    Path file = solutionFile(outcome.instance());
    String text = xml(outcome, file);
    AtomicFile.writeText(file, out -> out.write(text));
    return file;
  }

  /** Returns the logs to append to. None is started unless {@code maintainPv} is set. */
  static List<Path> logs(Path folder, @Nullable Boolean maintainPv) {
    List<Path> logs = new ArrayList<>();
    if (maintainPv != null && !maintainPv) {
      return logs;
    }
    if (maintainPv != null) {
      AtomicFile.createFolder(folder.resolve("logs"));
    }
    if (Files.isDirectory(folder.resolve("logs"))) {
      logs.add(folder.resolve("logs/solutions.log"));
    }
    if (Files.exists(folder.resolve("Solutions_0.log"))) {
      logs.add(folder.resolve("Solutions_0.log"));
    }
    return logs;
  }

  /** Appends, since replacing the file would lose what runs beside this one write. */
  static void append(YasolOutcome outcome, Path log) {
    try {
      Files.writeString(log, logEntry(outcome), CREATE, APPEND);
    } catch (IOException e) {
      throw new InputException("cannot append to " + log + "; set maintainPv=0 to skip it", e);
    }
  }

  private static String logEntry(YasolOutcome outcome) {
    StringBuilder text = new StringBuilder();
    List<Move> moves = outcome.moves();
    int block = 0;
    int onLine = 0;
    for (Move move : moves) {
      if (move.block() > block) {
        boolean universal = outcome.model().columns().isUniversal(move.index());
        text.append(block == 0 ? "" : "\n").append(universal ? "UNIV\n" : "EXIST\n");
        block = move.block();
        onLine = 0;
      }
      text.append(onLine > 0 && onLine % MOVES_PER_LINE == 0 ? "\n" : "");
      String value = Text.number(move.value());
      String remark = block == 1 ? value + " | " + value : "-" + block + "-";
      text.append(" [ \"" + move.name() + "\"=" + value + " | " + remark + " ] ** ");
      onLine++;
    }
    String values = moves.stream().map(m -> decimal(m.value())).collect(Collectors.joining(","));
    return text + "\ndouble pvsol[] = {" + values + "};\nint pvSolCnt=" + moves.size() + "\n";
  }

  /** Yasol writes the quality as text, while its Julia wrapper reads attributes; this has both. */
  private static String xml(YasolOutcome outcome, Path file) {
    StringBuilder quality = new StringBuilder(attribute("SolutionStatus", outcome.status()));
    String objective = "";
    if (outcome.hasObjective()) {
      objective = attribute("ObjectiveValue", decimal(outcome.result().objective().orElseThrow()));
      outcome.gap().ifPresent(gap -> quality.append(attribute("Gap", sixPlaces(gap))));
      outcome.result().bound().ifPresent(dual -> quality.append(attribute("Dual", decimal(dual))));
    }
    String runtime = String.format(Locale.ROOT, "%.3f seconds", outcome.result().seconds());
    return "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n"
        + "<YasolSolution version=\"1\">\n <header"
        + attribute("ProblemName", outcome.instance())
        + attribute("SolutionName", file.toString())
        + objective
        + attribute("Runtime", runtime)
        + attribute("DecisionNodes", Long.toString(outcome.result().nodes()))
        + attribute("PropagationSteps", "0")
        + attribute("LearntConstraints", "0")
        + ("/>\n <quality" + quality.toString().replace("\n  ", "") + ">" + quality)
        + "\n </quality>\n <linearConstraints>\n </linearConstraints>\n <variables>\n"
        + outcome.moves().stream().map(m -> variable(outcome, m)).collect(Collectors.joining())
        + " </variables>\n</YasolSolution>\n";
  }

  private static String variable(YasolOutcome outcome, Move move) {
    boolean integer = outcome.model().columns().isInteger(move.index());
    String value = integer ? Long.toString(Math.round(move.value())) : decimal(move.value());
    return "  <variable name=\"%s\" index=\"%s\" value=\"%s\" block=\"%s\"/>\n"
        .formatted(escaped(move.name()), move.index(), value, move.block());
  }

  private static String attribute(String name, String value) {
    return "\n   " + name + "=\"" + escaped(value) + "\"";
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /** Returns six decimal places, as Yasol does, or more if the number needs them. */
  private static String decimal(double value) {
    BigDecimal shown = new BigDecimal(Text.number(value));
    return shown.setScale(Math.max(LEAST_DECIMALS, shown.scale())).toPlainString();
  }

  private static String sixPlaces(double value) {
    return String.format(Locale.ROOT, "%.6f", value);
  }
}
