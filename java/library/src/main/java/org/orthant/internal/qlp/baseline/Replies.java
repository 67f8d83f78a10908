package org.orthant.internal.qlp.baseline;

import static org.orthant.internal.qlp.form.QlpTuning.TUNING;

import java.util.Arrays;

/**
 * The order in which the corners of a universal block are tried. The <em>favourites</em>, which
 * were the worst replies to earlier moves, come first. The others follow in a Gray code, in which
 * neighbours differ in one variable and so mostly share a basis.
 */
record Replies(int variables, long[] favourites) {

  static Replies of(int variables) {
    return new Replies(variables, new long[] {0});
  }

  /** Returns the number of places in the order. The favourites' places in the code stay empty. */
  long places() {
    return favourites.length + (1L << variables);
  }

  /** Returns the replies at some places. */
  long[] at(long start, long end) {
    long[] replies = new long[(int) (end - start)];
    int count = 0;
    for (long place = start; place < end; place++) {
      long step = place - favourites.length;
      long reply = step < 0 ? favourites[(int) place] : step ^ (step >> 1);
      if (step < 0 || !isFavourite(reply)) {
        replies[count++] = reply;
      }
    }
    return Arrays.copyOf(replies, count);
  }

  /** Returns the order in which a reply comes first. */
  Replies preferring(long reply) {
    long[] preferred = new long[TUNING.favouriteReplies()];
    preferred[0] = reply;
    int count = 1;
    for (long favourite : favourites) {
      if (favourite != reply && count < preferred.length) {
        preferred[count++] = favourite;
      }
    }
    return new Replies(variables, Arrays.copyOf(preferred, count));
  }

  private boolean isFavourite(long reply) {
    for (long favourite : favourites) {
      if (favourite == reply) {
        return true;
      }
    }
    return false;
  }
}
