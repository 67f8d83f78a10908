package org.orthant.internal.certificate;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.qlp.dynamic.form.MoveGrid;
import org.orthant.internal.qlp.dynamic.form.StageForm;
import org.orthant.internal.qlp.dynamic.value.StateCut;

/** Writes the proofs of the cuts on which the first stage's cut rests, stage by stage. */
final class CutEvidence {
  private CutEvidence() {}

  /** Returns the members {@code states} and {@code cuts}. */
  static Map<String, Object> of(MoveGrid grid, StateCut root, CertificateDraft draft) {
    List<List<Object>> stages = new ArrayList<>();
    Collection<StateCut> cuts = List.of(root);
    while (stages.size() < grid.form().stages().size()) {
      Map<StateCut, Integer> next = new LinkedHashMap<>();
      List<Object> proofs = new ArrayList<>();
      for (StateCut cut : cuts) {
        draft.run.throwIfStopped();
        StateCut.Proof proof = Objects.requireNonNull(cut.proof());
        double[] move = proof.reply().move();
        draft.count(move.length + proof.multipliers().length + 2L * proof.cuts().size());
        proofs.add(write(proof, StageEvidence.reply(grid, stages.size(), move), next));
      }
      stages.add(proofs);
      cuts = next.keySet();
    }
    return Json.object("states", StageEvidence.states(grid), "cuts", stages);
  }

  /** A proof that needs no later cut names one with weight 0, to show that the play can go on. */
  private static List<Object> write(
      StateCut.Proof proof, List<Object> reply, Map<StateCut, Integer> next) {
    boolean alone = proof.cuts().isEmpty();
    List<StateCut> cuts =
        alone ? proof.reply().target().cuts().members().subList(0, 1) : proof.cuts();
    List<StageForm.StageRow> rows = proof.reply().target().stage().rows();
    double[] multipliers =
        IntStream.range(0, rows.size())
            .boxed()
            .sorted(Comparator.comparingInt(i -> rows.get(i).row()))
            .mapToDouble(i -> proof.multipliers()[i] * rows.get(i).scale())
            .toArray();
    return List.of(
        reply,
        multipliers,
        cuts.stream().mapToInt(cut -> StageEvidence.number(next, cut)).toArray(),
        alone
            ? List.of(0)
            : StageEvidence.weights(proof.weights(), c -> cuts.get(c).weight() != 0));
  }
}
