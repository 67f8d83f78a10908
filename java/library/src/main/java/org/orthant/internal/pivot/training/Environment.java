package org.orthant.internal.pivot.training;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.Expert;
import org.orthant.internal.pivot.Labeller;
import org.orthant.internal.pivot.Opening;
import org.orthant.internal.pivot.StateSnapshot;
import org.orthant.internal.pivot.moves.Moves;
import org.orthant.internal.pivot.simplex.Effort;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.run.Run;
import org.orthant.label.Basis;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.label.Pivot;
import org.orthant.label.PivotEnvironment;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/**
 * A simplex that the caller steers, with an {@link Expert} on its model. Each basis is factorised
 * afresh, so a state does not depend on the way to it, and equals that of a training record. A call
 * that fails leaves the environment where it was.
 */
public final class Environment implements PivotEnvironment {
  private final LabelOptions labelOptions;
  private final Options options;
  private @Nullable Position position;

  /** What is known of one model, in every episode on it. */
  private record Subject(Model model, Moves moves, Expert expert) {}

  private record Position(Subject subject, Simplex simplex, StateSnapshot state) {}

  /** Refuses options that the expert could not search with. */
  public Environment(LabelOptions labelOptions, Options options) {
    if (labelOptions.rule().isPresent() || !options.method().equals("auto")) {
      throw new InputException(
          "an environment's expert takes no pivot rule, and no method but auto");
    }
    Labeller.requireUsable(labelOptions, options);
    this.labelOptions = labelOptions;
    this.options = options;
  }

  @Override
  public void reset(Model lp) {
    open(lp, labelOptions);
  }

  @Override
  public void reset(Model lp, Basis start) {
    Subject known = known(lp);
    if (known == null) {
      open(lp, labelOptions.withStart(start));
    } else {
      moveTo(known, known.moves.open(start));
    }
  }

  @Override
  public boolean isOptimal() {
    return here().simplex.isOptimal();
  }

  @Override
  public StateSnapshot state() {
    return here().state;
  }

  @Override
  public void step(Pivot pivot) {
    Position from = here();
    byte[] states = from.simplex.states.clone();
    from.state.move(pivot).applyTo(states);
    Simplex next = new Simplex(from.simplex.lp, states);
    if (next.isSingular() || !next.isFeasible()) {
      throw new LimitException("rounding errors spoil the basis after " + pivot);
    }
    moveTo(from.subject, next);
  }

  @Override
  public Label.Step expert() {
    if (isOptimal()) {
      throw new IllegalStateException("the basis is optimal, so there is no pivot to ask about");
    }
    try (Run call = Run.start(options);
        Run run = Labeller.limited(call, labelOptions)) {
      return here()
          .subject
          .expert
          .ask(here().simplex.states, labelOptions, run, new Effort())
          .step();
    }
  }

  /** Solves the LP from the options' start, which gives the expert a first path. */
  private void open(Model lp, LabelOptions from) {
    Labeller.requireLinear(lp);
    Subject subject = known(lp);
    Moves moves = subject == null ? Moves.of(lp, labelOptions.simplex()) : subject.moves;
    Opening opening;
    try (Run call = Run.start(options);
        Run run = Labeller.limited(call, labelOptions)) {
      opening = Opening.find(moves, from, run, new Effort());
    }
    if (opening.status() != Status.OPTIMAL) {
      String verdict = opening.status().name().toLowerCase(Locale.ROOT);
      throw new InputException(lp.name() + " is " + verdict + ", so it has no pivot paths");
    }
    if (subject == null) {
      subject = new Subject(lp, moves, new Expert(moves, opening.end()));
    }
    byte[] start = opening.start().orElseThrow();
    subject.expert.remember(start, opening.path());
    moveTo(subject, new Simplex(moves.problem, start));
  }

  @SuppressWarnings("ReferenceEquality") // Comparing two models would cost more than it saves.
  private @Nullable Subject known(Model lp) {
    return position != null && position.subject.model == lp ? position.subject : null;
  }

  private void moveTo(Subject subject, Simplex simplex) {
    StateSnapshot state = new StateSnapshot(subject.moves, simplex, labelOptions.ties(), null);
    position = new Position(subject, simplex, state);
  }

  private Position here() {
    if (position == null) {
      throw new IllegalStateException("reset the environment to a model first");
    }
    return position;
  }
}
