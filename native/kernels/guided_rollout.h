// A rollout that is guided by a known path to the optimum. It walks along that path and makes
// trials: at a basis, the fork, it leaves the path by one edit, and then tries to get back.
//
// A trial takes the first pivot of the path that is legal, and improvises where none is, which
// means that it chooses by a random mix of the scores in Weights. Most pivots of a sparse LP
// commute, so most of the path stays usable after an edit. The trial succeeds when it meets the
// path again or any optimal basis. It is given up once it falls too far behind. Then the rollout
// takes the trial's pivots back, and if they were no more than those of the path, puts them in
// their place.
//
// A rollout that is given candidates stays at its first fork, and makes one trial that begins with
// each. The Java class GuidedRollouts launches both kinds.
//
//   common   ints: the path's length, and the most pivots of any path; three states for each
//                  variable: at the start, in every optimal basis or else -1, and in the basis
//                  that kAim is for; the path's moves
//   in       ints: the fields of Orders; the candidates, as moves
//            reals: the fields of Weights
//   out      ints: whether the path changed, its length, the pivots and columns computed; for each
//                  candidate the pivots from the fork to the optimum, or 0; the moves if changed
//   scratch  the tableau's, the known path's, and the arrays of GuidedRollout
#pragma once

#include "known_path.h"
#include "tableau.h"

// On a CPU the large steps are calls, since a copy at each use takes minutes to compile. They
// belong to a template of the team, which each instruction set has for itself.
#ifdef __CUDACC__
#define ORTHANT_STEP ORTHANT_FN
#else
#define ORTHANT_STEP __attribute__((noinline))
#endif

namespace orthant {

// How a trial leaves the path. The Java enum of this name explains each.
enum Edit : int32_t { kRestart, kDeviate, kDrop, kPostpone, kAdvance, kAim };

struct Orders {
  uint64_t key;
  int fork;        // The first one.
  int columns;     // The work after which no trial begins.
  int limit;       // The most pivots to which a trial may lengthen the path.
  int edit;        // Of every trial.
  int lag;         // How much further from the goal than the path a trial may be.
  int breadth;     // The most columns that an improvised pivot is chosen from.
  int stride;      // The most pivots between two forks.
  int candidates;  // How many there are.

  static constexpr int kInts = 10;
  static constexpr int kMostCandidates = 8;

