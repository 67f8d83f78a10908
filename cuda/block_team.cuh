// The team of one CUDA block: the operations of team.h on threads, warps and barriers.
//
// Thread t takes the indices t, t + blockDim.x and so on, so that a warp reads consecutive
// addresses. Reductions go through shuffles within a warp and shared memory between warps. No
// result depends on the size of the block, which is any multiple of 32 up to kMostThreads.
//
// A thread's share of a loop is a few turns, so unrolling it would only cost registers.
#pragma once

#include "team.h"

namespace orthant {

constexpr int kWarp = 32;
constexpr int kMostThreads = 256;
constexpr unsigned kWholeWarp = 0xffffffffu;
static_assert(kLanes == kWarp, "the lanes of a sum are the threads of a warp");

// Where each warp leaves its share of a reduction for the others.
struct Exchange {
  double values[kMostThreads / kWarp];
  int32_t indices[kMostThreads / kWarp];
};

class BlockTeam {
 public:
  ORTHANT_FN BlockTeam(Exchange& exchange, const int32_t* stop)
      : exchange_(exchange), stop_(stop) {}

  template <class Body>
  ORTHANT_FN void each(int n, Body body) {
    finish_reading();
#pragma unroll 1
    for (int i = thread(); i < n; i += threads()) body(i);
    finish_writing();
  }

  template <class Body>
  ORTHANT_FN void single(Body body) {
    finish_reading();
    if (thread() == 0) body();
    finish_writing();
  }

  template <class Start, class Step, class Store>
  ORTHANT_FN void fold(int n, int terms, Start start, Step step, Store store) {
    each(n, [&](int i) {
      double sum = start(i);
#pragma unroll 4
      for (int k = 0; k < terms; k++) sum = step(i, k, sum);
      store(i, sum);
    });
  }

  // Each warp forms the whole sum, which takes no barrier. Addition commutes, so the butterfly
  // leaves every lane with the bits that folding halves would leave in the first.
  template <class Step>
  ORTHANT_FN double sum(int n, Step step) {
    double total = 0;
#pragma unroll 1
    for (int i = lane(); i < n; i += kWarp) total = step(i, total);
    for (int half = kWarp / 2; half > 0; half /= 2) {
      total += __shfl_xor_sync(kWholeWarp, total, half);
    }
    return total;
  }

  template <class Value>
  ORTHANT_FN double max(int n, Value value) {
    return argmax(n, value).value + 0.0;  // Makes -0 into +0, as the CPU does.
  }

  template <class Value>
  ORTHANT_FN Pick argmax(int n, Value value) {
    Pick best{-1, -kInfinity};
#pragma unroll 1
    for (int i = thread(); i < n; i += threads()) {
      const double candidate = value(i);
      if (candidate > best.value) best = {i, candidate};
    }
    for (int half = kWarp / 2; half > 0; half /= 2) {
      best = better(best, {__shfl_xor_sync(kWholeWarp, best.index, half),
                           __shfl_xor_sync(kWholeWarp, best.value, half)});
    }
    publish(best.index, best.value);
#pragma unroll 1
    for (int w = 0; w < warps(); w++) {
      best = better(best, {exchange_.indices[w], exchange_.values[w]});
    }
    return best;
  }

  template <class Value>
  ORTHANT_FN Pick argmin(int n, Value value) {
    const Pick best = argmax(n, [&](int i) { return -value(i); });
    return {best.index, -best.value};
  }

  template <class Test>
  ORTHANT_FN int count(int n, Test test) {
    int passed = 0;
#pragma unroll 1
    for (int start = 0; start < n; start += threads()) passed += __popc(vote(start, n, test));
    publish(passed, 0);
    return published_before(warps());
  }

  template <class Test>
  ORTHANT_FN int select(int n, Test test, int32_t* out) {
    int passed = 0;
#pragma unroll 1
    for (int start = 0; start < n; start += threads()) {
      const unsigned votes = vote(start, n, test);
      publish(__popc(votes), 0);
      if ((votes >> lane() & 1) != 0) {
        const int in_warp = __popc(votes & ((1u << lane()) - 1));
        out[passed + published_before(warp()) + in_warp] = start + thread();
      }
      passed += published_before(warps());
    }
    finish_writing();
    return passed;
  }

  // One thread reads the flag for all, because the host may raise it between two readings.
  ORTHANT_FN bool stopped() const { return __syncthreads_or(thread() == 0 && *stop_ != 0) != 0; }

 private:
  static ORTHANT_FN int thread() { return int(threadIdx.x); }
  static ORTHANT_FN int threads() { return int(blockDim.x); }
  static ORTHANT_FN int lane() { return int(threadIdx.x % kWarp); }
  static ORTHANT_FN int warp() { return int(threadIdx.x / kWarp); }
  static ORTHANT_FN int warps() { return int(blockDim.x / kWarp); }

  // Nobody overwrites what a slower thread has yet to read.
  static ORTHANT_FN void finish_reading() {
    __syncthreads();  // Reads are done.
  }

  // Nobody reads what a slower thread has yet to write.
  static ORTHANT_FN void finish_writing() {
    __syncthreads();  // Writes are visible.
  }

  // Shows the other warps this warp's result, on which all its lanes agree.
  ORTHANT_FN void publish(int index, double value) {
    __syncthreads();  // The last exchange has been read.
    if (lane() == 0) {
      exchange_.indices[warp()] = index;
      exchange_.values[warp()] = value;
    }
    __syncthreads();  // This exchange is complete.
  }

  ORTHANT_FN int published_before(int end) const {
    int total = 0;
#pragma unroll 1
    for (int w = 0; w < end; w++) total += exchange_.indices[w];
    return total;
  }

  // Returns a bit for each of this warp's indices from `start` on.
  template <class Test>
  static ORTHANT_FN unsigned vote(int start, int n, Test test) {
    return __ballot_sync(kWholeWarp, start + thread() < n && test(start + thread()));
  }

  static ORTHANT_FN Pick better(Pick a, Pick b) {
    return b.value > a.value || (b.value == a.value && b.index < a.index) ? b : a;
  }

  Exchange& exchange_;
  const volatile int32_t* stop_;
};

}  // namespace orthant
