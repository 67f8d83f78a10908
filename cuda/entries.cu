// A CUDA entry point for each kernel in the table. One block runs one item.
//
// A launch may hold parts of many batches, each over its own resident data, so that many small
// LPs fill a GPU together.
#include "batch.h"
#include "block_team.cuh"
#include "table.h"

namespace orthant {

// Consecutive items of one batch. The Java class Parcel writes these.
struct Part {
  Batch batch;
  Writable scratch;  // The first item's, or null if the scratch is in shared memory.
  Strides scratch_strides;
  int64_t first_block;
};
static_assert(sizeof(Part) == 17 * sizeof(int64_t), "keep Parcel.PART_WORDS in step");

__shared__ Exchange exchange;
extern __shared__ __align__(64) double shared_scratch[];

ORTHANT_FN Task task_of_block(const Part* parts, int count) {
  int low = 0;
  for (int high = count; high - low > 1;) {
    const int middle = (low + high) / 2;
    (parts[middle].first_block <= blockIdx.x ? low : high) = middle;
  }
  const Part& part = parts[low];
  const int64_t item = blockIdx.x - part.first_block;
  const Strides strides = part.scratch_strides;
  if (part.scratch.reals == nullptr) {
    return task_of(part.batch, item,
                   {shared_scratch, reinterpret_cast<int32_t*>(shared_scratch + strides.reals)});
  }
  return task_of(
      part.batch, item,
      {part.scratch.reals + item * strides.reals, part.scratch.ints + item * strides.ints});
}

#define ORTHANT_CUDA_ENTRY(name)                                          \
  extern "C" __global__ void __launch_bounds__(kMostThreads, 1)           \
      orthant_##name(const Part* parts, int count, const int32_t* stop) { \
    BlockTeam team(exchange, stop);                                       \
    if (!team.stopped()) name(team, task_of_block(parts, count));         \
  }

ORTHANT_KERNELS(ORTHANT_CUDA_ENTRY)

}  // namespace orthant
