// The tableau of a rollout, held as a small inverse over the read-only root tableau T.
//
// After some pivots, k columns C of the root are basic and k rows R are not. The inverse of T[R, C]
// is the block of the current tableau that links them, and every other entry follows from it and
// from k lines of T. So a pivot costs O(k (m + n)) at most, and much less if the LP is sparse.
//
// A column has a slot for each root row and then one for each member of C, and a row has a slot for
// each root column and then one for each member of R. The root slots of R and C are unused.
#pragma once

#include "root_tableau.h"

namespace orthant {

// The outcome of a ratio test. The tied slots are in Tableau::tied.
struct Exits {
  int rows;
  bool flip;
  double step;

  ORTHANT_FN int count() const { return rows + (flip ? 1 : 0); }
};

template <class Team>
class Tableau {
 public:
  const RootTableau root;
  int32_t* state;  // Of each variable.
  int32_t* slot;   // Of each variable: in a column if it is basic, and else in a row.
  int32_t* tied;
  double* column;  // The last one loaded.
  double* cost;    // The reduced cost in each slot of a row.
  uint64_t hash;

  // Takes its arrays from the scratch; RootTableau.java counts them.
  ORTHANT_FN Tableau(Team& team, Readable resident, Cursor<double>& reals, Cursor<int32_t>& ints)
      : root(resident, team.room()), team_(team), stride_(padded(root.max_exchanges)) {
    const int height = padded(root.m + stride_), width = padded(root.n + stride_);
    column = reals.take(height);
    up_ = reals.take(height);
    down_ = reals.take(height);
    row_ = reals.take(width);
    cost = reals.take(width);
    below_ = reals.take(width);
    above_ = reals.take(width);
    factors_ = reals.take(stride_);
    inverse_ = reals.take(int64_t(stride_) * stride_);
    state = ints.take(root.size);
    slot = ints.take(root.size);
    saved_ = ints.take(root.size);
    tied = ints.take(height);
    entered_ = ints.take(stride_);
    left_ = ints.take(stride_);
    nonzero_ = ints.take(stride_);
    reset();
  }

  ORTHANT_FN int height() const { return root.m + k_; }
  ORTHANT_FN int width() const { return root.n + k_; }
  ORTHANT_FN int exchanges() const { return k_; }

  // How far the basic variable in a slot may rise and fall. An unused slot has no limit.
  ORTHANT_FN double rise(int p) const { return up_[p]; }
  ORTHANT_FN double fall(int p) const { return -down_[p]; }

  // Whether another pivot might not fit. If more room would help, the team is told.
  ORTHANT_FN bool full() const {
    const bool filled = k_ == root.max_exchanges && k_ < min(root.m, root.n);
    if (filled && root.cramped) team_.outgrow();
    return filled;
  }

  ORTHANT_FN int basic(int p) const {
    return p < root.m ? root.basic[p] : root.nonbasic[entered_[p - root.m]];
  }

  ORTHANT_FN int nonbasic(int q) const {
    return q < root.n ? root.nonbasic[q] : root.basic[left_[q - root.n]];
  }

  ORTHANT_FN bool improves(int q) const { return (cost[q] < below_[q]) | (cost[q] > above_[q]); }

  // Returns 1 if the variable in a slot rises as it enters, and -1 if it falls.
  ORTHANT_FN double direction(int q) const {
    const int from = state[nonbasic(q)];
    return from == kUpper || (from == kZero && cost[q] > 0) ? -1 : 1;
  }

  // Lists the slots that improve the objective, and returns their number.
  ORTHANT_FN int list_improving(int32_t* slots) {
    return team_.select(
        width(), [&](int q) { return improves(q); }, slots);
  }

  // Whether the variable can move and changes the objective either way.
  ORTHANT_FN bool matters(int q) const { return abs(cost[q]) > min(-below_[q], above_[q]); }

  ORTHANT_FN void load_column(int q) {
    const int m = root.m;
    double* const top = column;
    double* const w = column + m;
    root.load(team_, q < root.n ? q : -1, top, m);
    if (q < root.n) {
      team_.each(k_, [&](int t) { factors_[t] = -top[left_[t]], w[t] = 0; });
      const int count = find_nonzeros(factors_);
      for (int e = 0; e < count; e++) add(factors_[nonzero_[e]], inverse(nonzero_[e]), w, k_);
    } else {
      const double* source = inverse(q - root.n);
      team_.each(k_, [=](int s) { w[s] = source[s]; });
    }
    root.combine(
        team_, find_nonzeros(w), [&](int e) { return entered_[nonzero_[e]]; },
        [&](int e) { return w[nonzero_[e]]; }, top, m);
  }

