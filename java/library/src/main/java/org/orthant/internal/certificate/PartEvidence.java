package org.orthant.internal.certificate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.qlp.parts.PartAnswers;
import org.orthant.model.Result;
import org.orthant.model.Status;

/** Gathers the evidence for a game that was solved in parts: that of each part, side by side. */
final class PartEvidence {
  private static final List<String> BOUND = List.of("scenarios", "weights", "duals", "cuts");
  private static final List<String> STRATEGY = List.of("affine", "strategy", "anchors", "plan");

  private final CertificateDraft whole;
  private final PartAnswers answers;
  private final List<CertificateDraft> drafts = new ArrayList<>();
  private final List<GameEvidence> games = new ArrayList<>();

  PartEvidence(CertificateDraft whole, PartAnswers answers) {
    this.whole = whole;
    this.answers = answers;
    for (int p = 0; p < answers.parts().size(); p++) {
      Result result = answers.answers().get(p).toResult(answers.parts().get(p).model(), whole.run);
      drafts.add(whole.forPart(result));
      games.add(new GameEvidence(drafts.get(p), result));
    }
  }

  /**
   * Adds the member {@code parts} if they prove anything, and returns whether it has a strategy.
   */
  boolean gather(Status status) {
    boolean bounded =
        status == Status.INFEASIBLE ? refuteOne() : forAll(GameEvidence::addBound, BOUND);
    boolean achieved = status != Status.INFEASIBLE && forAll(GameEvidence::addStrategy, STRATEGY);
    List<Map<String, Object>> parts = new ArrayList<>();
    for (int p = 0; p < drafts.size(); p++) {
      Map<String, Object> part = Json.object("columns", answers.parts().get(p).columns());
      part.putAll(drafts.get(p).members);
      part.keySet().removeAll(CertificateDraft.CLAIM);
      parts.add(part);
    }
    if (bounded || achieved) {
      whole.members.put("parts", parts);
    }
    return achieved;
  }

  private boolean refuteOne() {
    for (int p = 0; p < games.size(); p++) {
      if (answers.answers().get(p).status() == Status.INFEASIBLE) {
        games.get(p).addBound();
        return drafts.get(p).hasAny("duals", "cuts");
      }
    }
    return false;
  }

  /** A side proves nothing unless every part has it, so the first part without it ends the work. */
  private boolean forAll(Consumer<GameEvidence> side, List<String> keys) {
    for (int p = 0; p < games.size(); p++) {
      side.accept(games.get(p));
      if (!drafts.get(p).hasAny(keys.toArray(String[]::new))) {
        drafts.forEach(draft -> draft.members.keySet().removeAll(keys));
        return false;
      }
    }
    return true;
  }
}
