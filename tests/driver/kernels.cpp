// Spells CUDA's keywords and intrinsics in plain C++, and then includes the real source.
#include "kernels.h"

#include <algorithm>
#include <cstring>

namespace emulated {

template <class T>
T shuffle(int line, T value, unsigned source_xor, unsigned source_and) {
  uint64_t word = 0;
  std::memcpy(&word, &value, sizeof value);
  word = gather(line, word)[(thread_index.x & source_and) ^ source_xor];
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

// There is no __syncthreads and no __shared__, so a kernel that used them would not compile.
#define __global__
#define __launch_bounds__(...)
#define threadIdx emulated::thread_index
#define blockIdx emulated::block_index
#define gridDim emulated::grid_size
#define clock64() emulated::cycles
#define atomicAdd(address, value) __atomic_fetch_add(address, value, __ATOMIC_RELAXED)
#define __syncwarp() emulated::barrier(__LINE__)
#define __shfl_sync(mask, value, lane) emulated::shuffle(__LINE__, value, lane, 0)
#define __shfl_xor_sync(mask, value, lanes) emulated::shuffle(__LINE__, value, lanes, ~0u)
#define __ballot_sync(mask, vote) emulated::ballot(__LINE__, vote)
#define __popc __builtin_popcount

#include "entries.cu"

namespace emulated {

using orthant::Parcel;
using orthant::Part;

struct Kernel {
  const char* name;
  void (*entry)(const char*, char*, char*, const volatile int32_t*);
};

namespace {

#define EMULATED_KERNEL(name) {"orthant_" #name, orthant::orthant_##name},
const Kernel kKernels[] = {ORTHANT_KERNELS(EMULATED_KERNEL)};

// The bytes after a warp's scratch that are checked. They belong to the next warp, which is not
// running, or to the allocation's red zone.
constexpr int64_t kGuardBytes = 1024;

Parcel parcel_of(const Launch& launch) { return {launch.inputs, launch.outputs, launch.scratch}; }

}  // namespace

const Kernel* find_kernel(const char* name) {
  for (const Kernel& kernel : kKernels) {
    if (std::strcmp(kernel.name, name) == 0) return &kernel;
  }
  return nullptr;
}

const char* name_of(const Kernel& kernel) { return kernel.name; }

Range header_of(const Launch& launch) { return {launch.inputs, sizeof(orthant::Header)}; }

Contents contents_of(const Launch& launch) {
  const orthant::Header& header = parcel_of(launch).header();
  return {header.parts, header.items, header.scratch_bytes};
}

Range table_of(const Launch& launch) {
  return {&parcel_of(launch).part(0), contents_of(launch).parts * sizeof(Part)};
}

std::vector<Range> ranges_of(const Launch& launch) {
  const Parcel parcel = parcel_of(launch);
  const Contents contents = contents_of(launch);
  std::vector<Range> ranges{{parcel.taken(), (1 + contents.items) * sizeof(int32_t)},
                            {launch.scratch, size_t(launch.warps * contents.scratch_bytes)}};
  for (int p = 0; p < contents.parts; p++) {
    const Part& part = parcel.part(p);
    const int64_t end = p + 1 < contents.parts ? parcel.part(p + 1).first_item : contents.items;
    const orthant::Task task = parcel.task(p, int(part.first_item), 0);
    auto add = [&](auto arrays, orthant::Strides strides) {
      ranges.push_back({arrays.reals, (end - part.first_item) * strides.reals * sizeof(double)});
      ranges.push_back({arrays.ints, (end - part.first_item) * strides.ints * sizeof(int32_t)});
    };
    add(task.resident, {});
    ranges.push_back({task.common, 0});
    add(task.in, part.in_strides);
    add(task.out, part.out_strides);
  }
  return ranges;
}

std::vector<int64_t> fates_of(const Launch& launch) {
  const int32_t* fates = parcel_of(launch).fates();
  std::vector<int64_t> counts;
  for (int fate = 0; fate <= orthant::kAbandoned; fate++) {
    counts.push_back(std::count(fates, fates + contents_of(launch).items, fate));
  }
  return counts;
}

const char* run_warp(const Launch& launch, unsigned warp, Schedule schedule) {
  const int64_t bytes = contents_of(launch).scratch_bytes;
  auto* scratch = reinterpret_cast<unsigned char*>(launch.scratch) + warp * bytes;
  std::memset(scratch, kPoison, bytes + kGuardBytes);
  block_index.x = warp;
  grid_size.x = launch.warps;
  const bool in_step = run_lanes(schedule, [&] {
    launch.kernel->entry(launch.inputs, launch.outputs, launch.scratch, launch.stops);
  });
  if (!in_step) return "the lanes of a warp parted ways";
  if (std::count(scratch + bytes, scratch + bytes + kGuardBytes, kPoison) != kGuardBytes) {
    return "a kernel wrote beyond its scratch";
  }
  return nullptr;
}

void run_warp_natively(const Launch& launch, unsigned warp) {
  const Parcel parcel = parcel_of(launch);
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  const orthant::CpuKernel* kernels = avx2 ? orthant::kAvx2Kernels : orthant::kPortableKernels;
  for (int item = warp; item < parcel.header().items; item += launch.warps) {
    const int part = parcel.part_of(item);
    const orthant::Task task = parcel.task(part, item, 0);
    const orthant::Batch one{task.resident, task.common, task.in, task.out, {}, {}, 1};
    const bool fitted = kernels[launch.kernel - kKernels](
        one, task.scratch, int(parcel.part(part).room), launch.stops + part);
    parcel.fates()[item] = launch.stops[part] != 0 ? orthant::kAbandoned
                           : fitted                ? orthant::kDone
                                                   : orthant::kOutgrown;
  }
}

}  // namespace emulated
