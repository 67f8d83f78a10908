// A path from the start to an optimal basis, its goal, as a guided rollout keeps it in scratch. For
// each of its bases it knows the hash, and the distance: how many variables must still enter, or
// change their bound, to make that basis the goal.
#pragma once

#include "root_tableau.h"

namespace orthant {

// A move, and the state from which its entering variable came. That is enough to take it back.
struct Step {
  Move move;
  int32_t from;

  static constexpr int kInts = kMoveInts + 1;

  static ORTHANT_FN Step read(const int32_t* steps, int index) {
    const int32_t* at = steps + index * kInts;
    return {{at[0], at[1], at[2]}, at[3]};
  }

  ORTHANT_FN void write(int32_t* steps, int index) const {
    write_move(steps + index * kInts, 0, move);
    steps[index * kInts + kMoveInts] = from;
  }

  ORTHANT_FN Move reverse() const { return {move.leaving, move.entering, from}; }
};

template <class Team>
class KnownPath {
 public:
  int length;
  int32_t* goal;       // The state of each variable.
  int32_t* distances;  // Of each basis.

  // Takes room for `longest` pivots from the scratch; GuidedRollouts.java counts it.
  ORTHANT_FN KnownPath(Team& team, const int32_t* start, int size, const int32_t* moves, int count,
                       int longest, Cursor<int32_t>& ints)
      : length(count), team_(team), start_(start), size_(size) {
    goal = ints.take(size);
    distances = ints.take(longest + 1);
    hashes_ = ints.take(2 * (longest + 1));
    steps_ = ints.take(Step::kInts * longest);
    team_.each(count, [&](int t) { write_move(steps_ + t * Step::kInts, 0, read_move(moves, t)); });
  }

  ORTHANT_FN Step step(int t) const { return Step::read(steps_, t); }

  // Whether pivot `t` brings the path no nearer to its goal.
  ORTHANT_FN bool is_detour(int t) const { return distances[t + 1] >= distances[t]; }

  // What a step adds to the distance.
  ORTHANT_FN int change(Step step) const {
    return (step.move.rest != goal[step.move.leaving]) - (step.from != goal[step.move.entering]);
  }

  // Writes the states of basis `t`.
  ORTHANT_FN void states_at(int t, int32_t* states) const {
    team_.each(size_, [&](int v) { states[v] = start_[v]; });
    team_.single([&] {
      for (int e = 0; e < t; e++) {
        const Move move = step(e).move;
        states[move.entering] = kBasic;
        states[move.leaving] = move.rest;
      }
    });
  }

  // Computes the goal, the hashes and the distances from the moves and the hash of basis `known`.
  ORTHANT_FN void survey(int known, uint64_t hash) {
    team_.each(size_, [&](int v) { goal[v] = start_[v]; });
    team_.single([&] {
      uint64_t relative = 0;
      for (int t = 0; t < length; t++) {
        const Move move = step(t).move;
        const int from = goal[move.entering];
        Step{move, from}.write(steps_, t);
        write_hash(t, relative);
        relative ^=
            random_bits(0, 4 * move.entering + from) ^ random_bits(0, 4 * move.leaving + move.rest);
        goal[move.entering] = kBasic;
        goal[move.leaving] = move.rest;
      }
      write_hash(length, relative);
      distances[length] = 0;
      for (int t = length - 1; t >= 0; t--) distances[t] = distances[t + 1] - change(step(t));
    });
    start_hash_ = hash ^ word(hashes_ + 2 * known);
  }

  // Returns the place of a basis on the path, or -1.
  ORTHANT_FN int find(uint64_t hash, int32_t* list) const {
    const uint64_t wanted = hash ^ start_hash_;
    const int32_t* hashes = hashes_;
    const int32_t low = int32_t(wanted), high = int32_t(wanted >> 32);
    auto same = [=](int t) { return (hashes[2 * t] == low) & (hashes[2 * t + 1] == high); };
    if (team_.count(length + 1, same) == 0) return -1;
    return list[team_.select(length + 1, same, list) - 1];
  }

  // Puts `count` steps in place of the pivots from `first` to `end`. `steps` has room for the rest.
  ORTHANT_FN void splice(int first, int end, int32_t* steps, int count) {
    team_.each(length - end, [&](int e) { step(end + e).write(steps, count + e); });
    length += first + count - end;
    team_.each(length - first, [&](int e) { Step::read(steps, e).write(steps_, first + e); });
  }

 private:
  Team& team_;
  const int32_t* const start_;
  const int size_;
  int32_t *steps_, *hashes_;  // Each hash is a word, and lacks that of the start.
  uint64_t start_hash_ = 0;

  ORTHANT_FN void write_hash(int t, uint64_t hash) {
    hashes_[2 * t] = int32_t(hash);
    hashes_[2 * t + 1] = int32_t(hash >> 32);
  }
};

}  // namespace orthant