  // The ratio test of the Java class RatioTest on the loaded column, without tiny pivots.
  ORTHANT_FN Exits exits(int q) {
    const int v = nonbasic(q);
    const double sign = direction(q), block = root.block, tie = root.tie, least = root.pivot;
    const double *rates = column, *up = up_, *down = down_;
    auto room = [=](int p) {
      const double rise = up[p], fall = -down[p];
      return max(rates[p] * sign > 0 ? rise : fall, 0.0);
    };
    const double range = root.upper[v] - root.lower[v];
    const double fastest = team_.max(height(), [=](int p) {
      const double size = abs(rates[p]);
      return (size > block ? size : 0) / (room(p) + tie);
    });
    const double limit = min(range + tie, 1 / max(0.0, fastest)) * (1 + root.relative_tie);
    if (limit == kInfinity) return {0, false, limit};
    const int rows = team_.select(
        height(),
        [=](int p) { return (abs(rates[p]) >= least) & (room(p) <= limit * abs(rates[p])); }, tied);
    Exits found{rows, range <= limit, rows > 0 ? room(tied[0]) / abs(rates[tied[0]]) : range};
    if (root.lowest_tie && found.count() > 1) {
      const int first =
          tied[team_.argmin(rows, [&](int e) { return double(root.number[basic(tied[e])]); })
                   .index];
      found.flip = found.flip && root.number[v] < root.number[basic(first)];
      found.rows = found.flip ? 0 : 1;
      team_.single([&] { tied[0] = first; });
    }
    return found;
  }

  // Returns exit number `e` of the loaded column. The flip comes last.
  ORTHANT_FN Move exit(int q, Exits exits, int e) const {
    const int entering = nonbasic(q);
    const int leaving = e < exits.rows ? basic(tied[e]) : entering;
    const double rate = direction(q) * (e < exits.rows ? column[tied[e]] : 1);
    const bool at_upper = rate > 0 && root.lower[leaving] != root.upper[leaving];
    return {entering, leaving, at_upper ? kUpper : kLower};
  }

  // Makes a move whose column is loaded, and returns what the objective gains.
  ORTHANT_FN double pivot(Move move) {
    const int q = slot[move.entering];
    age_++;
    const bool stale = age_ > kLeastAge && (age_ > kMostAge + 8 * k_ || residual(q) > root.tie);
    const double gain = apply(move);
    if (stale) move_to(state);
    return gain;
  }

  // Builds a basis from the root, with the largest pivots. It takes the state of each variable. No
  // free variable may have to leave, and no fixed one to enter. If the basis does not fit, the team
  // is stopped afterwards.
  ORTHANT_FN void move_to(const int32_t* states) {
    team_.each(root.size, [&](int v) { saved_[v] = states[v]; });
    reset();
    for (int q = 0; q < root.n; q++) {
      const int v = root.nonbasic[q];
      if (saved_[v] == state[v]) continue;
      load_column(q);
      int leaving = v;
      if (saved_[v] == kBasic) {
        if (full()) return;
        const Pick largest = team_.argmax(root.m, [&](int p) {
          const int u = root.basic[p];
          return state[u] == kBasic && saved_[u] != kBasic ? abs(column[p]) : -kInfinity;
        });
        if (largest.index < 0) return;  // Only NaN does this, and the replay refuses such a path.
        leaving = root.basic[largest.index];
      }
      apply({v, leaving, saved_[leaving]});
    }
  }

 private:
  // The pivots between two factorisations. One costs k pivots, so the most grows with k.
  static constexpr int kLeastAge = 40;
  static constexpr int kMostAge = 100;

  Team& team_;
  const int stride_;
  int k_, age_;
  double *up_, *down_, *row_, *below_, *above_, *factors_, *inverse_;
  int32_t *entered_, *left_;  // C and R, as root columns and root rows.
  int32_t *saved_, *nonzero_;

  // How the members of C change as member `t` of R rises.
  ORTHANT_FN double* inverse(int t) const { return inverse_ + int64_t(t) * stride_; }

  ORTHANT_FN int find_nonzeros(const double* vector) {
    const double noise = root.zero * 0x1p-10;
    return team_.select(
        k_, [=](int t) { return abs(vector[t]) > noise; }, nonzero_);
  }

  ORTHANT_FN void add(double factor, const double* source, double* target, int count) {
    team_.each(count, [=](int i) { target[i] = fma(factor, source[i], target[i]); });
  }

  ORTHANT_FN void reset() {
    k_ = age_ = 0;
    hash = root.hash;
    const RootTableau& r = root;
    team_.each(r.size, [&](int v) { state[v] = r.state[v], slot[v] = r.slot[v]; });
    team_.each(r.m, [&](int p) { up_[p] = r.up[p], down_[p] = r.down[p]; });
    team_.each(r.n,
               [&](int q) { cost[q] = r.cost[q], below_[q] = r.below[q], above_[q] = r.above[q]; });
  }

  // The idle slots of the loaded column would be exactly 0, or 1 for the entering variable.
  ORTHANT_FN double residual(int q) {
    return team_.max(k_, [&](int t) { return abs(column[left_[t]] - (t == q - root.n ? 1 : 0)); });
  }

