package org.orthant.internal.generate;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.RowsBuilder;
import org.orthant.model.Sense;
import org.orthant.run.InputException;

/**
 * The LP relaxations on which pivot and branching rules are usually trained. Their matrices are
 * sparse and their data are small integers, so they are highly degenerate and their pivot paths are
 * long. Each is feasible and bounded at every size.
 */
final class CombinatorialLps {
  private static final int MOST_COST = 100;
  private static final double COVER_DENSITY = 0.05;

  /** The edges that each new node of a graph brings. */
  private static final int AFFINITY = 4;

  /** The chance that a bundle takes one more item, and that a bidder makes one more bid. */
  private static final double GROWTH = 0.7;

  /** How far apart, on the circle of items, the neighbours in a bundle may lie. */
  private static final int NEARNESS = 10;

  /** The facilities' total capacity, as a multiple of the total demand. */
  private static final int CAPACITY_RATIO = 5;

  private static final int MEAN_SHIPMENT = 10;

  /** Facility location and transport have a column for each pair, and this many at most. */
  private static final long MOST_PAIRS = 4_000_000;

  private final IndexedBuilder builder;
  private final RowsBuilder rows;
  private final Random random;

  CombinatorialLps(String name, long seed) {
    builder = new IndexedBuilder(name);
    rows = builder.rows();
    random = Seeds.random(seed);
  }

  /**
   * Covers each element at the least cost. A set holds an element with a chance of one in twenty.
   * As in Balas and Ho's instances, no set is empty and each element lies in two sets or more.
   */
  Model setCover(int elements, int sets) {
    int[] certain = new int[sets];
    for (int j = 0; j < sets; j++) {
      addColumn("set" + (j + 1), 1, between(1, MOST_COST));
      certain[j] = random.nextInt(elements);
    }
    for (int i = 0; i < elements; i++) {
      Set<Integer> holders = new TreeSet<>();
      for (int j = 0; j < sets; j++) {
        if (random.nextDouble() < COVER_DENSITY || certain[j] == i) {
          holders.add(j);
        }
      }
      while (holders.size() < Math.min(2, sets)) {
        holders.add(random.nextInt(sets));
      }
      addSum("element" + (i + 1), holders, 1, POSITIVE_INFINITY);
    }
    return builder.build();
  }

  /**
   * Accepts the most valuable bids on bundles of neighbouring items, and sells no item twice. A
   * bundle is worth more than its items. A bidder's bids share their first item and so exclude each
   * other, which needs no further row.
   */
  Model auction(int items, int bids) {
    builder.setSense(Sense.MAXIMIZE);
    int[] worth = draw(items, 1, MOST_COST);
    for (int i = 0; i < items; i++) {
      rows.add("item" + (i + 1), NEGATIVE_INFINITY, 1);
    }
    int wanted = 0;
    for (int j = 0; j < bids; j++) {
      if (j == 0 || random.nextDouble() >= GROWTH) {
        wanted = random.nextInt(items);
      }
      Set<Integer> bundle = new TreeSet<>(Set.of(wanted));
      int item = wanted;
      do {
        item = Math.floorMod(item + between(-NEARNESS, NEARNESS), items);
        bundle.add(item);
      } while (random.nextDouble() < GROWTH);
      double price = StrictMath.pow(bundle.size(), 1.2);
      for (int each : bundle) {
        price += worth[each] * (0.5 + random.nextDouble());
      }
      int bid = addColumn("bid" + (j + 1), 1, Math.round(price));
      for (int each : bundle) {
        rows.addEntry(each, bid, 1.0);
      }
    }
    return builder.build();
  }

  /**
   * Opens facilities of limited capacity and serves customers from them, in the manner of
   * Cornuéjols, Sridharan and Thizy. All lie in the unit square, and service costs demand times
   * distance. This is the strong formulation, with a row for each pair of customer and facility.
   */
  Model facilityLocation(int customers, int facilities) {
    requirePairs(customers, facilities);
    int[] demand = draw(customers, 5, 35);
    int[] size = draw(facilities, 10, 160);
    double totalDemand = Arrays.stream(demand).sum();
    double capacityPerSize = CAPACITY_RATIO * totalDemand / Arrays.stream(size).sum();
    int total = rows.add("total", totalDemand, POSITIVE_INFINITY);
    int[] open = new int[facilities];
    int[] load = new int[facilities];
    double[][] places = new double[facilities][];
    for (int j = 0; j < facilities; j++) {
      double capacity = Math.ceil(size[j] * capacityPerSize);
      long rent = Math.round(between(100, 110) * Math.sqrt(size[j])) + between(0, 90);
      open[j] = addColumn("open" + (j + 1), 1, rent);
      load[j] = rows.add("capacity" + (j + 1), NEGATIVE_INFINITY, 0);
      rows.addEntry(load[j], open[j], -capacity);
      rows.addEntry(total, open[j], capacity);
      places[j] = new double[] {random.nextDouble(), random.nextDouble()};
    }
    for (int i = 0; i < customers; i++) {
      double x = random.nextDouble();
      double y = random.nextDouble();
      int served = rows.add("customer" + (i + 1), 1, POSITIVE_INFINITY);
      for (int j = 0; j < facilities; j++) {
        double distance = StrictMath.hypot(x - places[j][0], y - places[j][1]);
        int share = addColumn("serve" + pair(i, j), 1, Math.round(10 * distance * demand[i]));
        rows.addEntry(served, share, 1.0);
        rows.addEntry(load[j], share, (double) demand[i]);
        int link = rows.add("link" + pair(i, j), NEGATIVE_INFINITY, 0);
        rows.addEntry(link, share, 1.0);
        rows.addEntry(link, open[j], -1.0);
      }
    }
    return builder.build();
  }

