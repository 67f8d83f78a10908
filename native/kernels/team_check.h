// Puts every operation of a team to work, so that a device can be compared with the CPU.
//
//   resident  ints: n; reals: n weights
//   common    ints: a random key, as a word
//   in        reals: n values
//   out       reals: dot product with the weights, least value, greatest value, a random draw
//                    below 2^30, and a sum over the noisy values
//             ints: argmin, argmax, the number of positive values, then their indices (room for n)
//   scratch   reals: 2 n
#pragma once

#include "team.h"

namespace orthant {

template <class Team>
ORTHANT_FN void team_check(Team& team, const Task& task) {
  const int n = task.resident.ints[0];
  const uint64_t key = word(task.common);
  const double* values = task.in.reals;
  double* mirror = task.scratch.reals;
  double* folded = mirror + n;
  double* out = task.out.reals;

  // Each step reads what other members wrote, or overwrites what they read.
  team.each(n, [&](int i) { mirror[n - 1 - i] = values[i]; });
  auto value = [&](int i) { return mirror[n - 1 - i]; };
  const double product =
      team.sum(n, [&](int i, double sum) { return fma(value(i), task.resident.reals[i], sum); });
  const double greatest = team.max(n, value);
  const Pick lowest = team.argmin(n, value);
  const Pick highest = team.argmax(n, value);
  const int positive = team.count(n, [&](int i) { return value(i) > 0; });
  team.select(
      n, [&](int i) { return value(i) > 0; }, task.out.ints + 3);
  if (team.stopped()) return;

  const double last = n > 0 ? mirror[0] : 0;
  const uint32_t noise_key = uint32_t(random_bits(key, 1));
  team.each(n, [&](int i) { mirror[i] = fma(last, noise(noise_key, i), values[i]); });
  team.fold(
      n, 3, [&](int i) { return mirror[i]; },
      [&](int i, int k, double sum) { return fma(values[i], sum, double(k)); },
      [&](int i, double sum) { folded[n - 1 - i] = sum; });
  const double total =
      team.sum(n, [&](int i, double sum) { return sum + sqrt(abs(folded[i])) / (i + 1); });
  team.single([&] {
    out[0] = product;
    out[1] = lowest.value;
    out[2] = greatest;
    out[3] = random_below(key, 0, 1 << 30);
    out[4] = total;
    task.out.ints[0] = lowest.index;
    task.out.ints[1] = highest.index;
    task.out.ints[2] = positive;
  });
}

}  // namespace orthant
