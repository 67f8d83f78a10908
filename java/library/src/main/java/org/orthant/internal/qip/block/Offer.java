package org.orthant.internal.qip.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.orthant.internal.qip.block.Schedule.Level;
import org.orthant.internal.qip.block.Schedule.Part;

/**
 * What the adversary's last move leaves to an existential level, if that is a price and a supply
 * for each column. It is so if each row that the move has switched on either caps one column, or
 * sets a <i>bill</i>: a charged column that is in no other live row and whose own bounds never
 * bind.
 */
final class Offer {
  /** By place, the cost of one unit, and the units that can be had. A bill has none. */
  final long[] prices;

  final long[] supply;

  /** The cost if every column stays at its lower bound, or {@link MoveSearch#LOST}. */
  long base;

  private final Level level;
  private final List<Bill> bills = new ArrayList<>();

  /** The last column of a part, and the room that the part has. */
  private record Bill(Part part, int place, long room) {}

  private Offer(Level level) {
    this.level = level;
    prices = level.cost().clone();
    supply = level.range().clone();
    base = level.costOf(new long[prices.length]);
  }

  /**
   * Returns the offer in a position, if there is one.
   *
   * @param parts the parts on this level of the rows that name the adversary, which all end here
   */
  static Optional<Offer> of(Schedule schedule, Level level, List<Part> parts, long[] slack) {
    Offer offer = new Offer(level);
    int[] liveRows = new int[level.columns().length];
    List<Part> live = parts.stream().filter(part -> slack[part.row()] < part.reach()).toList();
    live.forEach(part -> Arrays.stream(part.places()).forEach(place -> liveRows[place]++));
    if (live.stream().anyMatch(part -> slack[part.row()] < 0)) {
      offer.base = MoveSearch.LOST;
      return Optional.of(offer);
    }
    for (Part part : live) {
      int last = part.places().length - 1;
      int place = part.places()[last];
      long room = slack[part.row()];
      if (last == 0 && part.coefficients()[0] > 0) {
        offer.supply[place] = Math.min(offer.supply[place], room / part.coefficients()[0]);
      } else if (liveRows[place] > 1
          || !schedule.charged.get(level.columns()[place])
          || !offer.addBill(new Bill(part, place, room))) {
        return Optional.empty();
      }
    }
    return Optional.of(offer);
  }

  /** Hands a bill's cost on to the other columns of its row, and returns whether that is exact. */
  private boolean addBill(Bill bill) {
    Part part = bill.part;
    int last = part.places().length - 1;
    long cost = level.cost()[bill.place];
    long range = level.range()[bill.place];
    if (part.coefficients()[last] != -Long.signum(cost)
        || bill.room > range
        || bill.room < part.reach() - range) {
      return false;
    }
    for (int k = 0; k < last; k++) {
      prices[part.places()[k]] += Math.abs(cost) * part.coefficients()[k];
    }
    long[] values = new long[prices.length];
    base += cost * valueOf(bill, values);
    supply[bill.place] = 0;
    bills.add(bill);
    return true;
  }

  /** Returns the value at which a bill, which is still 0 in a move, uses up all its row's room. */
  private long valueOf(Bill bill, long[] values) {
    long coefficient = bill.part.coefficients()[bill.part.places().length - 1];
    return coefficient * (bill.room - level.useOf(bill.part, values));
  }

  /** Completes a move by its bills. */
  void setBills(long[] values) {
    bills.forEach(bill -> values[bill.place] = valueOf(bill, values));
  }

  boolean isBill(int place) {
    return bills.stream().anyMatch(bill -> bill.place == place);
  }
}
