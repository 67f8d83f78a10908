// The memory of one launch, as the Java class Parcel lays it out.
//
//   inputs   a Header; a Part for each slice of a batch; their common ints and inputs
//   outputs  how many items were taken after each warp's first; each item's Fate; the outputs
//   scratch  a piece for each warp
//
// A Part holds byte offsets and no pointers. Every address then derives from an argument of the
// entry point, so the compiler knows that it is in global memory, and that all which it reaches
// from `inputs` is read-only. Resident data lies elsewhere, but is reached from `inputs` too.
#pragma once

#include "batch.h"

namespace orthant {

struct Header {
  int64_t parts;
  int64_t items;
  int64_t scratch_bytes;  // Of one warp.
  int64_t launch_ticks;   // After these, a warp takes no further item.
  int64_t item_ticks;     // After these, it abandons an item.
};

struct Offsets {
  int64_t reals;
  int64_t ints;
};

struct Part {
  int64_t first_item;
  Offsets resident;
  int64_t common;
  Offsets in;
  Offsets out;
  Strides in_strides;
  Strides out_strides;
  int64_t scratch_ints;  // Where they start in a warp's piece, after the reals.
  int64_t room;
};
static_assert(sizeof(Header) == 5 * sizeof(int64_t) && sizeof(Part) == 14 * sizeof(int64_t),
              "keep Parcel.java in step");

struct Parcel {
  const char* inputs;
  char* outputs;
  char* scratch;

  ORTHANT_FN const Header& header() const { return *reinterpret_cast<const Header*>(inputs); }

  ORTHANT_FN const Part& part(int index) const {
    return reinterpret_cast<const Part*>(inputs + sizeof(Header))[index];
  }

  ORTHANT_FN int32_t* taken() const { return reinterpret_cast<int32_t*>(outputs); }
  ORTHANT_FN int32_t* fates() const { return taken() + 1; }

  ORTHANT_FN int part_of(int item) const {
    int low = 0;
    for (int high = int(header().parts); high - low > 1;) {
      const int middle = (low + high) / 2;
      (part(middle).first_item <= item ? low : high) = middle;
    }
    return low;
  }

  ORTHANT_FN Task task(int index, int item, int warp) const {
    const Part& p = part(index);
    const Batch batch{readable(p.resident), reinterpret_cast<const int32_t*>(inputs + p.common),
                      readable(p.in),       writable(outputs, p.out),
                      p.in_strides,         p.out_strides,
                      /*count=*/0};
    const Writable own = writable(scratch + warp * header().scratch_bytes, {0, p.scratch_ints});
    return task_of(batch, item - p.first_item, own);
  }

 private:
  ORTHANT_FN Readable readable(Offsets at) const {
    return {reinterpret_cast<const double*>(inputs + at.reals),
            reinterpret_cast<const int32_t*>(inputs + at.ints)};
  }

  static ORTHANT_FN Writable writable(char* base, Offsets at) {
    return {reinterpret_cast<double*>(base + at.reals), reinterpret_cast<int32_t*>(base + at.ints)};
  }
};

}  // namespace orthant
