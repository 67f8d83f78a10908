package org.orthant.internal.qip;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.internal.qip.QipSolverTest.solve;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.internal.run.Answer;
import org.orthant.internal.solve.Solvers;
import org.orthant.model.Block;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.model.Strategy;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

class StrategyTest {
  private static final double TOLERANCE = 1e-6;
  private static final Model SPARES =
      ShapedGames.parse(
          "MIN;2x+3z;ST;x+z-a-2b>=0;UNCERTAINTY SUBJECT TO;a+b<=1;BOUNDS;0<=x<=1;0<=z<=3;"
              + "BINARIES;a b;GENERALS;x z;EXISTS;x z;ALL;a b;ORDER;x a b z");

  @Test
  void keepsItsPromiseAgainstEveryLineAndSurvivesSaving(@TempDir Path folder) {
    int played = 0;
    for (long seed = 0; seed < 600; seed++) {
      Model model = seed % 3 == 0 ? ShapedGames.circuit(seed) : RandomGames.any(seed);
      String method = seed % 7 == 1 ? "ab-nbd" : seed % 7 == 2 && seed % 3 > 0 ? "dep" : "auto";
      Answer answer = solve(model, Options.defaults().withMethod(method));
      assertEquals(answer.status() != Status.INFEASIBLE, answer.strategy().isPresent());
      if (answer.strategy().isPresent()) {
        Strategy strategy = answer.strategy().get();
        if (seed % 4 == 0) {
          strategy.save(folder.resolve("saved.json"));
          strategy = Solvers.readStrategy(model, folder.resolve("saved.json"));
        }
        played += playAll(strategy, answer, new double[0], new double[0]);
      }
    }
    assertTrue(played > 500, played + " plays");
  }

  /** Tries every universal move, legal or not, and returns the number of finished plays. */
  static int playAll(Strategy strategy, Answer answer, double[] moves, double[] before) {
    Model model = strategy.model();
    double[] play = strategy.play(moves);
    assertArrayEquals(before, Arrays.copyOf(play, before.length));
    assertFalse(Enumeration.after(model, play).status() == Status.INFEASIBLE, model.name());
    if (play.length == model.columns().count()) {
      if (Enumeration.after(model, play).status() != Status.FORFEIT) {
        assertKeepsPromise(model, answer, play);
      }
      return 1;
    }
    Block block =
        model.blocks().stream().filter(next -> next.start() == play.length).findAny().orElseThrow();
    int finished = 0;
    for (double[] move : allMoves(model, block.start(), block.end())) {
      double[] more = join(moves, move);
      try {
        strategy.play(more);
      } catch (InputException illegal) {
        assertEquals(Status.FORFEIT, Enumeration.after(model, join(play, move)).status());
        continue;
      }
      finished += playAll(strategy, answer, more, play);
    }
    return finished;
  }

