// The team of one CPU core: the operations of team.h as loops that the compiler vectorises.
//
// A compiler may not reorder a floating-point reduction, so each one here is split in two: a plain
// loop over the caller's function, and a reduction in explicit vectors.
#pragma once

#include "team.h"

namespace orthant {
// This header is compiled once for each instruction set, and the copies must not be merged.
namespace {

class CpuTeam {
 public:
  CpuTeam(const int32_t* stop, int room) : stop_(stop), room_(room) {}

  template <class Body>
  ORTHANT_FN void each(int n, Body body) {
#pragma GCC ivdep
    for (int i = 0; i < n; i++) body(i);
  }

  template <class Body>
  ORTHANT_FN void single(Body body) {
    body();
  }

  template <class Start, class Step, class Store>
  ORTHANT_FN void fold(int n, int terms, Start start, Step step, Store store) {
    int done = fold_tiles<8 * kWidth>(0, n, terms, start, step, store);
    done = fold_tiles<2 * kWidth>(done, n, terms, start, step, store);
    fold_tiles<1>(done, n, terms, start, step, store);
  }

  template <class Step>
  ORTHANT_FN double sum(int n, Step step) {
    Lanes lanes;
#pragma GCC unroll 16
    for (Vector& vector : lanes.vectors) vector = Vector{};
    int start = 0;
    for (; start <= n - kLanes; start += kLanes) {
      each(kLanes, [&](int l) { lanes.values[l] = step(start + l, lanes.values[l]); });
    }
    each(n - start, [&](int l) { lanes.values[l] = step(start + l, lanes.values[l]); });
#pragma GCC unroll 4
    for (int half = kLanes / kWidth / 2; half > 0; half /= 2) {
      for (int v = 0; v < half; v++) lanes.vectors[v] += lanes.vectors[v + half];
    }
    Vector last = lanes.vectors[0];
#ifdef __AVX2__
    return (last[0] + last[2]) + (last[1] + last[3]);
#else
    return last[0] + last[1];
#endif
  }

  template <class Value>
  ORTHANT_FN double max(int n, Value value) {
    Chunk chunk;
    double best = -kInfinity;
    for (int start = 0; start < n; start += kChunk) {
      best = orthant::max(best, fill(chunk, start, orthant::min(kChunk, n - start), value));
    }
    return best + 0.0;  // Makes -0 into +0, since either may have come first.
  }

  template <class Value>
  ORTHANT_FN Pick argmax(int n, Value value) {
    Chunk chunk;
    Pick best{-1, -kInfinity};
    for (int start = 0; start < n; start += kChunk) {
      double top = fill(chunk, start, orthant::min(kChunk, n - start), value);
      if (top > best.value) {
        int at = position(chunk, top);
        best = {start + at, chunk.values[at]};
      }
    }
    return best;
  }

  template <class Value>
  ORTHANT_FN Pick argmin(int n, Value value) {
    Pick best = argmax(n, [&](int i) { return -value(i); });
    return {best.index, -best.value};
  }

  template <class Test>
  ORTHANT_FN int count(int n, Test test) {
    int passed = 0;
    for (int i = 0; i < n; i++) passed += test(i) ? 1 : 0;
    return passed;
  }

  // Tests a word's worth of indices without a branch, then visits only those that passed.
  template <class Test>
  ORTHANT_FN int select(int n, Test test, int32_t* out) {
    int passed = 0;
    for (int start = 0; start < n; start += 64) {
      uint64_t mask = 0;
      int64_t size = orthant::min(64, n - start);
      for (int64_t b = 0; b < size; b++) mask |= uint64_t(test(start + int(b)) ? 1 : 0) << b;
      for (; mask != 0; mask &= mask - 1) out[passed++] = start + __builtin_ctzll(mask);
    }
    return passed;
  }

  ORTHANT_FN bool stopped() const {
    return outgrown_ || __atomic_load_n(stop_, __ATOMIC_RELAXED) != 0;
  }

  ORTHANT_FN int room() const { return room_; }
  ORTHANT_FN void outgrow() { outgrown_ = true; }
  ORTHANT_FN bool outgrown() const { return outgrown_; }

 private:
#ifdef __AVX2__
  static constexpr int kWidth = 4;
#else
  static constexpr int kWidth = 2;
#endif
  static constexpr int kChunk = 128;
  typedef double Vector __attribute__((vector_size(kWidth * sizeof(double))));

  template <int kSize>
  union Buffer {
    double values[kSize];
    Vector vectors[kSize / kWidth];
  };
  using Lanes = Buffer<kLanes>;
  using Chunk = Buffer<kChunk>;

  // Folds whole tiles from `first` on, and returns where they end.
  template <int kTile, class Start, class Step, class Store>
  ORTHANT_FN int fold_tiles(int first, int n, int terms, Start start, Step step, Store store) {
    for (; first <= n - kTile; first += kTile) {
      double sums[kTile];
      tile<kTile>([&](int l) { sums[l] = start(first + l); });
      for (int k = 0; k < terms; k++) {
        tile<kTile>([&](int l) { sums[l] = step(first + l, k, sums[l]); });
      }
      tile<kTile>([&](int l) { store(first + l, sums[l]); });
    }
    return first;
  }

  // The unroll factor is below the tile, or the loop would be gone before the vectoriser saw it.
  template <int kTile, class Body>
  ORTHANT_FN void tile(Body body) {
#pragma GCC ivdep
#pragma GCC unroll 7
    for (int l = 0; l < kTile; l++) body(l);
  }

  // Stores `size` values from `start` on, and returns their maximum.
  template <class Value>
  ORTHANT_FN double fill(Chunk& chunk, int start, int size, Value value) {
    const Vector lowest = Vector{} - kInfinity;
    int pairs = (size + 2 * kWidth - 1) / (2 * kWidth);
    chunk.vectors[2 * pairs - 2] = chunk.vectors[2 * pairs - 1] = lowest;
    each(size, [&](int i) { chunk.values[i] = value(start + i); });
    Vector even = lowest;
    Vector odd = lowest;
    for (int p = 0; p < pairs; p++) {
      even = chunk.vectors[2 * p] > even ? chunk.vectors[2 * p] : even;
      odd = chunk.vectors[2 * p + 1] > odd ? chunk.vectors[2 * p + 1] : odd;
    }
    even = odd > even ? odd : even;
    double top = even[0];
    for (int l = 1; l < kWidth; l++) top = orthant::max(top, double(even[l]));
    return top;
  }

  // Returns the first place of a value that the chunk holds.
  static ORTHANT_FN int position(const Chunk& chunk, double value) {
#ifdef __AVX2__
    for (int v = 0;; v++) {
      int equal = __builtin_ia32_movmskpd256(Vector(chunk.vectors[v] == value));
      if (equal != 0) return v * kWidth + __builtin_ctz(equal);
    }
#else
    int at = 0;
    while (chunk.values[at] != value) at++;
    return at;
#endif
  }

  const int32_t* stop_;
  const int room_;
  bool outgrown_ = false;
};

}  // namespace
}  // namespace orthant
