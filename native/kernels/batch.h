// A batch as both devices see it: the first item's Task, and the distance to the next item.
#pragma once

#include "team.h"

namespace orthant {

struct Strides {
  int64_t reals;
  int64_t ints;
};

struct Batch {
  Readable resident;
  const int32_t* common;
  Readable in;
  Writable out;
  Strides in_strides;
  Strides out_strides;
  int64_t count;
};

ORTHANT_FN Task task_of(const Batch& batch, int64_t item, Writable scratch) {
  return {batch.resident,
          batch.common,
          {batch.in.reals + item * batch.in_strides.reals,
           batch.in.ints + item * batch.in_strides.ints},
          {batch.out.reals + item * batch.out_strides.reals,
           batch.out.ints + item * batch.out_strides.ints},
          scratch};
}

// A kernel built for one CPU instruction set. It runs the items one after another, and returns
// whether all of them had enough room.
using CpuKernel = bool (*)(const Batch& batch, Writable scratch, int room, const int32_t* stop);

// Both are in the order of table.h.
extern const CpuKernel kPortableKernels[];
extern const CpuKernel kAvx2Kernels[];

}  // namespace orthant
