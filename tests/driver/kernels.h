// The project's CUDA kernels, compiled for the emulator.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "warp.h"

namespace emulated {

// Fresh memory is filled with this. It reads as NaN and as -1.
constexpr unsigned char kPoison = 0xff;

struct Kernel;

struct Launch {
  const Kernel* kernel;
  unsigned warps;
  const char* inputs;
  char* outputs;
  char* scratch;
  const int32_t* stops;
};

struct Range {
  const void* start;
  size_t bytes;
};

// What the inputs of a launch say about it.
struct Contents {
  int64_t parts;
  int64_t items;
  int64_t scratch_bytes;  // Of one warp.
};

// Returns null if there is no such entry point.
const Kernel* find_kernel(const char* name);

const char* name_of(const Kernel& kernel);

// Each of these reads the memory that the one before it returns.
Range header_of(const Launch& launch);
Contents contents_of(const Launch& launch);
Range table_of(const Launch& launch);
std::vector<Range> ranges_of(const Launch& launch);

// Returns how many items of a launch that has ended met each Fate.
std::vector<int64_t> fates_of(const Launch& launch);

// Runs one warp. Returns what it did wrong, or null.
const char* run_warp(const Launch& launch, unsigned warp, Schedule schedule);

// Does the items of one warp with the CPU's build of the kernel, a hundred times as fast. That
// tests the host code alone.
void run_warp_natively(const Launch& launch, unsigned warp);

}  // namespace emulated
