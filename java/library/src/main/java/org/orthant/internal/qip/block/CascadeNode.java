package org.orthant.internal.qip.block;

/** The node of a last level that is a {@link Cascade}. */
final class CascadeNode extends BlockNode {
  private final SwitchSearch search;

  CascadeNode(SearchLine line, Cascade cascade) {
    super(line, cascade.level);
    search = new SwitchSearch(cascade);
  }

  @Override
  void open() {
    if (line.doomed || allowance < 0) {
      line.leave(line.doomed ? MoveSearch.LOST : 0);
    } else {
      search.start(line.slack, allowance);
    }
  }

  @Override
  void choose(long steps) {
    MoveSearch.Outcome outcome = search.next(steps);
    line.work += search.cascade.work;
    search.cascade.work = 0;
    if (outcome == MoveSearch.Outcome.MOVE) {
      line.schedule.write(columns, search.move(), line.position);
      line.work += columns.columns().length;
      hear(search.cost);
    } else if (outcome == MoveSearch.Outcome.EXHAUSTED) {
      hear(search.passedOver);
    }
  }

  @Override
  void hear(long bound) {
    line.leave(bound);
  }

  @Override
  void takeBack() {}
}
