package org.orthant.internal.qlp.state;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.form.Postsolve;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.policy.QlpStrategy;
import org.orthant.internal.qlp.stage.Cut;
import org.orthant.internal.qlp.stage.SharedState;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.internal.qlp.stage.Witness;
import org.orthant.internal.qlp.verify.VerifiedBounds;

/** Resumes a search from the run's checkpoint file, and saves it there from time to time. */
public final class Checkpoint {
  private final SharedState shared;
  private final Bracket bracket;
  private final @Nullable CheckpointFile file;
  private SearchSnapshot latest = new SearchSnapshot(List.of(), List.of(), null);
  private final SaveTimer timer;

  /** Takes the run's checkpoint file if it has one and it is {@code wanted}; else does nothing. */
  public Checkpoint(Postsolve postsolve, SharedState shared, Bracket bracket, boolean wanted) {
    this.shared = shared;
    this.bracket = bracket;
    Optional<Path> path = wanted ? shared.run().options().checkpoint() : Optional.empty();
    path.ifPresent(AtomicFile::requireWritable);
    file = path.isEmpty() ? null : new CheckpointFile(path.get(), postsolve, shared.game());
    timer = new SaveTimer(shared.run());
  }

  /**
   * Reads the file if there is one, and gives its plan to the bracket. Of a damaged file only the
   * scenarios are used, since any scenario is valid.
   */
  public void resume(Postsolve postsolve, VerifiedBounds bounds) {
    if (file == null || !file.exists()) {
      return;
    }
    CheckpointFile.Content content = file.read();
    SearchSnapshot saved = content.snapshot();
    Plan best = content.best();
    boolean sound = content.seal() != CheckpointFile.Seal.BROKEN;
    if (sound && best != null) {
      QlpStrategy strategy = QlpStrategy.of(bounds.staged(), best, postsolve);
      List<BitSet> scenarios = saved.scenarios().stream().map(postsolve::columns).toList();
      double claimed = bracket.hasObjective() ? postsolve.cost(content.value()) : Double.NaN;
      sound = bounds.confirms(strategy, claimed, scenarios);
    }
    if (!sound) {
      shared.run().warn("the checkpoint's values are wrong, so only its scenarios are used");
      latest = new SearchSnapshot(saved.scenarios(), List.of(), null);
      return;
    }
    if (best != null) {
      bracket.offer(content.value(), best, "checkpoint");
    }
    latest = saved;
    if (content.seal() == CheckpointFile.Seal.NONE) {
      // Nothing vouches for the boxes that the file calls won, so they are searched again. A cut is
      // kept if it names its scenarios, because the final check then shows whether it was true.
      bounds.distrust();
      Attempt attempt = saved.attempt();
      if (attempt != null) {
        attempt = new Attempt(attempt.value(), attempt.move(), List.of(Pattern.any()), List.of());
      }
      List<Cut> cuts = new ArrayList<>(saved.cuts());
      cuts.removeIf(cut -> cut.witness() instanceof Witness.Unknown);
      latest = new SearchSnapshot(saved.scenarios(), cuts, attempt);
    }
  }

  /** Returns a first-stage LP that knows what the last one did. */
  public StageLp root() {
    StageLp root = new StageLp(shared, 0, latest.scenarios());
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
      if (timer.isDue()) {
        save();
      }
    }
  }

  /** Saves the latest state. */
  public void save() {
    CheckpointFile target = file;
    if (target != null) {
      timer.save(() -> target.write(latest, bracket.upper(), bracket.plan()));
    }
  }
}
