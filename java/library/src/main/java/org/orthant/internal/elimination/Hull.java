package org.orthant.internal.elimination;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.exact.Fractions;
import org.orthant.internal.run.Run;

/**
 * The facets of the cone that a growing set of integer vectors spans, by the double description
 * method (Fukuda and Prodon, "Double description method revisited"). A facet is a vector whose
 * product with each generator is nonnegative; an equation's is zero.
 */
final class Hull {
  /** A facet and the ascending numbers of the generators on it. */
  static final class Facet {
    BigInteger[] normal;
    int[] touching;

    /** Whether a later generator lies beyond it. */
    private boolean gone;

    /** The product with the generator of this number. */
    private BigInteger height = BigInteger.ZERO;

    private int measured = -1;

    /** Zero, except while neighbours are being counted. */
    private int shared;

    Facet(BigInteger[] normal, int[] touching) {
      this.normal = normal;
      this.touching = touching;
    }
  }

  private static final int FACET_BYTES = 200;
  private static final int NUMBER_BYTES = 96;

  /** A basis of the equations. One that a new generator satisfies keeps its place. */
  final List<BigInteger[]> equations = new ArrayList<>();

  /** The facets that {@link #next} has not yet given out, newest first. Some may be gone. */
  private final Deque<Facet> fresh = new ArrayDeque<>();

  /** By generator, the facets on it. */
  private final List<List<Facet>> incident = new ArrayList<>();

  private final Set<Facet> facets = new LinkedHashSet<>();

  private final int dimension;
  private final Run run;

  /** Starts with the cone that is only the origin. */
  Hull(int dimension, Run run) {
    this.dimension = dimension;
    this.run = run;
    RowSet.requireRoom(dimension, (long) dimension * dimension * Long.BYTES, run);
    for (int k = 0; k < dimension; k++) {
      equations.add(Fractions.zeros(dimension));
      equations.get(k)[k] = BigInteger.ONE;
    }
  }

  Collection<Facet> facets() {
    return facets;
  }

  /** Returns the newest facet that has not been returned before, or null. */
  @Nullable Facet next() {
    Facet facet = fresh.poll();
    while (facet != null && facet.gone) {
      facet = fresh.poll();
    }
    return facet;
  }

  /**
   * Adds a generator that breaks an equation, and returns its number. The old cone becomes a facet,
   * and everything else tilts to pass through the generator.
   */
  int addOutside(BigInteger[] generator) {
    int number = incident.size();
    int broken = 0;
    while (dot(equations.get(broken), generator).signum() == 0) {
      broken++;
    }
    BigInteger[] equation = equations.remove(broken);
    BigInteger[] base = dot(equation, generator).signum() > 0 ? equation : negate(equation);
    BigInteger height = dot(base, generator);
    equations.replaceAll(other -> through(other, dot(other, generator), base, height));
    incident.add(new ArrayList<>());
    for (Facet facet : facets) {
      facet.normal = through(facet.normal, dot(facet.normal, generator), base, height);
      touchNewest(facet);
    }
    link(new Facet(base, IntStream.range(0, number).toArray()));
    return number;
  }

  /**
   * Adds a generator that keeps the equations and lies beyond a facet, and returns its number. The
   * facets that it sees are connected, and give way to those through it and their rim.
   */
  int addBeyond(Facet first, BigInteger[] generator) {
    int number = incident.size();
    List<Facet> seen = new ArrayList<>(List.of(first));
    List<Facet> level = new ArrayList<>();
    List<Facet> made = new ArrayList<>();
    first.height = dot(first.normal, generator);
    assert first.height.signum() < 0 : "the generator lies beyond the facet";
    first.measured = number;
    for (int k = 0; k < seen.size(); k++) {
      run.throwIfStopped();
      Facet facet = seen.get(k);
      for (Ridge ridge : ridges(facet)) {
        Facet other = ridge.other;
        if (other.measured != number) {
          other.measured = number;
          other.height = dot(other.normal, generator);
          if (other.height.signum() <= 0) {
            (other.height.signum() < 0 ? seen : level).add(other);
          }
        }
        if (other.height.signum() > 0) {
          made.add(
              new Facet(
                  through(facet.normal, facet.height, other.normal, other.height),
                  with(ridge.touching, number)));
        }
      }
    }
    seen.forEach(this::unlink);
    incident.add(new ArrayList<>());
    level.forEach(this::touchNewest);
    made.forEach(this::link);
    return number;
  }

