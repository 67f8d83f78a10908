// The frame that lets one kernel source run on a CPU core and on a CUDA warp with the same bits.
//
// A kernel is `template <class Team> ORTHANT_FN void name(Team& team, const Task& task)` and
// handles one item of a batch. Every member of the team runs the whole function with its own copy
// of the locals, so all members must take the same branches. Three rules keep them in step:
//
//   1. Memory is written only inside the bodies of `each` and `single`, and in a `store`.
//   2. A body assigns to no local outside itself, and calls nothing on the team.
//   3. In one loop, no index reads or writes what another index writes.
//
// Each operation waits for the whole team before and after, so code between operations may read
// anything. Bits agree if the arithmetic is +, -, *, /, `sqrt`, `fma`, `abs` and comparisons:
// nothing is fused unasked, and `exp`, `log` and `pow` differ between devices.
//
//   each(n, body)                body(i) for every i < n
//   single(body)                 body() once
//   fold(n, terms, start, step, store)
//                                for every i < n: s = start(i), then s = step(i, k, s) for each
//                                k < terms in turn, then store(i, s); s stays in a register
//   sum(n, step)                 one sum; step(i, s) returns s plus term i
//   max(n, value)                the greatest value(i), or -kInfinity
//   argmax(n, value)             the Pick of the greatest value(i); argmin likewise
//   count(n, test)               how many i pass
//   select(n, test, out)         lists those that pass in ascending order, and counts them
//   room()                       how much scratch the item has, as the order of a square matrix
//   outgrow()                    says that this is too little; the item is then run again with more
//   stopped()                    whether the item is given up, because it has outgrown its room or
//                                the run has stopped; the kernel should then return at once
//
// Most items use far less scratch than they might, so a GPU first gives them little room. Each
// kernel that can make do says what the room means for it. The CPU gives kAllRoom.
//
// Minima and maxima skip NaN. A sum has one order: term i joins lane i % kLanes, and then the upper
// half of the lanes is added to the lower half until one is left.
#pragma once

#include <stdint.h>

#ifdef __CUDACC__
#define ORTHANT_FN __device__ __forceinline__
#else
// Forced inline, so that the linker never picks an AVX2 copy for the portable build.
#define ORTHANT_FN inline __attribute__((always_inline))
#endif

namespace orthant {

constexpr int kLanes = 32;
constexpr int kAllRoom = INT32_MAX;
constexpr double kInfinity = __builtin_huge_val();

template <class Real, class Int>
struct Arrays {
  Real* reals;
  Int* ints;
};
using Readable = Arrays<const double, const int32_t>;
using Writable = Arrays<double, int32_t>;

// One item of a batch.
struct Task {
  Readable resident;      // Uploaded once and kept between launches.
  const int32_t* common;  // The same for every item of the batch.
  Readable in;
  Writable out;      // Zero at the start.
  Writable scratch;  // Garbage at the start, and aligned to 64 bytes.
};

// The lowest index that attains an extreme, or -1 if every value was the losing infinity or NaN.
struct Pick {
  int index;
  double value;
};

#ifdef __CUDACC__
ORTHANT_FN double fma(double a, double b, double c) { return __fma_rn(a, b, c); }
ORTHANT_FN double sqrt(double a) { return __dsqrt_rn(a); }
ORTHANT_FN double abs(double a) { return ::fabs(a); }
#else
ORTHANT_FN double fma(double a, double b, double c) { return __builtin_fma(a, b, c); }
ORTHANT_FN double sqrt(double a) { return __builtin_sqrt(a); }
ORTHANT_FN double abs(double a) { return __builtin_fabs(a); }
#endif

template <class T>
ORTHANT_FN T min(T a, T b) {
  return b < a ? b : a;
}

template <class T>
ORTHANT_FN T max(T a, T b) {
  return b > a ? b : a;
}

template <class Team>
ORTHANT_FN double dot(Team& team, int n, const double* a, const double* b) {
  return team.sum(n, [&](int i, double sum) { return fma(a[i], b[i], sum); });
}

// Reads a 64-bit word that travels as two ints, the low half first.
ORTHANT_FN uint64_t word(const int32_t* halves) {
  return uint64_t(uint32_t(halves[1])) << 32 | uint32_t(halves[0]);
}

// Draw number `counter` of the stream `key`: SplitMix64, from Steele, Lea and Flood, "Fast
// Splittable Pseudorandom Number Generators". It equals Java's SplittableRandom(key).nextLong().
ORTHANT_FN uint64_t random_bits(uint64_t key, uint64_t counter) {
  uint64_t z = key + (counter + 1) * 0x9e3779b97f4a7c15ull;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9ull;
  z = (z ^ (z >> 27)) * 0x94d049bb133111ebull;
  return z ^ (z >> 31);
}

// A draw from 0 to n - 1.
ORTHANT_FN int random_below(uint64_t key, uint64_t counter, int n) {
  return int((random_bits(key, counter) >> 32) * uint64_t(n) >> 32);
}

// A cheap draw from [0, 1) for loop bodies: AVX2 has no 64-bit multiply. Take `key` from
// random_bits, afresh for each loop.
ORTHANT_FN double noise(uint32_t key, int i) {
  uint32_t z = key + uint32_t(i) * 0x9e3779b9u;
  z = (z ^ (z >> 16)) * 0x85ebca6bu;
  z = (z ^ (z >> 13)) * 0xc2b2ae35u;
  return double(int32_t((z ^ (z >> 16)) >> 1)) * 0x1p-31;
}

}  // namespace orthant
