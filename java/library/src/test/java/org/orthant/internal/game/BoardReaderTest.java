package org.orthant.internal.game;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.orthant.internal.format.text.TextSource;
import org.orthant.run.InputException;

class BoardReaderTest {
  private static Board read(String text) {
    return BoardReader.read(TextSource.of("board.txt", text), 3);
  }

  private static void assertRefused(String text, String place, String cause) {
    String message =
        String.valueOf(assertThrows(InputException.class, () -> read(text)).getMessage());
    assertTrue(message.startsWith(place) && message.contains(cause), message);
  }

  @Test
  void skipsBlanksAndComments() {
    assertEquals(".XO\nO..\n", read("# a start\r\n. x O\r\n\r\no..  # last").toString());
  }

  @Test
  void saysWhereAndWhyAPositionIsBad() {
    assertRefused("...\n..\n", "board.txt:2", "this row has 2 squares, but the first has 3");
    assertRefused("...\n.0.\n", "board.txt:2:2", "unknown mark '0'");
    assertRefused("\n..O\n.O.\nO..\n", "board.txt:2:3", "already won: white has 3 in a row");
    assertRefused("\n", "board.txt", "there is no board");
  }
}
