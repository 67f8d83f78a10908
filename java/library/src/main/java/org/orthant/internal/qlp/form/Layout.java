package org.orthant.internal.qlp.form;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.orthant.model.Block;
import org.orthant.model.Model;

/**
 * How a plan numbers things: by a model's columns, or by a game's variables.
 *
 * @param moves each stage's move; the first is empty if the universal player begins
 */
public record Layout(int size, BitSet universal, List<Block> moves) {
  public static Layout of(Model model) {
    List<Block> moves = new ArrayList<>();
    BitSet universal = new BitSet();
    if (model.columns().count() == 0 || model.columns().isUniversal(0)) {
      moves.add(new Block(false, 0, 0));
    }
    for (Block block : model.blocks()) {
      if (block.universal()) {
        universal.set(block.start(), block.end());
      } else {
        moves.add(block);
      }
    }
    return new Layout(model.columns().count(), universal, moves);
  }

  public static Layout of(StagedProgram game) {
    List<Block> moves = new ArrayList<>();
    for (int t = 0; t < game.stages(); t++) {
      moves.add(new Block(false, game.moveStart(t), game.moveEnd(t)));
    }
    return new Layout(game.size(), game.universals(0, game.size()), moves);
  }

  /** Returns the most nodes that a branch of a plan can have. */
  public int depth() {
    return moves.size() + universal.cardinality();
  }

  public int lastStage() {
    return moves.size() - 1;
  }

  public int start(int stage) {
    return moves.get(stage).start();
  }

  public int end(int stage) {
    return moves.get(stage).end();
  }
}
