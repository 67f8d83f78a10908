package org.orthant.internal.pivot.proof;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HittingSetTest {
  private static final int VARIABLES = 12;

  @Test
  void isAsSmallAsTheBestOfAllSubsets() {
    for (int seed = 0; seed < 200; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      HittingSet set = new HittingSet(VARIABLES);
      List<int[]> cores = new ArrayList<>();
      for (int round = 0; round < 6; round++) {
        for (int c = random.nextInt(1, 2 + seed % 20); c > 0; c--) {
          int length = random.nextInt(seed % 3 + 1, 5);
          cores.add(random.ints(length, 0, VARIABLES).distinct().toArray());
        }
        assertTrue(set.meet(cores));
        assertEquals(fewest(cores), set.size(), "seed " + seed);
        assertEquals(set.size(), set.choice().cardinality());
        assertTrue(cores.stream().allMatch(c -> Arrays.stream(c).anyMatch(set.choice()::get)));
      }
    }
  }

  /** Every core holds one of the first 40 variables, so no bound may pass 40. */
  @Test
  void searchThatIsGivenUpLeavesAValidBound() {
    SplittableRandom random = new SplittableRandom(1);
    List<int[]> cores = new ArrayList<>();
    for (int c = 0; c < 2_000; c++) {
      cores.add(new int[] {random.nextInt(40), random.nextInt(40, 80), random.nextInt(80, 120)});
    }
    HittingSet set = new HittingSet(120);
    assertFalse(set.meet(cores));
    assertTrue(set.size() >= HittingSet.disjoint(cores) / 2 && set.size() <= 40);
  }

  private static int fewest(List<int[]> cores) {
    int[] masks = cores.stream().mapToInt(c -> Arrays.stream(c).map(v -> 1 << v).sum()).toArray();
    return IntStream.range(0, 1 << VARIABLES)
        .filter(set -> Arrays.stream(masks).allMatch(mask -> (mask & set) != 0))
        .map(Integer::bitCount)
        .min()
        .orElseThrow();
  }
}
