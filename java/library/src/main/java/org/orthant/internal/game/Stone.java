package org.orthant.internal.game;

/** What stands on a square. */
enum Stone {
  NONE('.'),
  BLACK('X'),
  WHITE('O');

  private final char mark;

  Stone(char mark) {
    this.mark = mark;
  }

  /** Returns the character that stands for this in a position file. */
  char mark() {
    return mark;
  }
}
