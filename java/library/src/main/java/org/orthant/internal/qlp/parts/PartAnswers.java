package org.orthant.internal.qlp.parts;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.orthant.internal.run.Answer;
import org.orthant.model.Block;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.model.Strategy;

/** The answers for the parts of a game, from which its own answer and certificate are made. */
public record PartAnswers(Model model, List<Part> parts, List<Answer> answers)
    implements Answer.Evidence {

  /** Adds the parts up. If all have bounds the status is a limit, whatever the gap. */
  public Answer sum() {
    if (parts.size() == 1) {
      return answers.get(0);
    }
    Answer sum = new Answer(status()).evidence(this);
    int size = model.columns().count();
    if (sum.status() == Status.UNBOUNDED) {
      double[] ray = new double[size];
      IntStream.range(0, parts.size())
          .forEach(p -> parts.get(p).scatter(answers.get(p).ray(), ray));
      return sum.ray(ray);
    }
    if (sum.status() != Status.LIMIT) {
      return sum;
    }
    double constant = model.constant().doubleValue();
    sum.bounds(
        constant + answers.stream().mapToDouble(Answer::objective).sum(),
        constant + answers.stream().mapToDouble(Answer::bound).sum());
    if (answers.stream().allMatch(answer -> answer.strategy().isPresent())) {
      List<Strategy> strategies =
          answers.stream().map(Answer::strategy).map(Optional::orElseThrow).toList();
      Block first = model.blocks().get(0);
      double[] values = new double[first.universal() ? 0 : first.size()];
      double[] play = new double[size];
      boolean complete = true;
      for (int p = 0; p < parts.size(); p++) {
        parts.get(p).scatter(answers.get(p).values(), values);
        parts.get(p).scatter(answers.get(p).play(), play);
        complete &= answers.get(p).play().length == parts.get(p).columns().length;
      }
      sum.strategy(new PartsStrategy(model, parts, strategies)).values(values);
      sum.play(complete ? play : new double[0]);
    }
    return sum;
  }

  /** One lost part loses the game. One unbounded part makes it unbounded if all can be won. */
  private Status status() {
    List<Status> statuses = answers.stream().map(Answer::status).toList();
    if (statuses.contains(Status.INFEASIBLE)) {
      return Status.INFEASIBLE;
    }
    boolean won =
        answers.stream().allMatch(a -> a.status() == Status.UNBOUNDED || a.strategy().isPresent());
    return won && statuses.contains(Status.UNBOUNDED) ? Status.UNBOUNDED : Status.LIMIT;
  }
}
