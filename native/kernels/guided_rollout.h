// A rollout that tries to reach a known optimal basis, the goal, in few pivots. It is guided by a
// plan, which is a known path to the goal with one edit.
//
// It first repeats the plan's prefix, the part before the edit. Then it improvises a given number
// of pivots, which means that it chooses them by a random mix of the scores in Weights. From there
// on it takes the first planned pivot that is legal, and improvises where none is. Most pivots of a
// sparse LP commute, so most of a plan stays usable after an edit. The rollout gives up once the
// lower bound shows that it cannot end within its limit. The Java class GuidedRollouts launches it.
//
//   common   ints: how many required variables must enter and must leave at the root; then for
//                  each variable the state that every optimal basis gives it, or -1
//   in       ints: the fields of Orders; the goal's state of each variable; the plan's moves
//            reals: the fields of Weights
//   out      ints: whether it reached the optimum, its pivots, its columns, and its moves
//   scratch  the tableau's, and the arrays of GuidedRollout
#pragma once

#include "tableau.h"

namespace orthant {

struct Orders {
  uint64_t key;
  int limit;        // The most pivots.
  int plan_length;  // In moves.
  int prefix;       // The moves that are legal as they stand.
  int improvised;   // The pivots after the prefix that ignore the plan.
  int breadth;      // The most columns that an improvised pivot is chosen from.

  static constexpr int kInts = 7;

  static ORTHANT_FN Orders read(const int32_t* in) {
    return {word(in), in[2], in[3], in[4], in[5], in[6]};
  }
};

// What an improvised pivot scores for.
struct Weights {
  double entering;  // The goal has the entering variable in another state.
  double leaving;   // The goal has the leaving variable where it comes to rest.
  double slope;     // The steepest edge.
  double gain;      // The greatest improvement.
  double cost;      // The greatest reduced cost; this only decides which columns are looked at.
  double noise;

  static ORTHANT_FN Weights read(const double* in) {
    return {in[0], in[1], in[2], in[3], in[4], in[5]};
  }
};

template <class Team>
class GuidedRollout {
 public:
  ORTHANT_FN GuidedRollout(Team& team, const Task& task, Cursor<double> reals, Cursor<int32_t> ints)
      : team_(team),
        out_(task.out.ints),
        tableau_(team, task.resident, reals, ints),
        orders_(Orders::read(task.in.ints)),
        weights_(Weights::read(task.in.reals)),
        goal_(task.in.ints + Orders::kInts),
        plan_(goal_ + tableau_.root.size),
        required_(task.common + 2),
        must_enter_(task.common[0]),
        must_leave_(task.common[1]) {
    const int width = tableau_.root.n + tableau_.root.max_exchanges;
    priority_ = reals.take(width);
    merit_ = reals.take(orders_.breadth);
    slope_ = reals.take(orders_.breadth);
    gain_ = reals.take(orders_.breadth);
    candidates_ = ints.take(width);
    options_ = ints.take(orders_.breadth * kMoveInts);
    ready_ = ints.take(orders_.plan_length);
    waiting_ = ints.take(orders_.plan_length);
    team_.each(orders_.plan_length, [&](int e) {
      waiting_[e] = e < orders_.prefix ? -1 : read_move(plan_, e).entering;
    });
  }

  ORTHANT_FN void run() {
    int pivots = 0;
    bool optimal = false;
    while (pivots + max(must_enter_, must_leave_) <= orders_.limit && !team_.stopped()) {
      Move move = none();
      if (pivots < orders_.prefix) {
        move = read_move(plan_, pivots);
      } else {
        if (pivots >= orders_.prefix + orders_.improvised) move = follow();
        if (move.entering < 0) {
          const int count = tableau_.list_improving(candidates_);
          optimal = count == 0;
          move = improvise(count);
        }
      }
      if (move.entering < 0 || pivots == orders_.limit || tableau_.full()) break;
      make(move, pivots++);
    }
    team_.single([&] {
      out_[0] = optimal;
      out_[1] = pivots;
      out_[2] = columns_;
    });
  }

 private:
  // The planned pivots that are tried before one is improvised.
  static constexpr int kLookahead = 8;

  Team& team_;
  int32_t* const out_;
  Tableau<Team> tableau_;
  const Orders orders_;
  const Weights weights_;
  const int32_t *goal_, *plan_, *required_;
  int must_enter_, must_leave_;
  double *priority_, *merit_, *slope_, *gain_;
  int32_t *candidates_, *options_, *ready_;
  int32_t* waiting_;  // The entering variable of each planned move, or -1 once it has entered.
  int loaded_ = -1;   // The variable whose column the tableau holds.
  int columns_ = 0;
  int draws_ = 0;

  static ORTHANT_FN Move none() { return {-1, -1, -1}; }

  ORTHANT_FN uint32_t draw() { return uint32_t(random_bits(orders_.key, draws_++)); }

  ORTHANT_FN bool should_enter(int v) const { return goal_[v] != tableau_.state[v]; }
  ORTHANT_FN bool should_leave(Move move) const { return goal_[move.leaving] == move.rest; }

