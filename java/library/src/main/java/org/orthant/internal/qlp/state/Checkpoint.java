package org.orthant.internal.qlp.state;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.qlp.form.Postsolve;
import org.orthant.internal.qlp.stage.Cut;
import org.orthant.internal.qlp.stage.SharedState;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.run.InputException;

/** Resumes a search from the run's checkpoint file, and saves it there from time to time. */
public final class Checkpoint {
  private static final double LEAST_INTERVAL_SECONDS = 2;

  /** Saving may take one part in this many of the time. */
  private static final int THRIFT = 20;

  private final SharedState arena;
  private final Bracket bracket;
  private final @Nullable CheckpointFile file;
  private SearchSnapshot latest = new SearchSnapshot(List.of(), List.of(), null);
  private double due;

  /** Reads the file if there is one, and gives its plan to the bracket. */
  public Checkpoint(Postsolve reduction, SharedState arena, Bracket bracket) {
    this.arena = arena;
    this.bracket = bracket;
    Optional<Path> path = arena.run().options().checkpoint();
    file = path.isEmpty() ? null : new CheckpointFile(path.get(), reduction, arena.game());
    if (file != null) {
      AtomicFile.requireWritable(path.get());
      if (Files.exists(path.get())) {
        latest = file.read(bracket);
      }
    }
    due = arena.run().seconds() + LEAST_INTERVAL_SECONDS;
  }

  /** Returns a first-stage LP that knows what the last one did. */
  public StageLp root() {
    StageLp root = new StageLp(arena, 0, latest.scenarios());
    for (Cut cut : latest.cuts()) {
      root.add(cut);
    }
    return root;
  }

  /** Returns the proof that was under way. */
  public @Nullable Attempt attempt() {
    return latest.attempt();
  }

  /** Takes note of a search's state, and saves it if that is due. */
  public void offer(StageLp root, @Nullable Attempt attempt) {
    if (file != null) {
      latest = new SearchSnapshot(List.copyOf(root.tree().scenarios()), root.cuts(), attempt);
      if (arena.run().seconds() >= due) {
        save();
      }
    }
  }

  /** Saves the latest state. A full disk is no reason to give up the search, or its answer. */
  public void save() {
    if (file == null) {
      return;
    }
    double start = arena.run().seconds();
    try {
      file.write(latest, bracket);
    } catch (InputException e) {
      arena.run().warn("the checkpoint was not saved: " + e.getMessage());
    }
    double end = arena.run().seconds();
    due = end + Math.max(LEAST_INTERVAL_SECONDS, THRIFT * (end - start));
  }
}
