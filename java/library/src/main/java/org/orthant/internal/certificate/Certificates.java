package org.orthant.internal.certificate;

import java.nio.file.Path;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.LabelJson;
import org.orthant.internal.run.Run;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.run.Options;

/**
 * Writes what {@code orthant check} reads. Gathering the evidence can take solves of its own, which
 * obey the options' time limit and cancellation. Evidence that cannot be had is left out, with a
 * warning.
 */
public final class Certificates {
  private Certificates() {}

  public static void write(Result result, Path file, Options options) {
    try (Run run = Run.start(options)) {
      CertificateDraft draft = new CertificateDraft(result.model(), result.status(), run);
      result.objective().ifPresent(value -> draft.members.put("objective", value));
      result.exact().ifPresent(value -> draft.members.put("objective", value));
      if (result.model().isQuantified()) {
        new GameEvidence(draft, result).gather();
      } else {
        new PointEvidence(draft, result).gather();
      }
      draft.write(file);
    }
  }

  public static void write(Model model, Label label, Path file, Options options) {
    try (Run run = Run.start(options)) {
      CertificateDraft draft = new CertificateDraft(model, label.status(), run);
      switch (label.status()) {
        case INFEASIBLE ->
            draft.attempt("a ray", () -> PointEvidence.addExact(draft, Status.INFEASIBLE));
        case UNBOUNDED ->
            draft.attempt("a ray", () -> PointEvidence.addExact(draft, Status.UNBOUNDED));
        case SHORTEST, BEST_FOUND -> addPaths(draft, label);
      }
      draft.write(file);
    }
  }

  private static void addPaths(CertificateDraft draft, Label label) {
    if (label.simplex() == Variant.DUAL) {
      draft.members.put("simplex", label.simplex());
    }
    draft.members.putAll(
        Json.object(
            "objective", label.objective(),
            "length", label.length(),
            "start", LabelJson.start(label.start().orElseThrow()),
            "paths", LabelJson.paths(label)));
  }
}
