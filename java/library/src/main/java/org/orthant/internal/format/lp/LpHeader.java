package org.orthant.internal.format.lp;

import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.text.TextSource;

/**
 * Words at the start of a line that spell a section of an LP file.
 *
 * @param section the section
 * @param end the offset after the words
 */
public record LpHeader(LpSection section, int end) {
  private static final int MOST_WORDS = 3;

  /** Returns the longest spelling at an offset of the current line, or null. */
  public static @Nullable LpHeader at(TextSource in, int from) {
    LpHeader longest = null;
    String words = "";
    int start = from;
    for (int count = 0; count < MOST_WORDS; count++) {
      int end = wordEnd(in, start);
      if (end == start || end - start > LpSection.LONGEST_WORD) {
        break;
      }
      words = count == 0 ? in.text(start, end) : words + " " + in.text(start, end);
      LpSection section = LpSection.of(words);
      longest = section == null ? longest : new LpHeader(section, end);
      if (count == 0 && !LpSection.leads(words)) {
        break;
      }
      start = in.skipBlanks(end);
    }
    return longest;
  }

  /** Returns a word's end, or its start if it holds what no keyword does. */
  private static int wordEnd(TextSource in, int from) {
    byte[] text = in.bytes();
    int at = from;
    while (at < in.end() && isKeywordLetter(text, from, at)) {
      at++;
    }
    return at < in.end() && text[at] != '/' && LpNames.continues(text[at]) ? from : at;
  }

  private static boolean isKeywordLetter(byte[] text, int from, int at) {
    int small = text[at] | 0x20;
    if (small >= 'a' && small <= 'z') {
      return true;
    }
    boolean afterS = at > from && (text[from] | 0x20) == 's';
    return text[at] == '.'
        || (afterS && at == from + 4 && text[at] == '-' && (text[at - 1] | 0x20) == 'i')
        || (afterS && at == from + 3 && (text[at] == '1' || text[at] == '2'));
  }
}
