package org.orthant.internal.certificate;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.orthant.internal.check.Checker;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.Fingerprint;
import org.orthant.internal.format.stored.StoredDocument;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;

/**
 * Collects the members of a certificate. A piece of evidence that cannot be had is skipped with a
 * warning, and one that may be wrong is kept only if the checker accepts it.
 */
final class CertificateDraft {
  final Model model;
  final Run run;
  final Map<String, Object> members;

  CertificateDraft(Model model, Enum<?> status, Run run) {
    this.model = model;
    this.run = run;
    members = Json.object("kind", model.kind(), "status", status, "exact", false);
  }

  /** Gathers a piece of evidence. If it cannot be had, the user hears why and the rest is kept. */
  void attempt(String piece, Runnable gather) {
    try {
      gather.run();
    } catch (LimitException | InputException obstacle) {
      run.warn("the certificate lacks " + piece + ": " + obstacle.getMessage());
    }
  }

  /** Adds evidence that may be wrong if the checker accepts it, and returns whether it did. */
  boolean offer(Map<String, Object> evidence) {
    Map<String, Object> trial = new LinkedHashMap<>(members);
    trial.putAll(evidence);
    trial.put("model", Fingerprint.of(model));
    JsonValue document = JsonValue.parse(Json.toText(trial));
    boolean accepted = Checker.check(model, document, Checker.DEFAULT_TOLERANCE, run).accepted();
    if (accepted) {
      members.putAll(evidence);
    }
    return accepted;
  }

  boolean hasAny(String... keys) {
    return Arrays.stream(keys).anyMatch(members::containsKey);
  }

  void write(Path file) {
    if (!hasAny("point", "duals", "ray", "affine", "strategy", "paths")) {
      run.warn("there is no evidence for this answer, so 'orthant check' will reject " + file);
    }
    // What the first version can say is written in it, so that the first release can check it.
    int version = hasAny("simplex") ? 2 : 1;
    new StoredDocument(Checker.DOCUMENT.format(), version).write(file, model, members);
  }
}
