package org.orthant.internal.format;

import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.text.FileNames;
import org.orthant.run.InputException;

/** The formats of model files, as their suffixes name them. */
public enum ModelFormat {
  MPS,
  LP,
  QLP,
  INE;

  /** Returns the format that a file's suffix names, in any case and before any .gz, or null. */
  public static @Nullable ModelFormat ofFile(String file) {
    return switch (FileNames.suffix(file)) {
      case "mps", "fmps", "qps" -> MPS;
      case "lp" -> LP;
      case "qlp", "qip" -> QLP;
      case "ine" -> INE;
      default -> null;
    };
  }

  /** Returns whether a file's suffix is .json, in any case and before any .gz. */
  public static boolean isJson(String file) {
    return FileNames.suffix(file).equals("json");
  }

  /** Returns the format that a file's suffix names, which must be one. */
  public static ModelFormat forWriting(String file) {
    ModelFormat format = ofFile(file);
    if (format == null) {
      throw new InputException(
          file + ": the name shows no format; end it in .mps, .lp, .qlp or .ine");
    }
    return format;
  }
}