  static ORTHANT_FN Orders read(const int32_t* in) {
    return {word(in), in[2], in[3], in[4], in[5], in[6], in[7], in[8], in[9]};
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
  double pull;      // The edge moves the variables that must leave towards their bounds.
  double barrier;   // It moves those that should stay basic away from theirs, the nearest most.
  double softness;  // The share of their mean room that is added to the room of each.
  double loyalty;   // What the goal counts for a variable that other optimal bases place otherwise.

  static ORTHANT_FN Weights read(const double* in) {
    return {in[0], in[1], in[2], in[3], in[4], in[5], in[6], in[7], in[8], in[9]};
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
        given_(task.in.ints + Orders::kInts),
        longest_(task.common[1]),
        required_(task.common + 2 + tableau_.root.size),
        path_(team, task.common + 2, tableau_.root.size, required_ + 2 * tableau_.root.size,
              task.common[0], longest_, ints) {
    const int width = tableau_.root.n + tableau_.root.max_exchanges;
    priority_ = reals.take(width);
    pull_ = reals.take(tableau_.root.m + tableau_.root.max_exchanges);
    barrier_ = reals.take(tableau_.root.m + tableau_.root.max_exchanges);
    scores_ = reals.take(kScores * orders_.breadth);
    candidates_ = ints.take(width);
    options_ = ints.take(orders_.breadth * kMoveInts);
    fork_states_ = ints.take(tableau_.root.size);
    trial_ = ints.take(Step::kInts * longest_);
    ready_ = ints.take(longest_ + 1);
    waiting_ = ints.take(longest_);
  }

  ORTHANT_FN void run() {
    int fork = orders_.fork;
    bool changed = false, placed = false;
    for (int trial = 0; has_more(trial); trial++) {
      if (!placed) jump_to(fork);
      if (team_.stopped()) break;
      if (trial == 0) path_.survey(fork, tableau_.hash);
      if (orders_.edit == kAim) aim();
      const uint64_t hash = tableau_.hash;
      const Ending ending = roll(fork, plan(fork, trial));
      const int length = fork + ending.pivots + path_.length - ending.joined;
      if (orders_.candidates > 0 && ending.joined >= 0) {
        team_.single([&] { out_[kOutHeader + trial] = length - fork; });
      }
      const bool accepted = ending.astray && ending.joined > fork && accepts(length);
      if (accepted) {
        path_.splice(fork, ending.joined, trial_, ending.pivots);
        path_.survey(fork, hash);
        changed = true;
      }
      const int next = orders_.candidates > 0 ? fork : next_fork(fork);
      placed = has_more(trial + 1) && walk(fork, ending.pivots, accepted || !ending.astray, next);
      columns_++;
      fork = next;
    }
    int32_t* moves = out_ + kOutHeader + Orders::kMostCandidates;
    team_.each(changed ? path_.length : 0,
               [&](int t) { write_move(moves, t, path_.step(t).move); });
    team_.single([&] {
      out_[0] = changed;
      out_[1] = path_.length;
      out_[2] = pivots_;
      out_[3] = columns_;
    });
  }

 private:
  static constexpr int kOutHeader = 4;
  // The planned pivots that are tried before one is improvised.
  static constexpr int kLookahead = 8;
  // The most pivots that kDeviate improvises, and by which kPostpone and kAdvance shift one.
  static constexpr int kDeviation = 4;
  static constexpr int kShift = 32;
  // One in this many trials may lengthen the path by a pivot, to leave a local minimum.
  static constexpr int kUphill = 10;

  // The scores of each option. All but the first count relative to the largest among the options.
  enum Score { kMerit, kSlope, kGain, kPull, kBarrier, kScores };

  // What one trial does otherwise than the path.
  struct Plan {
    Move first;      // A move that is known to be legal.
    int improvised;  // The pivots that ignore the path.
    int barred;      // A variable that may not enter in the first `delay` pivots.
    int delay;
    int dropped;   // A pivot of the path that is left out.
    int favoured;  // One that is taken as soon as it is legal.
  };

  struct Ending {
    int pivots;
    int joined;   // The basis of the path that it met, the last one for any optimum, or -1.
    bool astray;  // Whether it left the path at all.
  };

  Team& team_;
  int32_t* const out_;
  Tableau<Team> tableau_;
  const Orders orders_;
  const Weights weights_;
  const int32_t* const given_;
  const int longest_;
  const int32_t* const required_;
  KnownPath<Team> path_;
  int must_enter_ = 0, must_leave_ = 0;  // Of the required variables.
  double *pull_, *barrier_;              // The gradients of those two scores, by slot of a column.
  double *priority_, *scores_;
  int32_t *candidates_, *options_, *fork_states_, *trial_, *ready_;
  int32_t* waiting_;  // The entering variable of each pivot after the fork, or -1 once it entered.
  int loaded_ = -1;   // The variable whose column the tableau holds.
  int pivots_ = 0, columns_ = 0, draws_ = 0;

  static ORTHANT_FN Move none() { return {-1, -1, -1}; }
  ORTHANT_FN uint32_t draw() { return uint32_t(random_bits(orders_.key, draws_++)); }
  ORTHANT_FN int draw_below(int n) { return random_below(orders_.key, draws_++, n); }
  ORTHANT_FN bool should_enter(int v) const { return path_.goal[v] != tableau_.state[v]; }
  ORTHANT_FN bool should_leave(Move move) const { return path_.goal[move.leaving] == move.rest; }

  ORTHANT_FN double firmness(int v) const {
    return required_[v] >= 0 ? 1 : min(1.0, weights_.loyalty);
  }

  ORTHANT_FN bool has_more(int trial) {
    if (team_.stopped()) return false;
    return orders_.candidates > 0 ? trial < orders_.candidates : columns_ < orders_.columns;
  }

  ORTHANT_FN bool accepts(int length) {
    if (length < path_.length || orders_.candidates > 0) return length < path_.length;
    return length == path_.length ||
           (length == path_.length + 1 && length <= orders_.limit && draw_below(kUphill) == 0);
  }

  ORTHANT_FN Plan plan(int fork, int trial) {
    Plan plan{none(), 0, -1, 0, -1, -1};
    const int own = path_.step(fork).move.entering;
    if (orders_.candidates > 0) {
      plan.first = read_move(given_, trial);
    } else if (orders_.edit == kRestart || orders_.edit == kAim) {
      plan.improvised = longest_;
    } else if (orders_.edit == kDeviate) {
      plan.improvised = 1 + draw_below(kDeviation);
    } else if (orders_.edit == kDrop) {
      plan.barred = own, plan.delay = 1, plan.dropped = 0;
    } else if (orders_.edit == kPostpone) {
      plan.barred = own, plan.delay = 1 + draw_below(1 + draw_below(kShift));
    } else {
      plan.favoured = draw_below(min(kShift, path_.length - fork));
    }
    return plan;
  }

  // Goes a few pivots on, or for an edit that is meant for a detour, to one of those.
  ORTHANT_FN int next_fork(int fork) {
    int next = fork + 1 + draw_below(orders_.stride);
    if (orders_.edit == kDrop || (orders_.edit == kPostpone && draw_below(2) == 0)) {
      for (next = fork + 1; next < path_.length && !path_.is_detour(next);) next++;
    }
    return next < path_.length ? next : draw_below(path_.length);
  }

  ORTHANT_FN void aim() {
    const int size = tableau_.root.size;
    const int32_t* goal = required_ + size;
    team_.each(size, [&](int v) { path_.goal[v] = goal[v]; });
  }

  ORTHANT_STEP void jump_to(int fork) {
    path_.states_at(fork, fork_states_);
    tableau_.move_to(fork_states_);
    loaded_ = -1;
    pivots_ += tableau_.exchanges();
    columns_ += tableau_.exchanges() + 1;
    const int32_t *required = required_, *state = tableau_.state;
    must_enter_ = team_.count(tableau_.root.size, [=](int v) {
      return (required[v] >= 0) & (state[v] != required[v]) & (state[v] != kBasic);
    });
    must_leave_ = team_.count(tableau_.root.size, [=](int v) {
      return (required[v] > kBasic) & (state[v] != required[v]);
    });
  }

  // Moves from the end of a trial to basis `next` of the path, unless a jump would be quicker.
  ORTHANT_FN bool walk(int fork, int pivots, bool on_path, int next) {
    const int back = on_path ? max(0, fork + pivots - next) : pivots;
    const int from = fork + pivots - back;
    if (next < fork || back + next - from > tableau_.exchanges() / 2 + 2) return false;
    for (int e = 0; e < back + next - from; e++) {
      const Step step = e < back ? Step::read(trial_, pivots - 1 - e) : path_.step(from + e - back);
      if ((e < back && step.from == kZero) || tableau_.full()) return false;
      make(e < back ? step.reverse() : step.move);
    }
    return true;
  }

  ORTHANT_STEP Ending roll(int fork, const Plan& plan) {
    const int planned = path_.length - fork;
    const int limit = orders_.candidates > 0 ? longest_ : min(longest_, path_.length + 1);
    team_.each(planned, [&](int e) {
      waiting_[e] = e == plan.dropped ? -1 : path_.step(fork + e).move.entering;
    });
    int distance = path_.distances[fork];
    bool astray = false;
    for (int pivots = 0;; pivots++) {
      const int t = fork + pivots;
      if (astray) {
        const int joined = path_.find(tableau_.hash, ready_);
        if (joined >= 0) return {pivots, joined, true};
      } else if (pivots > 0 && (pivots >= plan.improvised || t == path_.length)) {
        return {pivots, t, false};
      }
      if (t + max(must_enter_, must_leave_) > limit || team_.stopped() ||
          distance > path_.distances[min(t, path_.length)] + orders_.lag) {
        return {pivots, -1, astray};
      }
      const int barred = pivots < plan.delay ? plan.barred : -1;
      Move move = pivots == 0 ? plan.first : none();
      if (move.entering < 0 && pivots >= plan.improvised) {
        move = follow(fork, planned, barred, plan.favoured);
      }
      if (move.entering < 0) {
        const int count = tableau_.list_improving(candidates_);
        if (count == 0) return {pivots, path_.length, astray};
        move = improvise(count, barred);
      }
      if (move.entering < 0 || t == limit || tableau_.full()) return {pivots, -1, astray};
      const Step step{move, tableau_.state[move.entering]};
      if (!astray) {
        const Move own = path_.step(t).move;
        astray = move.entering != own.entering || move.leaving != own.leaving;
      }
      distance += path_.change(step);
      make(move);
      const int32_t* waiting = waiting_;
      const int found = team_.select(
          planned, [=](int e) { return waiting[e] == move.entering; }, ready_);
      team_.single([&] {
        step.write(trial_, pivots);
        if (found > 0) waiting_[ready_[0]] = -1;
      });
    }
  }

  ORTHANT_STEP void load(int v) {
    if (loaded_ == v) return;
    tableau_.load_column(tableau_.slot[v]);
    loaded_ = v;
    columns_++;
  }

  // Returns a move of an improving variable. Of the ties `planned` leaves, or else one that should.
  ORTHANT_STEP Move best_exit(int v, int planned, double& step) {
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
  ORTHANT_STEP Move follow(int fork, int planned, int barred, int favoured) {
    auto is_ready = [&](int e) {
      const int v = waiting_[e];
      return v >= 0 && v != barred && tableau_.state[v] != kBasic &&
             tableau_.improves(tableau_.slot[v]);
    };
    const int count = team_.select(planned, is_ready, ready_);
    for (int r = favoured >= 0 && is_ready(favoured) ? -1 : 0; r < min(count, kLookahead); r++) {
      const Move own = path_.step(fork + (r < 0 ? favoured : ready_[r])).move;
      double step;
      const Move move = best_exit(own.entering, own.leaving, step);
      if (move.entering < 0) continue;
      if (move.leaving == own.leaving || (should_enter(move.entering) && should_leave(move))) {
        return move;
      }
    }
    return none();
  }

  // Looks at the columns of the most promising candidates, and returns the move that scores best.
  ORTHANT_STEP Move improvise(int count, int barred) {
    auto rate = [&](int c) { return abs(tableau_.cost[candidates_[c]]); };
    const double per_rate = weights_.cost / team_.max(count, rate);
    const uint32_t key = draw();
    team_.each(count, [&](int c) {
      const int v = tableau_.nonbasic(candidates_[c]);
      const double wanted = should_enter(v) ? weights_.entering * firmness(v) : 0;
      priority_[c] =
          v == barred ? -kInfinity : wanted + weights_.noise * noise(key, c) + per_rate * rate(c);
    });
    weigh_basic_variables();
    int options = 0;
    while (options < orders_.breadth) {
      const Pick next = team_.argmax(count, [&](int c) { return priority_[c]; });
      if (next.index < 0) break;
      team_.single([&] { priority_[next.index] = -kInfinity; });
      double step;
      const Move move = best_exit(tableau_.nonbasic(candidates_[next.index]), -1, step);
      if (move.entering < 0) continue;
      const double own_rate = rate(next.index);
      const int height = tableau_.height();
      const double* column = tableau_.column;
      const double norm = sqrt(1 + dot(team_, height, column, column));
      const double sign = tableau_.direction(candidates_[next.index]);
      const double pull = sign * dot(team_, height, column, pull_) - !should_enter(move.entering);
      const double barrier = sign * dot(team_, height, column, barrier_);
      team_.single([&] {
        write_move(options_, options, move);
        score(kMerit)[options] =
            next.value - per_rate * own_rate +
            weights_.leaving *
                (should_leave(move) ? 1 + firmness(move.leaving) : 1 - firmness(move.leaving)) / 2;
        score(kSlope)[options] = own_rate / norm;
        score(kGain)[options] = own_rate * step;
        score(kPull)[options] = pull / norm;
        score(kBarrier)[options] = barrier / norm;
      });
      options++;
    }
    return best_option(options);
  }

  // A path makes a detour when a variable that should stay basic reaches a bound. So an edge scores
  // by the slope of the sum of the logarithms of those variables' distances from their bounds.
  ORTHANT_FN void weigh_basic_variables() {
    const int height = tableau_.height();
    team_.each(height, [&](int p) {
      const int v = tableau_.basic(p), goal = path_.goal[v];
      const double room = max(0.0, min(tableau_.rise(p), tableau_.fall(p)));
      const bool leaves = goal != kBasic && tableau_.state[v] == kBasic;
      pull_[p] = !leaves ? 0 : goal == kUpper ? firmness(v) : -firmness(v);
      barrier_[p] = goal == kBasic && room < kInfinity ? room : 0;
    });
    const double total = team_.sum(height, [&](int p, double sum) { return sum + barrier_[p]; });
    const int clear = team_.count(height, [&](int p) { return barrier_[p] > tableau_.root.pivot; });
    const double soft = weights_.softness * (clear > 0 ? total / clear : 1);
    team_.each(height, [&](int p) {
      const double slope =
          1 / (soft + max(0.0, tableau_.fall(p))) - 1 / (soft + max(0.0, tableau_.rise(p)));
      const int v = tableau_.basic(p);
      barrier_[p] = path_.goal[v] == kBasic ? slope * firmness(v) : 0;
    });
  }

  ORTHANT_FN double* score(Score kind) const { return scores_ + kind * orders_.breadth; }

  ORTHANT_FN Move best_option(int options) {
    auto add = [&](Score kind, double weight) {
      const double* own = score(kind);
      double* merit = score(kMerit);
      const double largest = team_.max(options, [=](int o) { return abs(own[o]); });
      const double factor = weight / (tableau_.root.tie + largest);
      team_.each(options, [=](int o) { merit[o] = fma(factor, own[o], merit[o]); });
    };
    add(kSlope, weights_.slope);
    add(kGain, weights_.gain);
    add(kPull, weights_.pull);
    add(kBarrier, weights_.barrier);
    const Pick best = team_.argmax(options, [&](int o) { return score(kMerit)[o]; });
    return best.index < 0 ? none() : read_move(options_, best.index);
  }

  ORTHANT_STEP void make(Move move) {
    load(move.entering);
    tally(move.entering, tableau_.state[move.entering], kBasic);
    tally(move.leaving, kBasic, move.rest);
    tableau_.pivot(move);
    loaded_ = -1;
    pivots_++;
    columns_++;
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
