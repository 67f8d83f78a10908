package org.orthant.cli.yasol;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.text.TextSource;
import org.orthant.run.InputException;
import org.orthant.run.Listener;

/**
 * Yasol's settings, from {@code Yasol.ini} and {@code --name=value} options. Later ones override.
 */
public final class YasolSettings {
  /** Keys that steer Yasol's own search or its helper programs, and so mean nothing here. */
  private static final Pattern TUNING =
      Pattern.compile(
          "(?i)(use|show|learn).+|isSimplyRestricted|reduceStrongBranching|maxBaCLevel"
              + "|gzipExists|qdimacs.*");

  private final Listener listener;

  /** In seconds; negative for none. */
  public double timeLimit = -1;

  public boolean showSolution;
  boolean showInfo;
  boolean outputFile;
  @Nullable Boolean maintainPv;
  @Nullable String reduceTo;

  public YasolSettings(Listener listener) {
    this.listener = listener;
  }

  /** Reads {@code key=value} lines up to {@code END}, if the file exists. */
  public void readIni(Path file) {
    if (!Files.exists(file)) {
      return;
    }
    try (TextSource source = TextSource.open(file)) {
      while (source.nextLine() && !source.line().strip().equalsIgnoreCase("END")) {
        String line = source.line().replaceFirst("\\s[#;].*", "").strip();
        boolean comment = line.matches("((#|;|//).*)?");
        try {
          if (!comment && !assign(line)) {
            listener.warning(source.located("unknown setting " + TextSource.quote(line)));
          }
        } catch (InputException e) {
          throw source.error(String.valueOf(e.getMessage()));
        }
      }
    }
  }

  void readOption(String option) {
    if (!option.startsWith("--") || !option.contains("=")) {
      throw new InputException("'" + option + "' is not an option of the form --name=value");
    }
    if (!assign(option.substring(2))) {
      listener.warning("unknown option " + option);
    }
  }

  private boolean assign(String text) {
    int equals = text.indexOf('=');
    return equals > 0
        && set(text.substring(0, equals).strip(), unquoted(text.substring(equals + 1)));
  }

  private static String unquoted(String value) {
    return value.strip().replaceFirst("^([\"'])(.*)\\1$", "$2");
  }

  /** Returns whether Yasol has such a key. */
  boolean set(String key, String value) {
    switch (key.toLowerCase(Locale.ROOT)) {
      case "timelimit" -> timeLimit = number(key, value);
      case "showsolution" -> showSolution = flag(key, value);
      case "showinfo" -> showInfo = flag(key, value);
      case "outputfile", "writeoutputfile" -> outputFile = flag(key, value);
      case "maintainpv" -> maintainPv = flag(key, value);
      case "reduce" -> {
        if (value.isEmpty()) {
          throw new InputException("reduce needs a file name, as in --reduce=plain.qlp");
        }
        reduceTo = value;
      }
      default -> {
        return TUNING.matcher(key).matches();
      }
    }
    return true;
  }

  private static boolean flag(String key, String value) {
    return value.matches("(?i)true|false") ? Boolean.parseBoolean(value) : number(key, value) != 0;
  }

  private static double number(String key, String value) {
    if (!value.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")) {
      throw new InputException(key + " must be a number, not " + TextSource.quote(value));
    }
    return Double.parseDouble(value);
  }
}
