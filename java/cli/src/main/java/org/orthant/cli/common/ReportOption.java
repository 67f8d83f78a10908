package org.orthant.cli.common;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.orthant.cli.report.Page;
import org.orthant.internal.format.text.AtomicFile;
import picocli.CommandLine.Option;

/** The option of every command that has pictures to show. */
public final class ReportOption {
  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Write one self-contained page with the pictures for this result.")
  private @Nullable Path file;

  public boolean isWanted() {
    return file != null;
  }

  /** Refuses a path that cannot be written, before any work is done. */
  public void prepare() {
    if (file != null) {
      AtomicFile.requireWritable(file);
    }
  }

  /** Makes and writes the page, if one is wanted. */
  public void write(Supplier<Page> page) {
    if (file != null) {
      page.get().write(file);
    }
  }
}
