package org.orthant.internal.pipeline;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.Labeller;
import org.orthant.internal.run.Run;
import org.orthant.label.BatchRule;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelledModel;
import org.orthant.label.Pivot;
import org.orthant.label.PivotState;
import org.orthant.model.Model;
import org.orthant.run.Options;

/**
 * Follows a {@link BatchRule} on a group of LPs side by side, so that one call of the rule chooses
 * the next pivot of them all.
 *
 * <p>Each LP is labelled as it would be alone, on a thread of its own, by a rule that hands its
 * state to the caller's thread and waits. Only as many of these threads compute at once as the
 * options allow. An LP's clock stands while it waits, but for its share of the rule's time.
 */
public final class Lockstep {
  private static final int GROUP = 128;

  private final BatchRule rule;
  private final LabelOptions labelOptions;
  private final Options each;
  private final Semaphore cores;
  private volatile boolean stopped;

  /** Refuses options that no model could be labelled with. */
  public Lockstep(BatchRule rule, LabelOptions labelOptions, Options options) {
    Labeller.requireUsable(labelOptions, options);
    this.rule = rule;
    this.labelOptions = labelOptions;
    each =
        options
            .withThreads(1)
            .withCancellation(() -> stopped || options.cancellation().getAsBoolean());
    cores = new Semaphore(options.threads());
  }

  /** Labels the models a group at a time, as the result is consumed. */
  public Stream<LabelledModel> stream(Stream<Model> models) {
    Iterator<Model> rest = models.iterator();
    return Stream.generate(() -> nextGroup(rest))
        .takeWhile(group -> !group.isEmpty())
        .flatMap(group -> label(group).stream())
        .onClose(models::close);
  }

  private List<Model> nextGroup(Iterator<Model> rest) {
    List<Model> group = new ArrayList<>();
    while (group.size() < GROUP && !isCancelled() && rest.hasNext()) {
      group.add(rest.next());
    }
    return group;
  }

  private List<LabelledModel> label(List<Model> group) {
    List<Member> members = group.stream().map(Member::new).toList();
    try {
      members.forEach(Member::start);
      for (List<Member> asking = thoseAsking(members); !asking.isEmpty(); ) {
        answer(asking);
        asking = thoseAsking(asking);
      }
      return members.stream()
          .map(member -> Pipeline.toPublic(member.model, InOrder.join(member.outcome)))
          .toList();
    } catch (RuntimeException | Error e) {
      stopped = true;
      members.forEach(member -> member.answer(null, 0));
      throw e;
    }
  }

  private List<Member> thoseAsking(List<Member> members) {
    stopped |= Thread.currentThread().isInterrupted();
    members.forEach(member -> member.asked.acquireUninterruptibly());
    return members.stream().filter(member -> !member.outcome.isDone()).toList();
  }

  private void answer(List<Member> asking) {
    List<PivotState> states =
        asking.stream().map(member -> Objects.requireNonNull(member.question)).toList();
    long began = System.nanoTime();
    List<Pivot> pivots = new ArrayList<>(rule.chooseAll(states));
    long share = (System.nanoTime() - began) / states.size();
    if (pivots.size() != states.size() || pivots.contains(null)) {
      throw new IllegalArgumentException(
          "the rule must choose one pivot in each of " + states.size() + " states");
    }
    for (int k = 0; k < pivots.size(); k++) {
      asking.get(k).answer(pivots.get(k), share);
    }
  }

  private boolean isCancelled() {
    return each.cancellation().getAsBoolean() || Thread.currentThread().isInterrupted();
  }

  /** One LP's thread. The two semaphores pass the fields between it and the caller's thread. */
  private final class Member {
    final Model model;
    final CompletableFuture<Outcome> outcome = new CompletableFuture<>();

    /** Released for each question, and once more when the outcome is there. */
    final Semaphore asked = new Semaphore(0);

    private final Semaphore answered = new Semaphore(0);
    @Nullable PivotState question;
    private @Nullable Pivot answer;
    private long chargedNanos;

    Member(Model model) {
      this.model = model;
    }

    void start() {
      InOrder.daemon(this::work).start();
    }

    /** An answer of null ends the thread. */
    void answer(@Nullable Pivot pivot, long nanos) {
      answer = pivot;
      chargedNanos = nanos;
      answered.release();
    }

    private void work() {
      cores.acquireUninterruptibly();
      try (Run run = Run.start(each)) {
        Label label = Labeller.label(model, labelOptions.withRule(state -> ask(state, run)), run);
        outcome.complete(new Outcome.Labelled(model.name(), model, label, List.of()));
      } catch (RuntimeException | OutOfMemoryError e) {
        outcome.complete(Outcome.Failed.of(model.name(), e));
      } catch (Error e) {
        outcome.completeExceptionally(e);
      } finally {
        cores.release();
        asked.release();
      }
    }

    private Pivot ask(PivotState state, Run run) {
      run.pauseClock();
      question = state;
      cores.release();
      asked.release();
      answered.acquireUninterruptibly();
      cores.acquireUninterruptibly();
      run.resumeClock(chargedNanos);
      Pivot pivot = answer;
      if (pivot == null) {
        throw new CancellationException("the group was given up");
      }
      return pivot;
    }
  }
}
