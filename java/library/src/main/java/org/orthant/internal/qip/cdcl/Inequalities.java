package org.orthant.internal.qip.cdcl;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Rows {@code sum of weight * view <= limit} with positive weights, propagated by their slack. A
 * row explains itself only when asked, and then by the weakest bounds that suffice (Ohrimenko,
 * Stuckey and Codish, "Propagation via lazy clause generation").
 */
final class Inequalities {
  /** Past this many events on one level, a bound on a wide range must gain a fair share of it. */
  private static final int CREEP = 1 << 16;

  private static final int LONG_ROW = 12;

  /** Consecutive events of one row, and the reason of those that would overdraw it by as much. */
  private record Batch(int first, int last, long excess, Terms conditions) {}

  private final Map<Integer, Batch> batches = new HashMap<>();
  private final Trail trail;
  private int count;
  private int[] starts = new int[9];
  private long[] limit = new long[8];
  private long[] slack = new long[8];

  /** The largest reach in each row: while the slack covers it, nothing follows. */
  private long[] widest = new long[8];

  private boolean[] queued = new boolean[8];
  private int[] views = new int[16];
  private long[] weights = new long[16];

  /** Weight times range. It descends within a row. */
  private long[] reach = new long[16];

  /** By view, the rows that name it, in ascending order, and its weight in each. */
  private Ints[] uses = new Ints[0];

  private long[][] useWeights = new long[0][];

  private final Ints queue = new Ints();
  private int queueHead;
  private int head;

  Inequalities(Trail trail) {
    this.trail = trail;
  }

  long bytes() {
    return 48L * starts[count] + 48L * count;
  }

  /** Converts a row's number to its code as a reason, and back. */
  static int reason(int row) {
    return Trail.NO_REASON - 1 - row;
  }

  /** Adds a row over distinct variables, at the root. */
  void add(Terms sum, long most) {
    catchUp();
    makeRoom(sum.size());
    Integer[] order = new Integer[sum.size()];
    Arrays.setAll(order, k -> k);
    Arrays.sort(order, (a, b) -> Long.compare(reachOf(sum, b), reachOf(sum, a)));
    int row = count++;
    int entry = starts[row];
    limit[row] = most;
    slack[row] = most;
    for (int k : order) {
      views[entry] = sum.view(k);
      weights[entry] = sum.number(k);
      reach[entry] = reachOf(sum, k);
      slack[row] -= weights[entry] * trail.bound[views[entry]];
      addUse(views[entry], row, weights[entry]);
      entry++;
    }
    starts[count] = entry;
    widest[row] = reach[starts[row]];
    queued[row] = true;
    queue.add(row);
    trail.work += 16L * sum.size();
  }

  private void addUse(int view, int row, long weight) {
    Ints list = uses[view];
    list.add(row);
    if (useWeights[view].length < list.size) {
      useWeights[view] = Arrays.copyOf(useWeights[view], list.items.length);
    }
    useWeights[view][list.size - 1] = weight;
  }

  private long reachOf(Terms sum, int k) {
    return sum.number(k) * (trail.upper(sum.view(k)) - trail.bound[sum.view(k)]);
  }

  private void makeRoom(int entries) {
    if (uses.length < trail.viewCount) {
      int known = uses.length;
      uses = Ints.extend(uses, 2 * trail.viewCount);
      useWeights = Arrays.copyOf(useWeights, uses.length);
      Arrays.fill(useWeights, known, uses.length, new long[0]);
    }
    if (count == limit.length) {
      starts = Arrays.copyOf(starts, 2 * count + 1);
      limit = Arrays.copyOf(limit, 2 * count);
      slack = Arrays.copyOf(slack, 2 * count);
      widest = Arrays.copyOf(widest, 2 * count);
      queued = Arrays.copyOf(queued, 2 * count);
    }
    int needed = starts[count] + entries;
    if (needed > views.length) {
      views = Arrays.copyOf(views, 2 * needed);
      weights = Arrays.copyOf(weights, 2 * needed);
      reach = Arrays.copyOf(reach, 2 * needed);
    }
  }

  /** Takes the new events out of the slacks, and queues the rows that may now imply something. */
  private void catchUp() {
    for (; head < trail.size; head++) {
      if (trail.view[head] >= uses.length) {
        continue;
      }
      Ints list = uses[trail.view[head]];
      int[] rows = list.items;
      long[] factors = useWeights[trail.view[head]];
      long gain = trail.after[head] - trail.before[head];
      for (int k = 0; k < list.size; k++) {
        int row = rows[k];
        slack[row] -= gain * factors[k];
        if (slack[row] < widest[row] && !queued[row]) {
          queued[row] = true;
          queue.add(row);
        }
      }
      trail.work += list.size;
    }
  }

