package org.orthant.cli.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.orthant.Orthant;
import org.orthant.internal.generate.Families;
import org.orthant.model.Model;
import org.orthant.model.ModelBuilder;
import org.orthant.model.Variable;

class PlayBandsTest {
  @Test
  void sampledPlaysKeepBudgetsEqualitiesAndWholeNumbers() {
    ModelBuilder builder = new ModelBuilder("sets");
    Variable a = builder.adversary().variable("a", 0, 1);
    Variable b = builder.adversary().variable("b", 0, 1);
    Variable c = builder.adversary().variable("c", -1, 1);
    Variable m = builder.adversary().integer("m", 0, 3);
    Variable n = builder.adversary().integer("n", 0, 3);
    builder.adversary().require("budget", a.plus(b).atMost(0.7));
    builder.adversary().require("tie", b.times(3).plus(c).equalTo(1));
    builder.adversary().require("count", m.plus(n).equalTo(3));
    MoveSampler sampler = new MoveSampler(builder.build(), new double[] {0, 0, 1, 3, 0});
    Set<Double> counts = new HashSet<>();
    double largest = 0;
    for (int k = 0; k < 300; k++) {
      double[] play = sampler.next();
      String shown = Arrays.toString(play);
      assertTrue(play[0] >= 0 && play[1] >= 0 && play[0] + play[1] <= 0.7 + 1e-12, shown);
      assertEquals(1, 3 * play[1] + play[2], 1e-12, shown);
      assertEquals(3, play[3] + play[4], shown);
      counts.add(play[3]);
      largest = Math.max(largest, play[1]);
    }
    assertEquals(Set.of(0.0, 1.0, 2.0, 3.0), counts);
    assertTrue(largest > 0.5);
  }

  @Test
  void theNumberThatFollowsThePlayIsTheTime() {
    List<TimeSeries> series = TimeSeries.of(Families.inventory(4, 5, false, null, 0));
    assertEquals(20, series.size());
    assertTrue(series.stream().allMatch(one -> one.title().matches("[a-z]+_[1-5]_\\*")));
  }

  @Test
  void aLongGameGetsBandsAndNoTree() {
    Model model = Families.inventory(8, 1, false, 2.0, 0);
    String page = SolvePage.of("long.qlp", Orthant.solve(model)).toString();
    assertTrue(page.contains("surge_1_* (adversary)") && page.contains("order_1_*"), page);
    assertTrue(page.contains("<polygon class=\"band") && page.contains("the worst play"), page);
    assertFalse(page.contains("as a tree"), page);
  }
}
