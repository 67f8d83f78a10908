// The rollout of Li, Guo, Han, Li and Li, "On the optimal pivot path of simplex method for linear
// programming based on reinforcement learning": one given pivot, and then uniformly random ones
// until the basis is optimal or repeats. The Java class RandomRollouts launches it.
//
//   common   ints: whether pivots may worsen the objective, the most pivots, the pivots to record,
//                  the number of bases before the root, and their hashes as words
//   in       ints: the first move, and a random key as a word
//   out      ints: whether it reached the optimum, its pivots, and the first of them as moves
//            reals: the objective's gain, and the same with pivot i weighted by i
//   scratch  the tableau's; ints: a row's slots, and a word for each basis, up to room^2 / 4
#pragma once

#include "tableau.h"

namespace orthant {

// Returns a uniformly random slot that passes a test, or -1. While many pass, a few blind draws
// find one sooner than a list of all does.
template <class Team, class Test>
ORTHANT_FN int random_slot(Team& team, int width, Test test, uint64_t key, int32_t* list) {
  constexpr int kBlindDraws = 12;
  for (int draw = 0; draw < kBlindDraws; draw++) {
    const int q = random_below(key, draw, width);
    if (test(q)) return q;
  }
  const int count = team.select(width, test, list);
  return count == 0 ? -1 : list[random_below(key, kBlindDraws, count)];
}

template <class Team>
ORTHANT_FN void random_rollout(Team& team, const Task& task) {
  const bool may_worsen = task.common[0] != 0;
  const int max_pivots = task.common[1];
  const int recorded = task.common[2];
  const int earlier = task.common[3];
  const uint64_t key = word(task.in.ints + kMoveInts);
  Cursor<double> reals{task.scratch.reals};
  Cursor<int32_t> ints{task.scratch.ints};
  Tableau<Team> tableau(team, task.resident, reals, ints);
  int32_t* candidates = ints.take(tableau.root.n + tableau.root.max_exchanges);
  int32_t* seen = ints.next;
  const int64_t most_bases = int64_t(team.room()) * team.room() / 4;
  if (earlier >= most_bases) return team.outgrow();
  team.each(2 * earlier, [&](int i) { seen[i] = task.common[4 + i]; });

  auto improves = [&](int q) { return tableau.improves(q); };
  auto matters = [&](int q) { return tableau.matters(q); };
  Move move = read_move(task.in.ints, 0);
  int q = tableau.slot[move.entering];
  int pivots = 0, bases = earlier;
  double gain = 0, weighted_gain = 0;
  for (int draw = 0; draw < max_pivots && !tableau.full() && !team.stopped(); draw++) {
    if (draw > 0) {
      const uint64_t stream = random_bits(key, 2 * draw);
      q = random_slot(team, tableau.width(), improves, stream, candidates);
      if (q < 0) break;
      if (may_worsen) q = random_slot(team, tableau.width(), matters, ~stream, candidates);
    }
    tableau.load_column(q);
    if (draw > 0) {
      const Exits exits = tableau.exits(q);
      if (exits.count() == 0) continue;
      move = tableau.exit(q, exits, random_below(key, 2 * draw + 1, exits.count()));
    }
    const uint64_t before = tableau.hash;
    const double gained = tableau.pivot(move);
    team.single([&] {
      seen[2 * bases] = int32_t(before);
      seen[2 * bases + 1] = int32_t(before >> 32);
      if (pivots < recorded) write_move(task.out.ints + 2, pivots, move);
    });
    pivots++;
    gain += gained;
    weighted_gain = fma(pivots, gained, weighted_gain);
    // An objective that only improves cannot return to a basis from before its last gain.
    bases = !may_worsen && gained > tableau.root.pivot ? 0 : bases + 1;
    if (bases == most_bases) team.outgrow();
    if (team.count(bases, [&](int b) { return word(seen + 2 * b) == tableau.hash; }) > 0) break;
  }
  team.single([&] {
    task.out.ints[0] = q < 0;
    task.out.ints[1] = pivots;
    task.out.reals[0] = gain;
    task.out.reals[1] = weighted_gain;
  });
}

}  // namespace orthant
