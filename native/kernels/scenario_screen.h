// Screens a tile of scenarios against stored cuts and regions. A region is the set of scenarios on
// which one basis stays feasible, so a scenario inside it needs no LP: what stochastic programming
// calls bunching.
//
// Each row of a region is first evaluated over the bounding box of the tile's points. If the whole
// box keeps the row, or the whole box breaks it, no point needs a test of its own. Rounding is
// monotone and both tests add in the same order, so the box and the points never disagree.
//
//   resident  ints: width, cuts, regions; regions + 1 starts of rows
//             reals: each cut's constant and `width` slopes; then for each region its lower bounds,
//                    its upper bounds, and its matrix column by column
//   common    ints: the points that a tile has room for
//   in        reals: `width` coordinates a point
//             ints: the points in this tile
//   out       reals: each point's highest cut value
//             ints: each point's highest cut; each point's first region; -1 for none
//   scratch   reals: width (room + 2) + 2 tallest region; ints: room + tallest region
#pragma once

#include "team.h"

namespace orthant {

struct Tile {
  int width;
  int count;
  double* coordinates;  // Coordinate k of point p is at k * count + p.
  double* least;        // The bounding box.
  double* greatest;
};

struct Region {
  int rows;
  const double* lower;
  const double* upper;
  const double* matrix;
};

template <class Team>
ORTHANT_FN void load_tile(Team& team, const Tile& tile, const double* points) {
  team.each(tile.count, [&](int p) {
    for (int k = 0; k < tile.width; k++) {
      tile.coordinates[k * tile.count + p] = points[p * tile.width + k];
    }
  });
  team.each(tile.width, [&](int k) {
    double least = kInfinity;
    double greatest = -kInfinity;
    for (int p = 0; p < tile.count; p++) {
      least = min(least, points[p * tile.width + k]);
      greatest = max(greatest, points[p * tile.width + k]);
    }
    tile.least[k] = least;
    tile.greatest[k] = greatest;
  });
}

// Gives `store` each point's value of an affine function whose slopes lie `stride` apart.
template <class Team, class Store>
ORTHANT_FN void evaluate(Team& team, const Tile& tile, double constant, const double* slopes,
                         int64_t stride, Store store) {
  team.fold(
      tile.count, tile.width, [&](int) { return constant; },
      [&](int p, int k, double sum) {
        return fma(slopes[k * stride], tile.coordinates[int64_t(k) * tile.count + p], sum);
      },
      store);
}

// Writes each row's value at the corner that is `rising` where the row rises, else `falling`.
template <class Team>
ORTHANT_FN void corner_values(Team& team, const Region& region, int width, const double* rising,
                              const double* falling, double* values) {
  team.fold(
      region.rows, width, [](int) { return 0.0; },
      [&](int i, int k, double sum) {
        const double slope = region.matrix[int64_t(k) * region.rows + i];
        const double up = rising[k];
        const double down = falling[k];
        return fma(slope, slope > 0 ? up : down, sum);
      },
      [&](int i, double sum) { values[i] = sum; });
}

// Clears `inside` for each point that the region does not hold, and counts the points left. If that
// is zero, `inside` means nothing.
template <class Team>
ORTHANT_FN int keep_inside(Team& team, const Tile& tile, const Region& region, int32_t* inside,
                           Writable scratch) {
  double* low = scratch.reals;
  double* high = low + region.rows;
  corner_values(team, region, tile.width, tile.least, tile.greatest, low);
  corner_values(team, region, tile.width, tile.greatest, tile.least, high);
  const double* lower = region.lower;
  const double* upper = region.upper;
  auto misses = [&](int i) { return (high[i] < lower[i]) | (low[i] > upper[i]); };
  if (team.count(region.rows, misses) > 0) return 0;

  auto in_doubt = [&](int i) { return !((low[i] >= lower[i]) & (high[i] <= upper[i])); };
  const int doubtful = team.select(region.rows, in_doubt, scratch.ints);
  auto is_inside = [&](int p) { return inside[p] != 0; };
  int left = team.count(tile.count, is_inside);
  for (int d = 0; d < doubtful && left > 0; d++) {
    const int i = scratch.ints[d];
    const double least = lower[i];
    const double greatest = upper[i];
    evaluate(team, tile, 0.0, region.matrix + i, region.rows,
             [&](int p, double value) { inside[p] &= (value >= least) & (value <= greatest); });
    left = team.count(tile.count, is_inside);
  }
  return left;
}

template <class Team>
ORTHANT_FN void scenario_screen(Team& team, const Task& task) {
  const int width = task.resident.ints[0];
  const int cuts = task.resident.ints[1];
  const int regions = task.resident.ints[2];
  const int32_t* starts = task.resident.ints + 3;
  const int room = task.common[0];
  double* box = task.scratch.reals + room * width;
  const Tile tile{width, task.in.ints[0], task.scratch.reals, box, box + width};
  double* best = task.out.reals;
  int32_t* best_cut = task.out.ints;
  int32_t* home = best_cut + room;
  int32_t* inside = task.scratch.ints;

  load_tile(team, tile, task.in.reals);
  team.each(tile.count, [&](int p) {
    best[p] = -kInfinity;
    best_cut[p] = home[p] = -1;
  });
  const double* next = task.resident.reals;
  for (int c = 0; c < cuts; c++, next += width + 1) {
    evaluate(team, tile, next[0], next + 1, 1, [&](int p, double value) {
      const double old = best[p];
      const int32_t old_cut = best_cut[p];
      best[p] = value > old ? value : old;
      best_cut[p] = value > old ? c : old_cut;
    });
  }
  int homeless = tile.count;
  for (int r = 0; r < regions && homeless > 0 && !team.stopped(); r++) {
    const int rows = starts[r + 1] - starts[r];
    const Region region{rows, next, next + rows, next + 2 * rows};
    next += int64_t(rows) * (width + 2);
    team.each(tile.count, [&](int p) { inside[p] = home[p] < 0; });
    const int housed = keep_inside(team, tile, region, inside, {box + 2 * width, inside + room});
    if (housed > 0) team.each(tile.count, [&](int p) { home[p] += inside[p] * (r + 1); });
    homeless -= housed;
  }
}

}  // namespace orthant