  /**
   * Picks the most nodes of which no two are joined, with a row for each edge. The graph grows by
   * Barabási and Albert's preferential attachment.
   */
  Model independentSet(int nodes) {
    builder.setSense(Sense.MAXIMIZE);
    // A node stands here once for each of its edges, so a uniform draw prefers a high degree.
    List<Integer> ends = new ArrayList<>();
    for (int node = 0; node < nodes; node++) {
      addColumn("node" + (node + 1), 1, 1);
      Set<Integer> neighbours = new TreeSet<>();
      while (neighbours.size() < Math.min(node, AFFINITY)) {
        neighbours.add(
            node <= AFFINITY ? neighbours.size() : ends.get(random.nextInt(ends.size())));
      }
      for (int neighbour : neighbours) {
        addSum("edge" + pair(neighbour, node), List.of(neighbour, node), NEGATIVE_INFINITY, 1);
        ends.addAll(List.of(neighbour, node));
      }
    }
    return builder.build();
  }

  /** Ships all supplies to meet all demands at the least cost. The totals are equal. */
  Model transport(int sources, int sinks) {
    requirePairs(sources, sinks);
    int total = MEAN_SHIPMENT * Math.max(sources, sinks);
    int[] supply = split(total, sources);
    int[] demand = split(total, sinks);
    for (int i = 0; i < sources; i++) {
      rows.add("source" + (i + 1), supply[i], supply[i]);
    }
    for (int j = 0; j < sinks; j++) {
      rows.add("sink" + (j + 1), demand[j], demand[j]);
    }
    return withArcs("ship", sources, sinks);
  }

  /** Matches agents with tasks at the least cost. Some of the larger side stay unmatched. */
  Model assignment(int agents, int tasks) {
    requirePairs(agents, tasks);
    for (int i = 0; i < agents; i++) {
      rows.add("agent" + (i + 1), agents > tasks ? NEGATIVE_INFINITY : 1, 1);
    }
    for (int j = 0; j < tasks; j++) {
      rows.add("task" + (j + 1), tasks > agents ? NEGATIVE_INFINITY : 1, 1);
    }
    return withArcs("assign", agents, tasks);
  }

  /** Joins each of the first rows to each of the others by a column. */
  private Model withArcs(String name, int tails, int heads) {
    for (int i = 0; i < tails; i++) {
      for (int j = 0; j < heads; j++) {
        int arc = addColumn(name + pair(i, j), POSITIVE_INFINITY, between(1, MOST_COST));
        rows.addEntry(i, arc, 1.0);
        rows.addEntry(tails + j, arc, 1.0);
      }
    }
    return builder.build();
  }

  private int addColumn(String name, double upper, long cost) {
    int column = builder.addColumn(name, 0, upper);
    builder.setCost(column, cost);
    return column;
  }

  private void addSum(String name, Iterable<Integer> columns, double lower, double upper) {
    int row = rows.add(name, lower, upper);
    for (int column : columns) {
      rows.addEntry(row, column, 1.0);
    }
  }

  /** Returns positive parts with this sum. */
  private int[] split(int total, int count) {
    int[] parts = new int[count];
    for (int unit = 0; unit < total; unit++) {
      parts[unit < count ? unit : random.nextInt(count)]++;
    }
    return parts;
  }

  private int[] draw(int count, int least, int most) {
    return IntStream.range(0, count).map(k -> between(least, most)).toArray();
  }

  private int between(int least, int most) {
    return least + random.nextInt(most - least + 1);
  }

  private static String pair(int i, int j) {
    return (i + 1) + "_" + (j + 1);
  }

  private static void requirePairs(int m, int n) {
    if ((long) m * n > MOST_PAIRS) {
      throw new InputException("this kind of LP needs rows times columns up to " + MOST_PAIRS);
    }
  }
}