  // Returns how many entries in the slots of R are nonzero, and leaves those in `nonzero_`.
  ORTHANT_FN int load_row(int p) {
    const int n = root.n;
    double* const front = row_;
    double* const z = row_ + n;
    root.load(team_, p < root.m ? n + p : -1, front, n);
    if (p < root.m) {
      team_.each(k_, [&](int s) { factors_[s] = front[entered_[s]]; });
      const int count = find_nonzeros(factors_);
      team_.each(k_, [&](int t) {
        double sum = 0;
        for (int e = 0; e < count; e++)
          sum = fma(factors_[nonzero_[e]], inverse(t)[nonzero_[e]], sum);
        z[t] = sum;
      });
    } else {
      team_.each(k_, [&](int t) { z[t] = inverse(t)[p - root.m]; });
    }
    const int count = find_nonzeros(z);
    root.combine(
        team_, count, [&](int e) { return n + left_[nonzero_[e]]; },
        [&](int e) { return -z[nonzero_[e]]; }, front, n);
    return count;
  }

  ORTHANT_FN double apply(Move move) {
    const int v = move.entering, from = state[v], q = slot[v], p = slot[move.leaving];
    const double lower = root.lower[v], upper = root.upper[v];
    const double start = from == kLower ? lower : from == kUpper ? upper : 0;
    const bool rises = move.rest == kUpper, flip = v == move.leaving;
    const double step =
        flip ? (rises ? upper : lower) - start : (rises ? up_[p] : down_[p]) / column[p];
    const double gain = -cost[q] * step;
    hash ^= random_bits(0, 4 * v + from) ^ random_bits(0, 4 * move.leaving + move.rest);
    if (step != 0) {
      double *up = up_, *down = down_;
      const double* rates = column;
      team_.each(height(), [=](int i) {
        up[i] = fma(-step, rates[i], up[i]);
        down[i] = fma(-step, rates[i], down[i]);
      });
    }
    if (flip) {
      team_.single([&] { rest(move, q); });
    } else {
      exchange(move, p, q, start + step);
    }
    return gain;
  }

  ORTHANT_FN void exchange(Move move, int p, int q, double value) {
    const int m = root.m, n = root.n, k = k_;
    const double pivot = column[p], new_cost = cost[q] / pivot;
    const double *w = column + m, *z = row_ + n;
    const int count = load_row(p);
    add(-new_cost, row_, cost, width());
    for (int e = 0; e < count; e++) add(-z[nonzero_[e]] / pivot, w, inverse(nonzero_[e]), k);

    // A variable that joins C or R takes the place of one that quits it, or else a new place.
    const int s = p < m ? k : p - m, t = q < n ? k : q - n;
    const int new_p = q < n ? m + s : left_[t], new_q = p < m ? n + t : entered_[s];
    if (q < n) team_.each(k, [&](int u) { inverse(u)[s] = -z[u] / pivot; });
    if (p < m) team_.each(k, [&](int u) { inverse(t)[u] = w[u] / pivot; });
    team_.single([&] {
      if (q < n) entered_[s] = q, below_[q] = -kInfinity, above_[q] = kInfinity;
      if (p < m) left_[t] = p, up_[p] = kInfinity, down_[p] = -kInfinity;
      if (q < n && p < m) inverse(t)[s] = 1 / pivot;
      state[move.entering] = kBasic;
      slot[move.entering] = new_p;
      up_[new_p] = root.upper[move.entering] - value;
      down_[new_p] = root.lower[move.entering] - value;
      cost[new_q] = new_cost;
      rest(move, new_q);
    });
    if (q < n && p < m) k_++;
    if (q >= n && p >= m) shrink(s, t);
  }

  // Writes memory, so it runs inside `single`.
  ORTHANT_FN void rest(Move move, int q) {
    const int v = move.leaving;
    const bool fixed = root.lower[v] == root.upper[v];
    state[v] = move.rest;
    slot[v] = q;
    below_[q] = move.rest == kLower && !fixed ? -root.least_gain[v] : -kInfinity;
    above_[q] = move.rest == kUpper ? root.least_gain[v] : kInfinity;
  }

  // Fills place `s` of C and place `t` of R with their last members.
  ORTHANT_FN void shrink(int s, int t) {
    const int m = root.m, n = root.n, last = --k_;
    if (s != last) team_.each(last + 1, [&](int u) { inverse(u)[s] = inverse(u)[last]; });
    if (t != last) team_.each(last, [&](int u) { inverse(t)[u] = inverse(last)[u]; });
    team_.single([&] {
      if (s != last) {
        entered_[s] = entered_[last];
        up_[m + s] = up_[m + last];
        down_[m + s] = down_[m + last];
        slot[basic(m + s)] = m + s;
      }
      if (t != last) {
        left_[t] = left_[last];
        cost[n + t] = cost[n + last];
        below_[n + t] = below_[n + last];
        above_[n + t] = above_[n + last];
        slot[nonbasic(n + t)] = n + t;
      }
    });
  }
};

}  // namespace orthant
