package org.orthant.internal.pipeline;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.orthant.Orthant;
import org.orthant.internal.generate.RandomLps;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelledModel;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.Options;

class PipelineTest {
  private static final LabelOptions SEARCH = LabelOptions.defaults().withPivotLimit(2000);
  private static final Options THREE = Options.defaults().withThreads(3).withSeed(5);
  private static final Header HEADER = new Header(Map.of("seed", "5"), "inputs");
  private static final Sources SOURCES = Sources.generated("gaussian", 6, 7, 5, 12);

  @TempDir Path folder;

  @Test
  void anEndlessStreamGivesTheLabelsOfSingleCalls() {
    Options mcts = THREE.withMethod("mcts");
    try (Stream<LabelledModel> labels = Orthant.labelAll(endless(), SEARCH, mcts)) {
      List<LabelledModel> first = labels.limit(10).toList();
      for (int seed = 0; seed < 10; seed++) {
        assertEquals(
            Orthant.label(lp(seed), SEARCH, mcts.withThreads(1)).paths(),
            first.get(seed).label().orElseThrow().paths());
      }
    }
  }

  @Test
  void cancellationEndsAStream() {
    AtomicBoolean cancelled = new AtomicBoolean();
    Orthant.labelAll(endless(), SEARCH, THREE.withCancellation(cancelled::get))
        .forEach(label -> cancelled.set(true));
    assertTrue(cancelled.get());
  }

  @Test
  void aBadModelIsAnElementAndABadMethodIsRefused() throws IOException {
    Model game = Orthant.read(Path.of("examples/inventory.qlp"));
    Path file = folder.resolve("set.jsonl");
    Orthant.writeLabels(Orthant.labelAll(Stream.of(game, lp(1)), SEARCH, THREE), file);
    List<String> lines = Files.readAllLines(file);
    assertTrue(lines.get(1).contains("pivot paths need an LP"), lines.get(1));
    assertTrue(lines.get(2).contains("\"status\":\"shortest\""), lines.get(2));
    assertThrows(
        InputException.class, () -> Orthant.labelAll(endless(), SEARCH, THREE.withMethod("none")));
  }

  @Test
  void aWrittenSetRecordsItsOptionsAndRefusesTwoModelsOfOneName() throws IOException {
    Path file = folder.resolve("set.npz");
    LabelOptions some = SEARCH.withRules(List.of("devex", "bland"));
    Orthant.writeLabels(
        Stream.concat(
            Orthant.labelAll(Stream.of(lp(1)), some, THREE),
            Orthant.labelAll(Stream.of(lp(2)), some, THREE.withSeed(6))),
        file);
    Map<String, String> options = Header.parse("set", new Npz().header(file)).options();
    assertEquals("2000", options.get("pivot-limit"));
    assertEquals("bland,devex", options.get("rules"));
    assertEquals("mixed", options.get("seed"));

    byte[] before = Files.readAllBytes(file);
    Stream<LabelledModel> twice = Orthant.labelAll(Stream.of(lp(1), lp(2), lp(1)), SEARCH, THREE);
    String message =
        assertThrows(InputException.class, () -> Orthant.writeLabels(twice, file)).getMessage();
    assertTrue(message.contains("model 3 is named 'gaussian-7x8-1'"), message);
    assertArrayEquals(before, Files.readAllBytes(file));
  }

  @ParameterizedTest
  @ValueSource(strings = {".jsonl", ".npz"})
  void aResumedSetLabelsOnlyTheGapsAndEqualsAWholeRun(String suffix) throws IOException {
    Path whole = folder.resolve("whole" + suffix);
    assertEquals(12, complete(whole, HEADER, false).size());

    Path resumed = folder.resolve("resumed" + suffix);
    store(resumed, 0, 1, 2, 6, 7, 11);
    assertFalse(Files.exists(resumed));
    assertEquals(
        IntStream.of(3, 4, 5, 8, 9, 10).mapToObj(k -> SOURCES.get(k).name()).toList(),
        complete(resumed, HEADER, false));
    assertArrayEquals(Files.readAllBytes(whole), Files.readAllBytes(resumed));
    assertEquals(List.of(), complete(resumed, HEADER, false));
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(List.of(resumed, whole), files.sorted().toList());
    }
  }

  @Test
  void shardsOfAnotherRunAreRefusedUnlessOverwritten() {
    Path file = folder.resolve("set.npz");
    store(file, 0, 1);
    Header other = new Header(Map.of("seed", "6"), "inputs");
    String message =
        assertThrows(InputException.class, () -> complete(file, other, false)).getMessage();
    assertTrue(message.contains("--seed was 5, and is now 6"), message);
    assertEquals(12, complete(file, other, true).size());
  }

  @Test
  void oneRunAtATimeWritesASet() {
    Path file = folder.resolve("set.jsonl");
    try (LabelSet first = LabelSet.open(file, HEADER, 12, 1, false)) {
      assertThrows(InputException.class, () -> LabelSet.open(file, HEADER, 12, 1, true));
      assertEquals(0, first.stored());
    }
  }

  @Test
  void aLabelThatCancellationCutShortIsNotStored() {
    AtomicBoolean cancelled = new AtomicBoolean();
    LabelOptions cancelling =
        SEARCH.withRule(
            state -> {
              cancelled.set(true);
              return state.candidates().get(0);
            });
    try (LabelSet set = LabelSet.open(folder.resolve("set.jsonl"), HEADER, 12, 1, false)) {
      new Pipeline(cancelling, THREE.withCancellation(cancelled::get))
          .run(SOURCES, set, Outcome::name, row -> {});
      assertTrue(cancelled.get());
      assertEquals(0, set.stored());
      assertFalse(set.finish(12));
    }
  }

  @Test
  void settingsSurviveAsTexts() {
    Settings settings =
        new Settings(
            SEARCH.withAlpha(0.25).withTies(LabelOptions.Ties.INDEX).withBatch(3).withExecutions(2),
            THREE
                .withMethod("mcts")
                .withTimeLimit(Duration.ofMillis(1500))
                .withMemoryLimit(1 << 22));
    assertEquals("1.5", settings.all().get("time-limit"));
    assertEquals(settings.all(), Settings.parse(settings.all()).all());
  }

  private static void store(Path file, int... places) {
    try (LabelSet set = LabelSet.open(file, HEADER, SOURCES.size(), 2, false)) {
      for (int place : places) {
        set.add(place, Outcome.of(SOURCES.get(place), SEARCH, THREE, true).records());
      }
    }
  }

  /** Returns the models that were labelled. */
  private static List<String> complete(Path file, Header header, boolean overwrite) {
    List<String> names = new ArrayList<>();
    try (LabelSet set = LabelSet.open(file, header, SOURCES.size(), 3, overwrite)) {
      new Pipeline(SEARCH, THREE).run(SOURCES, set, Outcome::name, names::add);
      assertTrue(set.finish(SOURCES.size()));
    }
    return names;
  }

  private static Stream<Model> endless() {
    return Stream.iterate(0, seed -> seed + 1).map(PipelineTest::lp);
  }

  private static Model lp(int seed) {
    return RandomLps.gaussian(7, 8, seed);
  }
}
