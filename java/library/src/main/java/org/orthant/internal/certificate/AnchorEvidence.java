package org.orthant.internal.certificate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.qlp.dynamic.GameGraph;
import org.orthant.internal.qlp.dynamic.form.StageForm;
import org.orthant.internal.qlp.dynamic.value.Anchor;
import org.orthant.internal.qlp.dynamic.value.Meter;
import org.orthant.internal.qlp.dynamic.value.Position;
import org.orthant.internal.qlp.dynamic.value.Reply;
import org.orthant.internal.qlp.dynamic.value.UpperLp;
import org.orthant.internal.qlp.uncertainty.StepLattice;
import org.orthant.model.Columns;
import org.orthant.run.LimitException;

/**
 * Writes a strategy on states as the checker reads it. The solver keeps only each anchor's height,
 * so the stages' LPs are solved again, forwards from the first move, for the anchors that some
 * answer needs.
 */
final class AnchorEvidence {
  private static final double[] NONE = {};

  /** An anchor of a position's picture. */
  private record Needed(Position position, Anchor anchor) {}

  private final GameGraph graph;
  private final CertificateDraft draft;
  private final Columns columns;
  private final Meter meter;

  /** The current stage's replies, the anchors that its answers need, and its LPs for rays. */
  private Map<List<Object>, Integer> replies = new LinkedHashMap<>();

  private Map<Needed, Integer> next = new LinkedHashMap<>();
  private final Map<Reply, Integer> replyNumbers = new HashMap<>();
  private final Map<Position, UpperLp> lps = new HashMap<>();
  private final Map<Position, UpperLp> cones = new HashMap<>();

  private AnchorEvidence(GameGraph graph, CertificateDraft draft) {
    this.graph = graph;
    this.draft = draft;
    columns = draft.model.columns();
    meter = new Meter(draft.run);
  }

  /** Returns the members {@code states} and {@code anchors}. */
  static Map<String, Object> of(GameGraph graph, double[] firstMove, CertificateDraft draft) {
    AnchorEvidence evidence = new AnchorEvidence(graph, draft);
    List<Object> stages = new ArrayList<>(List.of(evidence.firstStage(firstMove)));
    List<Object> steps = new ArrayList<>();
    while (stages.size() < graph.levels().size()) {
      for (StepLattice.Axis axis : graph.grid().axes(stages.size())) {
        steps.add(List.of(axis.column(), Vectors.plain(axis.origin()), Vectors.plain(axis.step())));
      }
      stages.add(evidence.nextStage());
    }
    return Json.object(
        "states", StageEvidence.states(graph.grid()),
        "anchors", Json.object("steps", steps, "stages", stages));
  }

  /** The first move may have whole numbers, so it is fixed and only its mixture is solved for. */
  private Map<String, Object> firstStage(double[] move) {
    StageForm stage = graph.root().stage();
    UpperLp hull = UpperLp.ofHull(stage.nextSize(), graph.root().anchors());
    solve(hull, stage.nextState(move), NONE);
    List<Object> answer =
        answer(0, Vectors.slice(columns, move, 0, move.length), hull, graph.root());
    Map<String, Object> start = Json.object("point", NONE, "answers", List.of(answer));
    return Json.object("replies", List.of(NONE), "anchors", List.of(start));
  }

  private Map<String, Object> nextStage() {
    Collection<Needed> needed = next.keySet();
    next = new LinkedHashMap<>();
    replies = new LinkedHashMap<>();
    replyNumbers.clear();
    lps.clear();
    cones.clear();
    List<Object> anchors = new ArrayList<>();
    for (Needed one : needed) {
      Anchor anchor = one.anchor();
      List<Object> answers = new ArrayList<>();
      Set<Position> reached = new HashSet<>();
      for (Reply reply : one.position().replies()) {
        if (reached.add(reply.target()) || anchor.isPoint()) {
          answers.add(answer(anchor, reply));
        }
      }
      anchors.add(
          Json.object(
              anchor.isPoint() ? "point" : "ray", anchor.coordinates(), "answers", answers));
    }
    return Json.object("replies", replies.keySet(), "anchors", anchors);
  }

  private List<Object> answer(Anchor anchor, Reply reply) {
    Position target = reply.target();
    StageForm stage = target.stage();
    UpperLp lp =
        anchor.isPoint()
            ? lps.computeIfAbsent(target, at -> new UpperLp(stage, at.anchors()))
            : cones.computeIfAbsent(target, UpperLp::ofDirections);
    solve(
        lp, anchor.coordinates(), anchor.isPoint() ? reply.move() : new double[stage.blockSize()]);
    double[] move = Arrays.copyOfRange(lp.point(), stage.inputs(), stage.variables());
    draft.count(move.length);
    return answer(replyNumbers.computeIfAbsent(reply, this::number), move, lp, target);
  }

  private int number(Reply reply) {
    return StageEvidence.number(
        replies, StageEvidence.reply(graph.grid(), reply.target().level(), reply.move()));
  }

  private List<Object> answer(int reply, Object move, UpperLp solved, Position target) {
    List<UpperLp.Share> shares = solved.shares();
    draft.count(1 + 2L * shares.size());
    return List.of(
        reply,
        move,
        shares.stream()
            .mapToInt(share -> StageEvidence.number(next, new Needed(target, share.anchor())))
            .toArray(),
        StageEvidence.weights(
            shares.stream().mapToDouble(UpperLp.Share::weight).toArray(),
            k -> shares.get(k).anchor().isPoint()));
  }

  private void solve(UpperLp lp, double[] state, double[] reply) {
    double cost = lp.solveWithin(state, reply, Double.POSITIVE_INFINITY, meter);
    draft.run.throwIfStopped();
    if (!Double.isFinite(cost)) {
      throw new LimitException("rounding hides the answer in some state");
    }
  }
}
