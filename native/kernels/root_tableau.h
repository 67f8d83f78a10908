// The simplex tableau of one basis, which all rollouts of an LP share and none writes. The Java
// class RootTableau lays it out.
//
//   ints   m, n, the number of variables, the most exchanges, whether only the lowest tie may
//          leave, the basis's hash as a word; then the arrays below in their order
//   reals  the tolerances zero, block, pivot, tie and relative tie; then the arrays below
//
// Lines 0 to n - 1 are the columns, and lines n to n + m - 1 the rows. A line as long as its vector
// is dense and has no indices.
#pragma once

#include "team.h"

namespace orthant {

enum State : int32_t { kBasic, kLower, kUpper, kZero };

// A pivot, and the state in which its leaving variable comes to rest.
struct Move {
  int32_t entering;
  int32_t leaving;
  int32_t rest;
};
constexpr int kMoveInts = 3;

ORTHANT_FN Move read_move(const int32_t* moves, int index) {
  const int32_t* at = moves + index * kMoveInts;
  return {at[0], at[1], at[2]};
}

ORTHANT_FN void write_move(int32_t* moves, int index, Move move) {
  int32_t* at = moves + index * kMoveInts;
  at[0] = move.entering;
  at[1] = move.leaving;
  at[2] = move.rest;
}

// Hands out consecutive arrays.
template <class T>
struct Cursor {
  T* next;

  ORTHANT_FN T* take(int64_t count) {
    T* taken = next;
    next += count;
    return taken;
  }
};

// Rounds a count of reals up to whole cache lines.
ORTHANT_FN int padded(int count) { return (count + 7) & ~7; }

struct RootTableau {
  int m, n, size, max_exchanges;
  bool cramped;  // Whether the team's room has lowered max_exchanges.
  bool lowest_tie;
  uint64_t hash;
  double zero, block, pivot, tie, relative_tie;

  const int32_t *basic, *nonbasic;  // The variable of each row and of each column.
  const int32_t *state, *slot;      // Of each variable; its slot is its row or column.
  const int32_t* number;            // Of each variable: its rank among ties.
  const int32_t *value_start, *index_start, *length;  // Of each line.
  const int32_t* indices;
  const double *lower, *upper, *least_gain;  // Of each variable.
  const double *up, *down;                   // How far each basic variable may rise and fall.
  const double *cost, *below, *above;  // A column improves if its cost is outside these limits.
  const double* values;

  ORTHANT_FN RootTableau(Readable resident, int room) {
    Cursor<const int32_t> ints{resident.ints};
    m = *ints.take(1);
    n = *ints.take(1);
    size = *ints.take(1);
    const int allowed = *ints.take(1);
    max_exchanges = min(allowed, room);
    cramped = room < allowed;
    lowest_tie = *ints.take(1) != 0;
    hash = word(ints.take(2));
    basic = ints.take(m);
    nonbasic = ints.take(n);
    state = ints.take(size);
    slot = ints.take(size);
    number = ints.take(size);
    value_start = ints.take(n + m);
    index_start = ints.take(n + m);
    length = ints.take(n + m);
    indices = ints.next;

    Cursor<const double> reals{resident.reals};
    const double* tolerances = reals.take(padded(5));
    zero = tolerances[0];
    block = tolerances[1];
    pivot = tolerances[2];
    tie = tolerances[3];
    relative_tie = tolerances[4];
    lower = reals.take(padded(size));
    upper = reals.take(padded(size));
    least_gain = reals.take(padded(size));
    up = reals.take(padded(m));
    down = reals.take(padded(m));
    cost = reals.take(padded(n));
    below = reals.take(padded(n));
    above = reals.take(padded(n));
    values = reals.next;
  }

  // Copies a line, or zeros if `line` is -1, to a vector of `width` entries.
  template <class Team>
  ORTHANT_FN void load(Team& team, int line, double* vector, int width) const {
    if (line >= 0 && length[line] == width) {
      const double* entries = values + value_start[line];
      team.each(width, [=](int i) { vector[i] = entries[i]; });
      return;
    }
    team.each(width, [=](int i) { vector[i] = 0; });
    if (line >= 0) add(team, line, 1, vector, width);
  }

  // Adds factor(t) times line(t) to a vector, for each t < count. Four dense lines share one pass,
  // since the pass is bound by its loads and stores.
  template <class Team, class Line, class Factor>
  ORTHANT_FN void combine(Team& team, int count, Line line, Factor factor, double* vector,
                          int width) const {
    auto dense = [&](int t) { return length[line(t)] == width; };
    for (int t = 0; t < count;) {
      if (t + 4 <= count && dense(t) && dense(t + 1) && dense(t + 2) && dense(t + 3)) {
        const double* a = values + value_start[line(t)];
        const double* b = values + value_start[line(t + 1)];
        const double* c = values + value_start[line(t + 2)];
        const double* d = values + value_start[line(t + 3)];
        const double fa = factor(t), fb = factor(t + 1), fc = factor(t + 2), fd = factor(t + 3);
        team.each(width, [=](int i) {
          vector[i] = fma(fd, d[i], fma(fc, c[i], fma(fb, b[i], fma(fa, a[i], vector[i]))));
        });
        t += 4;
      } else {
        add(team, line(t), factor(t), vector, width);
        t++;
      }
    }
  }

 private:
  template <class Team>
  ORTHANT_FN void add(Team& team, int line, double factor, double* vector, int width) const {
    const double* entries = values + value_start[line];
    if (length[line] == width) {
      team.each(width, [=](int i) { vector[i] = fma(factor, entries[i], vector[i]); });
    } else {
      const int32_t* at = indices + index_start[line];
      team.each(length[line],
                [=](int e) { vector[at[e]] = fma(factor, entries[e], vector[at[e]]); });
    }
  }
};

}  // namespace orthant
