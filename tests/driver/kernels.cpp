// Spells CUDA's keywords and intrinsics in plain C++, and then includes the real source.
#include "kernels.h"

#include <algorithm>
#include <cstring>

namespace emulated {

template <class T>
T shuffle_xor(int line, T value, int lanes) {
  uint64_t word = 0;
  std::memcpy(&word, &value, sizeof value);
  word = gather(line, word)[(thread_index.x % 32) ^ lanes];
  std::memcpy(&value, &word, sizeof value);
  return value;
}

unsigned ballot(int line, bool vote) {
  const uint64_t* votes = gather(line, vote);
  unsigned mask = 0;
  for (int lane = 0; lane < 32; lane++) mask |= unsigned(votes[lane]) << lane;
  return mask;
}

}  // namespace emulated

#define __global__
#define __shared__
#define __launch_bounds__(...)
#define __align__(bytes) __attribute__((aligned(bytes)))
#define threadIdx emulated::thread_index
#define blockIdx emulated::block_index
#define blockDim emulated::block_size
#define __syncthreads() emulated::barrier(__LINE__, false)
#define __syncthreads_or(vote) emulated::barrier(__LINE__, vote)
#define __shfl_xor_sync(mask, value, lanes) emulated::shuffle_xor(__LINE__, value, lanes)
#define __ballot_sync(mask, vote) emulated::ballot(__LINE__, vote)
#define __popc __builtin_popcount

#include "entries.cu"

constexpr unsigned kSharedRedZone = 1024;
double orthant::shared_scratch[(emulated::kMostSharedBytes + kSharedRedZone) / sizeof(double)];

namespace emulated {

using orthant::Part;

static_assert(kMostBlockThreads == orthant::kMostThreads);

struct Kernel {
  const char* name;
  void (*entry)(const Part*, int, const int32_t*);
};

#define EMULATED_KERNEL(name) {"orthant_" #name, orthant::orthant_##name},
const Kernel kKernels[] = {ORTHANT_KERNELS(EMULATED_KERNEL)};

const Kernel* find_kernel(const char* name) {
  for (const Kernel& kernel : kKernels) {
    if (std::strcmp(kernel.name, name) == 0) return &kernel;
  }
  return nullptr;
}

const char* name_of(const Kernel& kernel) { return kernel.name; }

Range table_of(const Launch& launch) { return {launch.parts, launch.part_count * sizeof(Part)}; }

std::vector<Range> ranges_of(const Launch& launch) {
  std::vector<Range> ranges{{launch.stop, sizeof(int32_t)}};
  for (int p = 0; p < launch.part_count; p++) {
    const Part& part = static_cast<const Part*>(launch.parts)[p];
    auto add = [&](auto arrays, orthant::Strides strides) {
      ranges.push_back({arrays.reals, part.batch.count * strides.reals * sizeof(double)});
      ranges.push_back({arrays.ints, part.batch.count * strides.ints * sizeof(int32_t)});
    };
    add(part.batch.resident, {});
    ranges.push_back({part.batch.common, 0});
    add(part.batch.in, part.batch.in_strides);
    add(part.batch.out, part.batch.out_strides);
    if (part.scratch.reals != nullptr) add(part.scratch, part.scratch_strides);
  }
  return ranges;
}

const char* run_block(const Launch& launch, unsigned block, Schedule schedule) {
  auto* shared = reinterpret_cast<unsigned char*>(orthant::shared_scratch);
  std::memset(shared, kPoison, launch.shared_bytes + kSharedRedZone);
  std::memset(&orthant::exchange, kPoison, sizeof orthant::exchange);
  const bool in_step = run_block(block, launch.threads, schedule, [&] {
    launch.kernel->entry(static_cast<const Part*>(launch.parts), launch.part_count, launch.stop);
  });
  if (!in_step) return "the threads of a block parted ways";
  const unsigned char* beyond = shared + launch.shared_bytes;
  if (std::count(beyond, beyond + kSharedRedZone, kPoison) != kSharedRedZone) {
    return "a kernel wrote beyond its shared memory";
  }
  return nullptr;
}

}  // namespace emulated
