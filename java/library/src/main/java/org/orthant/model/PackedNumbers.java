package org.orthant.model;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.number.Decimal;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;

/**
 * Stores exact numbers in little more memory than their doubles take. A decimal of up to 15 digits
 * can be recovered from its double alone. One of up to 18 digits also keeps them in a {@code long},
 * and only other numbers keep a {@link Rational}.
 *
 * <p>Only builders change an instance, and never after they have given it to a model.
 */
final class PackedNumbers implements Numbers {
  private static final long[] NO_DIGITS = {};

  private double[] nearest;

  /** Zero, or beyond the array's end, where an entry needs no digits. */
  private long[] digits = NO_DIGITS;

  private final Map<Integer, Rational> fractions = new HashMap<>();
  private int size;

  /** Starts with this many zeros. */
  PackedNumbers(int size) {
    this.nearest = new double[size];
    this.size = size;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public double get(int index) {
    return nearest[index];
  }

  @Override
  public boolean isFinite(int index) {
    return Double.isFinite(nearest[index]);
  }

  @Override
  public Rational exact(int index) {
    if (digitsAt(index) != 0) {
      long scale = Math.round(Math.log10(digits[index] / nearest[index]));
      return Rational.of(BigDecimal.valueOf(digits[index], (int) scale));
    }
    Rational fraction = fractionAt(index);
    return fraction != null ? fraction : Rational.ofDecimal(nearest[index]);
  }

  @Override
  public Number number(int index) {
    if (digitsAt(index) == 0 && fractionAt(index) == null) {
      return nearest[index];
    }
    return exact(index);
  }

  @Override
  public double[] toArray() {
    return Arrays.copyOf(nearest, size);
  }

  /** Returns a copy of the first entries that has no room to spare. */
  PackedNumbers first(int count) {
    PackedNumbers copy = new PackedNumbers(count);
    for (int k = 0; k < count; k++) {
      copy.set(k, this, k);
    }
    return copy;
  }

  PackedNumbers copy() {
    return first(size);
  }

  void addZero() {
    if (size == nearest.length) {
      nearest = Arrays.copyOf(nearest, size + (size >> 1) + 8);
    }
    size++;
  }

  /** Replaces an entry with the decimal that a double stands for. */
  void set(int index, double value) {
    nearest[Objects.checkIndex(index, size)] = value + 0.0; // Turns -0.0 into 0.0.
    if (index < digits.length) {
      digits[index] = 0;
    }
    if (!fractions.isEmpty()) {
      fractions.remove(index);
    }
  }

  /** Replaces an entry, keeping a rational, a decimal or an integer exactly. */
  void set(int index, Number value) {
    double rounded = value.doubleValue();
    set(index, rounded);
    if (value instanceof Double || !Double.isFinite(rounded)) {
      return;
    }
    if (value instanceof Decimal decimal) {
      keepDigits(index, decimal.digits());
    } else if (value instanceof Rational fraction) {
      if (!fraction.equals(Rational.ofDecimal(rounded))) {
        fractions.put(index, fraction);
      }
    } else if (value instanceof BigDecimal decimal) {
      keepDigits(index, decimal);
    } else if (value instanceof Long || value instanceof BigInteger) {
      keepDigits(index, new BigDecimal(value.toString()));
    }
  }

  /** Replaces an entry with one of another array. */
  void set(int index, PackedNumbers source, int from) {
    set(index, source.nearest[from]);
    keepDigits(index, source.digitsAt(from));
    Rational fraction = source.fractionAt(from);
    if (fraction != null) {
      fractions.put(index, fraction);
    }
  }

  /** Puts another array's first entries at these places, which hold zeros so far. */
  void fill(int[] places, PackedNumbers source, int count) {
    for (int k = 0; k < count; k++) {
      nearest[places[k]] = source.nearest[k];
    }
    for (int k = 0; k < Math.min(count, source.digits.length); k++) {
      keepDigits(places[k], source.digits[k]);
    }
    source.fractions.forEach((k, fraction) -> fractions.put(places[k], fraction));
  }

  private long digitsAt(int index) {
    return index < digits.length ? digits[index] : 0;
  }

  private @Nullable Rational fractionAt(int index) {
    return fractions.isEmpty() ? null : fractions.get(index);
  }

  private void keepDigits(int index, BigDecimal decimal) {
    BigInteger unscaled = decimal.unscaledValue();
    if (unscaled.abs().compareTo(BigInteger.valueOf(Decimal.BOUND)) < 0
        && Math.abs((long) decimal.scale()) <= Decimal.MOST_SCALE) {
      keepDigits(index, unscaled.longValue());
    } else {
      set(index, Rational.of(decimal));
    }
  }

  private void keepDigits(int index, long unscaled) {
    if (Decimal.isShort(unscaled)) {
      return;
    }
    if (index >= digits.length) {
      digits = Arrays.copyOf(digits, nearest.length);
    }
    digits[index] = unscaled;
  }
}