  private static void assertKeepsPromise(Model model, Answer answer, double[] play) {
    assertTrue(model.sense().sign() * (model.objectiveAt(play) - answer.objective()) < TOLERANCE);
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      assertTrue(rows.activity(i, play) >= rows.lower().get(i) - TOLERANCE, rows.name(i));
      assertTrue(rows.activity(i, play) <= rows.upper().get(i) + TOLERANCE, rows.name(i));
    }
  }

  private static List<double[]> allMoves(Model model, int column, int end) {
    if (column == end) {
      return List.of(new double[0]);
    }
    List<double[]> moves = new ArrayList<>();
    for (int v = (int) model.columns().lower().get(column);
        v <= model.columns().upper().get(column);
        v++) {
      for (double[] rest : allMoves(model, column + 1, end)) {
        moves.add(join(new double[] {v}, rest));
      }
    }
    return moves;
  }

  private static double[] join(double[] first, double[] second) {
    double[] joined = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, joined, first.length, second.length);
    return joined;
  }

  @Test
  void answersContinuousMovesBetweenTheBounds() {
    for (String first : List.of("BINARIES;x;", "")) {
      Model model =
          ShapedGames.parse(
              "MIN;x+z;ST;z+x-u-2v=0;BOUNDS;0<=x<=1;0.1<=u<=2;0<=v<=1;0<=z<=9;"
                  + first
                  + "EXISTS;x z;ALL;u v;ORDER;x u v z");
      Answer answer = solve(model, Options.defaults());
      assertEquals(4, answer.objective(), TOLERANCE);
      assertKeepsPromise(model, answer, answer.strategy().orElseThrow().play(0.7, 0.9));
    }
  }

  @Test
  void explainsWhatIsWrongWithAMove() {
    Strategy strategy = solve(SPARES, Options.defaults()).strategy().orElseThrow();
    Map.of(
            "not legal", new double[] {1, 1},
            "b has no value", new double[] {1},
            "whole number", new double[] {0.5, 0},
            "outside its bounds", new double[] {0, Double.NaN},
            "has only 2", new double[] {0, 0, 0})
        .forEach(
            (cause, moves) -> {
              String text =
                  assertThrows(InputException.class, () -> strategy.play(moves)).toString();
              assertTrue(text.contains(cause), text);
            });
  }

  @Test
  void refusesToSaveAHugeTree(@TempDir Path folder) {
    Model model =
        ShapedGames.parse(
            "MIN;z;ST;z-y>=0;BOUNDS;0<=y<=9000000;0<=z<=9000000;GENERALS;y z;EXISTS;z;ALL;y;ORDER;y z");
    Strategy strategy = solve(model, Options.defaults()).strategy().orElseThrow();
    assertThrows(LimitException.class, () -> strategy.save(folder.resolve("huge.json")));
    assertFalse(Files.exists(folder.resolve("huge.json")));
    assertTrue(strategy.play(12345)[1] >= 12345);
  }

  @Test
  void refusesToPlayAnEditedMove(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("edited.json");
    solve(SPARES, Options.defaults()).strategy().orElseThrow().save(file);
    String text = Files.readString(file).replaceAll("\\s", "");
    String answer = "\"universal\":[0,1],\"existential\":[%s]";
    assertTrue(text.contains(answer.formatted(1)), text);
    Map<String, String> causes =
        Map.of(
            "0",
            "breaks row",
            "2",
            "worse than the objective",
            "4",
            "z = 4 is not",
            "\"3/2\"",
            "z = 3/2 is not");
    for (Map.Entry<String, String> edit : causes.entrySet()) {
      Files.writeString(file, text.replace(answer.formatted(1), answer.formatted(edit.getKey())));
      Strategy edited = Solvers.readStrategy(SPARES, file);
      String message = assertThrows(InputException.class, () -> edited.play(0, 1)).toString();
      assertTrue(message.contains("edited.json") && message.contains(edit.getValue()), message);
    }
  }

  @Test
  void aLastMoveThatBreaksTheUniversalRowsWinsByForfeitInEveryMethod() {
    Model model =
        ShapedGames.parse(
            "MIN;x+5z;ST;x+z-u>=0;UNCERTAINTY SUBJECT TO;z+u<=2;BOUNDS;0<=z<=3;BINARIES;x u;GENERALS;z;EXISTS;x z;ALL;u;ORDER;x u z");
    for (String method : List.of("auto", "search", "ab-nbd", "dep")) {
      Answer answer = solve(model, Options.defaults().withMethod(method));
      assertEquals(Status.FORFEIT, answer.status(), method);
      assertEquals(3, answer.strategy().orElseThrow().play(0)[2], method);
    }
  }

  @Test
  void opensVersionOneAndRefusesDamage(@TempDir Path folder) throws IOException {
    String text;
    try (InputStream in = getClass().getResourceAsStream("/formats/qip-strategy-1.json")) {
      text = new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    }
    Path file = Files.writeString(folder.resolve("strategy.json"), text);
    assertEquals(
        Map.of("z", 1.0), Solvers.readStrategy(SPARES, file).respond(Map.of("a", 0, "b", 1)));
    for (String damaged :
        List.of(
            text.replace("\"version\":1", "\"version\":2"),
            text.replace("\"parent\":0", "\"parent\":7"),
            text.replace("[0,1]", "[0]"))) {
      Files.writeString(file, damaged);
      assertThrows(InputException.class, () -> Solvers.readStrategy(SPARES, file));
    }
  }
}
