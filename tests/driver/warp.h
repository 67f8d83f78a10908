// One CUDA warp on one CPU thread: a fiber for each lane, switched where the lanes meet.
//
// Each lane runs as far ahead of the others as those meetings allow. That is the schedule in which
// a missing __syncwarp does the most harm.
#pragma once

#include <cstdint>
#include <functional>

namespace emulated {

constexpr unsigned kLanes = 32;

struct Index {
  unsigned x;
};
extern Index thread_index, block_index, grid_size;

// The multiprocessor's clock. It moves only when the lanes meet, so that it is repeatable.
extern int64_t cycles;

struct Schedule {
  bool reversed;        // Whether the last lane goes first.
  int skipped_barrier;  // The source line of a __syncwarp to take out, or 0.
  int64_t cycles_per_meeting;
};

// Runs `kernel` on each lane. Returns false if they did not all meet at the same places.
bool run_lanes(Schedule schedule, const std::function<void()>& kernel);

// Waits for the warp.
void barrier(int line);

// Waits for the warp, and returns the word that each of its lanes gave.
const uint64_t* gather(int line, uint64_t word);

}  // namespace emulated