  /** Where a facet meets another, as the generators on both. */
  private record Ridge(Facet other, int[] touching) {}

  /**
   * Two facets meet in a ridge if they share enough generators and no third facet has all these.
   */
  private List<Ridge> ridges(Facet facet) {
    int enough = dimension - equations.size() - 2;
    List<Facet> near = new ArrayList<>(enough <= 0 ? facets : List.of());
    for (int generator : facet.touching) {
      for (Facet other : incident.get(generator)) {
        if (++other.shared == enough) {
          near.add(other);
        }
      }
    }
    for (int generator : facet.touching) {
      for (Facet other : incident.get(generator)) {
        other.shared = 0;
      }
    }
    near.remove(facet);
    List<Ridge> meetings = new ArrayList<>();
    for (Facet other : near) {
      meetings.add(new Ridge(other, common(facet.touching, other.touching)));
    }
    List<Ridge> ridges = new ArrayList<>();
    for (Ridge meeting : meetings) {
      if (isMaximal(meeting.touching, meetings)) {
        ridges.add(meeting);
      }
    }
    return ridges;
  }

  /** Where a face is no ridge, it lies in a ridge, which has more generators. */
  private static boolean isMaximal(int[] face, List<Ridge> meetings) {
    for (Ridge rival : meetings) {
      if (rival.touching.length > face.length
          && common(face, rival.touching).length == face.length) {
        return false;
      }
    }
    return true;
  }

  private static int[] common(int[] first, int[] second) {
    int[] both = new int[first.length];
    int count = 0;
    for (int generator : first) {
      if (Arrays.binarySearch(second, generator) >= 0) {
        both[count++] = generator;
      }
    }
    return Arrays.copyOf(both, count);
  }

  private static int[] with(int[] generators, int newest) {
    int[] more = Arrays.copyOf(generators, generators.length + 1);
    more[generators.length] = newest;
    return more;
  }

  private void touchNewest(Facet facet) {
    facet.touching = with(facet.touching, incident.size() - 1);
    incident.get(incident.size() - 1).add(facet);
  }

  private void link(Facet facet) {
    facets.add(facet);
    fresh.push(facet);
    for (int generator : facet.touching) {
      incident.get(generator).add(facet);
    }
    long bytes = FACET_BYTES + (long) dimension * NUMBER_BYTES;
    RowSet.requireRoom(facets.size(), Math.max(facets.size(), fresh.size()) * bytes, run);
  }

  private void unlink(Facet facet) {
    facet.gone = true;
    facets.remove(facet);
    for (int generator : facet.touching) {
      incident.get(generator).remove(facet);
    }
  }

  /** Combines two normals, the second of positive height, into one of height zero. */
  private static BigInteger[] through(
      BigInteger[] first, BigInteger firstHeight, BigInteger[] second, BigInteger secondHeight) {
    BigInteger[] sum = new BigInteger[first.length];
    Arrays.setAll(
        sum, k -> first[k].multiply(secondHeight).subtract(second[k].multiply(firstHeight)));
    return Form.primitive(sum);
  }

  static BigInteger[] negate(BigInteger[] vector) {
    return Arrays.stream(vector).map(BigInteger::negate).toArray(BigInteger[]::new);
  }

  static BigInteger dot(BigInteger[] first, BigInteger[] second) {
    BigInteger sum = BigInteger.ZERO;
    for (int k = 0; k < first.length; k++) {
      sum = sum.add(first[k].multiply(second[k]));
    }
    return sum;
  }
}