  /** Gives back the slack of the events from {@code first} on. */
  void undo(int first) {
    while (head > first) {
      if (trail.view[--head] < uses.length) {
        Ints list = uses[trail.view[head]];
        int[] rows = list.items;
        long[] factors = useWeights[trail.view[head]];
        long gain = trail.after[head] - trail.before[head];
        for (int k = 0; k < list.size; k++) {
          slack[rows[k]] += gain * factors[k];
        }
      }
    }
    while (queueHead < queue.size) {
      queued[queue.items[queueHead++]] = false;
    }
  }

  /** Follows {@link Trail#forgetRoot}. */
  void forgetRoot() {
    head = 0;
  }

  /** Visits rows until one raises a bound or fails. Returns a failed row's reason, if any. */
  int propagate() {
    catchUp();
    while (queueHead < queue.size && head == trail.size) {
      int row = queue.items[queueHead++];
      queued[row] = false;
      if (slack[row] < 0) {
        return reason(row);
      }
      tighten(row);
    }
    if (queueHead == queue.size) {
      queueHead = 0;
      queue.size = 0;
    }
    return Trail.NO_REASON;
  }

  private void tighten(int row) {
    long room = slack[row];
    long[] bound = trail.bound;
    int entry = starts[row];
    for (int end = starts[row + 1]; entry < end && reach[entry] > room; entry++) {
      int view = views[entry];
      long range = -bound[view ^ 1] - bound[view];
      if (range * weights[entry] > room) {
        long allowed = room < weights[entry] ? 0 : room / weights[entry];
        if (range - allowed > range >> 3 || !isCreeping()) {
          trail.raise(view ^ 1, -(bound[view] + allowed), reason(row));
        }
      }
    }
    trail.work += 1 + ((entry - starts[row]) >> 1);
  }

  /** Rows such as x &lt; y and y &lt; x would otherwise walk through a range one step at a time. */
  private boolean isCreeping() {
    int depth = trail.depth();
    int start = depth == 0 ? 0 : trail.levelStarts.items[depth - 1];
    return trail.size - start > CREEP + 4 * trail.viewCount;
  }

  /** Appends the conditions under which a row failed. */
  void explainFailure(int row, Terms out) {
    derive(row, trail.size, -1, 0, out);
  }

  /** Appends the conditions under which a row implied {@code view >= needed} at an event. */
  void explain(int row, int event, int view, long needed, Terms out) {
    // A row that fixes many variables at once, as a full budget does, has one reason for them all.
    if (starts[row + 1] - starts[row] < LONG_ROW || trail.latest[view ^ 1] >= 0) {
      derive(row, event, view, needed, out);
      return;
    }
    long excess = weightOf(row, view ^ 1) * (1 - needed - trail.bound[view ^ 1]);
    Batch batch = batches.get(row);
    if (batch == null || event < batch.first || event > batch.last || excess != batch.excess) {
      batch = batchAround(event, excess);
      derive(row, event, view, needed, batch.conditions);
      batches.put(row, batch);
    }
    for (int k = 0; k < batch.conditions.size(); k++) {
      out.add(batch.conditions.view(k), batch.conditions.number(k));
    }
  }

  /** Must be called when the trail has changed since the last explanation. */
  void forgetExplanations() {
    batches.clear();
  }

  private long weightOf(int row, int view) {
    return useWeights[view][Arrays.binarySearch(uses[view].items, 0, uses[view].size, row)];
  }

  private Batch batchAround(int event, long excess) {
    int first = event;
    int last = event;
    while (first > 0 && trail.reason[first - 1] == trail.reason[event]) {
      first--;
    }
    while (last + 1 < trail.size && trail.reason[last + 1] == trail.reason[event]) {
      last++;
    }
    return new Batch(first, last, excess, new Terms());
  }

  private void derive(int row, int event, int view, long needed, Terms out) {
    int start = starts[row];
    int end = starts[row + 1];
    long excess = -limit[row] - 1;
    for (int entry = start; entry < end; entry++) {
      boolean target = views[entry] == (view ^ 1);
      excess += weights[entry] * (target ? 1 - needed : trail.boundBefore(views[entry], event));
    }
    for (int entry = end - 1; entry >= start; entry--) {
      int other = views[entry];
      if (trail.latest[other] < 0 || other == (view ^ 1)) {
        continue;
      }
      long value = trail.boundBefore(other, event);
      long gained = value - trail.rootBound[other];
      long waived = excess < weights[entry] ? 0 : Math.min(gained, excess / weights[entry]);
      excess -= waived * weights[entry];
      if (waived < gained) {
        out.add(other, value - waived);
      }
    }
    trail.work += end - start;
  }
}
