// A CUDA entry point for each kernel in the table. A block is one warp.
//
// A launch holds parts of many batches, each over its own resident data, so that many small LPs
// fill a GPU together. It has no more warps than the GPU runs at once. Each warp owns one piece of
// scratch, and takes one item after another until none is left or the launch's time is up.
#include "parcel.cuh"
#include "table.h"
#include "warp_team.cuh"

namespace orthant {

// The compiler keeps to the registers that leave room for this many warps on a multiprocessor. It
// may spill some for that: a rollout mostly waits for memory, and only other warps hide the wait.
constexpr int kWarpsPerMultiprocessor = 16;

template <class Run>
ORTHANT_FN void run_items(const Parcel& parcel, const volatile int32_t* stops, Run run) {
  const Header& header = parcel.header();
  const uint32_t began = ticks();
  Lookout lookout(uint32_t(header.item_ticks));
  auto take_another = [&] {
    const bool has_time = ticks() - began < header.launch_ticks;
    return has_time ? gridDim.x + atomicAdd(parcel.taken(), 1) : header.items;
  };
  for (int item = blockIdx.x; item < header.items; item = WarpTeam::from_first_lane(take_another)) {
    const int part = parcel.part_of(item);
    lookout.begin_item(stops + part);
    WarpTeam team(lookout, int(parcel.part(part).room));
    if (!team.stopped()) run(team, parcel.task(part, item, blockIdx.x));
    team.single([&] { parcel.fates()[item] = team.fate(); });
  }
}

#define ORTHANT_CUDA_ENTRY(name)                                                    \
  extern "C" __global__ void __launch_bounds__(kWarp, kWarpsPerMultiprocessor)      \
      orthant_##name(const char* __restrict__ inputs, char* outputs, char* scratch, \
                     const volatile int32_t* stops) {                               \
    run_items(Parcel{inputs, outputs, scratch}, stops,                              \
              [](WarpTeam& team, const Task& task) { name(team, task); });          \
  }

ORTHANT_KERNELS(ORTHANT_CUDA_ENTRY)

}  // namespace orthant
