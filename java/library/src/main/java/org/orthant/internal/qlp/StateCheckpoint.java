package org.orthant.internal.qlp;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.StoredDocument;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.qlp.state.SaveTimer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;

/** Keeps the pictures of all parts of a game in the run's checkpoint file, if it has one. */
final class StateCheckpoint {
  private static final StoredDocument DOCUMENT = new StoredDocument("orthant-state-checkpoint", 1);

  private final Model model;
  private final List<PartSearch> searches;
  private final Optional<Path> path;
  private final SaveTimer timer;

  StateCheckpoint(Model model, List<PartSearch> searches, Run run) {
    this.model = model;
    this.searches = searches;
    path = run.options().checkpoint();
    path.ifPresent(AtomicFile::requireWritable);
    timer = new SaveTimer(run);
  }

  /** Returns whether the file exists and is for a search over scenarios, which then goes on. */
  static boolean isOfAnotherMethod(Run run) {
    return run.options()
        .checkpoint()
        .filter(Files::exists)
        .map(JsonValue::read)
        .filter(document -> !StoredDocument.hasFormat(document, DOCUMENT.format()))
        .isPresent();
  }

  void read() {
    if (path.isPresent() && Files.exists(path.get())) {
      JsonValue parts = DOCUMENT.read(path.get(), model).get("parts");
      if (parts.asList().size() != searches.size()) {
        throw parts.error("these are not the parts of this model");
      }
      for (int p = 0; p < searches.size(); p++) {
        if (parts.get(p).find("fineness").isPresent()) {
          searches.get(p).resumeFrom(parts.get(p));
        }
      }
    }
  }

  void saveIfDue() {
    if (timer.isDue()) {
      save();
    }
  }

  /** A run that stopped before it had taken up the whole file leaves that as it is. */
  void save() {
    if (path.isEmpty() || searches.stream().anyMatch(PartSearch::isResuming)) {
      return;
    }
    timer.save(
        () -> {
          List<Map<String, Object>> parts = new ArrayList<>();
          searches.forEach(s -> parts.add(Objects.requireNonNullElse(s.snapshot(), Map.of())));
          if (parts.stream().anyMatch(part -> !part.isEmpty())) {
            DOCUMENT.write(path.get(), model, Json.object("parts", parts));
          }
        });
  }
}
