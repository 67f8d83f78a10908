package org.orthant.internal.format.lp;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.text.TextSource;

/** The sections that make an LP file a game: EXISTS, ALL and ORDER. */
final class Quantifiers {
  private final LpLexer lexer;
  private final ModelDraft draft;
  private final BitSet existential = new BitSet();
  private final BitSet ordered = new BitSet();
  private final IntStream.Builder order = IntStream.builder();

  Quantifiers(LpLexer lexer, ModelDraft draft) {
    this.lexer = lexer;
    this.draft = draft;
  }

  static boolean owns(LpSection section) {
    return section == LpSection.EXISTS || section == LpSection.ALL || section == LpSection.ORDER;
  }

  void readName(LpSection section) {

    int j = lexer.column();
    ModelDraft.Column column = draft.columns.get(j);
    draft.use(j, lexer.line());
    if (section == LpSection.ORDER) {
      if (ordered.get(j)) {
        throw lexer.fault("is in ORDER twice; keep the place where it is played");
      }
      ordered.set(j);
      order.add(j);
    } else if (section == LpSection.ALL ? existential.get(j) : column.universal) {
      throw lexer.fault("is under both EXISTS and ALL; give it to one player");
    } else if (section == LpSection.ALL) {
      column.universal = true;
    } else {
      existential.set(j);
    }
    lexer.advance();
  }

  /** Returns the columns in the order of play. */
  int[] order() {
    for (int j = 0; j < draft.columns.size(); j++) {
      long line = draft.columns.get(j).line;
      if (line > 0 && ordered.isEmpty()) {
        throw lexer.error("ORDER is missing or empty; list all variables under it, as played");
      }
      if (line > 0 && !ordered.get(j)) {
        String name = TextSource.quote(draft.columnNames.name(j));
        throw draft.error(line, name + " is missing from ORDER; add it, or check its spelling");
      }
    }
    return order.build().toArray();
  }
}