  ORTHANT_FN void load(int v) {
    if (loaded_ == v) return;
    tableau_.load_column(tableau_.slot[v]);
    loaded_ = v;
    columns_++;
  }

  // Returns a move of an improving variable. Of the ties `planned` leaves, or else one that should.
  ORTHANT_FN Move best_exit(int v, int planned, double& step) {
    load(v);
    const int q = tableau_.slot[v];
    const Exits exits = tableau_.exits(q);
    step = exits.step;
    if (exits.count() <= 1) return exits.count() == 0 ? none() : tableau_.exit(q, exits, 0);
    const uint32_t key = draw();
    const Pick best = team_.argmax(exits.count(), [&](int e) {
      const Move move = tableau_.exit(q, exits, e);
      const double size = e < exits.rows ? abs(tableau_.column[tableau_.tied[e]]) : 1;
      return (move.leaving == planned ? 4 : 0) + (should_leave(move) ? 2 : 0) +
             noise(key, e) * min(size, 1.0);
    });
    return best.index < 0 ? none() : tableau_.exit(q, exits, best.index);
  }

  // Returns the first planned move that is legal, or that has become a step straight to the goal.
  ORTHANT_FN Move follow() {
    const int count = team_.select(
        orders_.plan_length,
        [&](int e) {
          const int v = waiting_[e];
          return v >= 0 && tableau_.state[v] != kBasic && tableau_.improves(tableau_.slot[v]);
        },
        ready_);
    for (int r = 0; r < count && r < kLookahead; r++) {
      const Move planned = read_move(plan_, ready_[r]);
      double step;
      const Move move = best_exit(planned.entering, planned.leaving, step);
      if (move.entering < 0) continue;
      if (move.leaving == planned.leaving || (should_enter(move.entering) && should_leave(move))) {
        return move;
      }
    }
    return none();
  }

  // Looks at the columns of the most promising candidates, and returns the move that scores best.
  ORTHANT_FN Move improvise(int count) {
    auto rate = [&](int c) { return abs(tableau_.cost[candidates_[c]]); };
    const double per_rate = weights_.cost / team_.max(count, rate);
    const uint32_t key = draw();
    team_.each(count, [&](int c) {
      const bool wanted = should_enter(tableau_.nonbasic(candidates_[c]));
      priority_[c] =
          (wanted ? weights_.entering : 0) + weights_.noise * noise(key, c) + per_rate * rate(c);
    });
    int options = 0;
    while (options < orders_.breadth) {
      const Pick next = team_.argmax(count, [&](int c) { return priority_[c]; });
      if (next.index < 0) break;
      team_.single([&] { priority_[next.index] = -kInfinity; });
      double step;
      const Move move = best_exit(tableau_.nonbasic(candidates_[next.index]), -1, step);
      if (move.entering < 0) continue;
      const double own_rate = rate(next.index);
      const double norm = sqrt(1 + dot(team_, tableau_.height(), tableau_.column, tableau_.column));
      team_.single([&] {
        write_move(options_, options, move);
        merit_[options] =
            next.value - per_rate * own_rate + (should_leave(move) ? weights_.leaving : 0);
        slope_[options] = own_rate / norm;
        gain_[options] = own_rate * step;
      });
      options++;
    }
    return best_option(options);
  }

  ORTHANT_FN Move best_option(int options) {
    const double steepest = team_.max(options, [&](int o) { return slope_[o]; });
    const double greatest = tableau_.root.tie + team_.max(options, [&](int o) { return gain_[o]; });
    const Pick best = team_.argmax(options, [&](int o) {
      return merit_[o] + weights_.slope * slope_[o] / steepest +
             weights_.gain * gain_[o] / greatest;
    });
    return best.index < 0 ? none() : read_move(options_, best.index);
  }

  ORTHANT_FN void make(Move move, int index) {
    load(move.entering);
    tally(move.entering, tableau_.state[move.entering], kBasic);
    tally(move.leaving, kBasic, move.rest);
    tableau_.pivot(move);
    loaded_ = -1;
    const int planned = team_.select(
        index < orders_.prefix ? 0 : orders_.plan_length,
        [&](int e) { return waiting_[e] == move.entering; }, ready_);
    team_.single([&] {
      write_move(out_ + 3, index, move);
      if (planned > 0) waiting_[ready_[0]] = -1;
    });
  }

  // Keeps the counts of required variables that must still enter and leave.
  ORTHANT_FN void tally(int v, int from, int to) {
    const int state = required_[v];
    if (state < 0) return;
    must_enter_ += (to != state && to != kBasic) - (from != state && from != kBasic);
    if (state != kBasic) must_leave_ += (to != state) - (from != state);
  }
};

template <class Team>
ORTHANT_FN void guided_rollout(Team& team, const Task& task) {
  GuidedRollout<Team>(team, task, {task.scratch.reals}, {task.scratch.ints}).run();
}

}  // namespace orthant
