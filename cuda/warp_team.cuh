// The team of one CUDA warp: the operations of team.h on 32 lanes, with shuffles and votes.
//
// Lane l takes the indices l, l + 32 and so on, so that the warp reads consecutive addresses. No
// operation waits for another warp or uses shared memory.
//
// A lane's share of a loop is a few turns, so unrolling it would only cost registers.
#pragma once

#include "team.h"

namespace orthant {

constexpr int kWarp = 32;
constexpr unsigned kWholeWarp = 0xffffffffu;
static_assert(kLanes == kWarp, "the lanes of a sum are the threads of a warp");

// What became of an item. The Java enum Gpu.Fate has the same order.
enum Fate : int32_t { kNotBegun, kDone, kOutgrown, kAbandoned };

// The multiprocessor's clock, in ticks of 2^20 cycles, which is a little under a millisecond. Only
// differences mean anything.
ORTHANT_FN uint32_t ticks() { return uint32_t(clock64() >> 20); }

// Tells a warp when to abandon its item: the host has raised the batch's stop flag, or the item has
// run for too long. The flag is in the host's memory, so it is read only now and then.
class Lookout {
 public:
  ORTHANT_FN explicit Lookout(uint32_t item_ticks)
      : item_ticks_(item_ticks), last_look_(ticks() - kTicksBetweenLooks) {}

  ORTHANT_FN void begin_item(const volatile int32_t* stop) {
    stop_ = stop;
    began_ = ticks();
  }

  ORTHANT_FN bool must_abandon() {
    const uint32_t now = ticks();
    if (now - last_look_ < kTicksBetweenLooks) return false;
    if (*stop_ != 0 || now - began_ > item_ticks_) return true;
    last_look_ = now;
    return false;
  }

 private:
  static constexpr uint32_t kTicksBetweenLooks = 4;

  const volatile int32_t* stop_ = nullptr;
  uint32_t item_ticks_, last_look_, began_ = 0;
};

class WarpTeam {
 public:
  ORTHANT_FN WarpTeam(Lookout& lookout, int room) : lookout_(lookout), room_(room) {}

  static ORTHANT_FN int lane() { return int(threadIdx.x); }

  // Gives every lane what the first computes, for values that differ from one reading to the next.
  template <class Value>
  static ORTHANT_FN int from_first_lane(Value value) {
    return __shfl_sync(kWholeWarp, lane() == 0 ? int(value()) : 0, 0);
  }

  template <class Body>
  ORTHANT_FN void each(int n, Body body) {
    finish_reading();
#pragma unroll 1
    for (int i = lane(); i < n; i += kWarp) body(i);
    finish_writing();
  }

  template <class Body>
  ORTHANT_FN void single(Body body) {
    finish_reading();
    if (lane() == 0) body();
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

  // Addition commutes, so the butterfly leaves every lane with the bits that folding halves would
  // leave in the first.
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
    for (int i = lane(); i < n; i += kWarp) {
      const double candidate = value(i);
      if (candidate > best.value) best = {i, candidate};
    }
    for (int half = kWarp / 2; half > 0; half /= 2) {
      best = better(best, {__shfl_xor_sync(kWholeWarp, best.index, half),
                           __shfl_xor_sync(kWholeWarp, best.value, half)});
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
    for (int start = 0; start < n; start += kWarp) passed += __popc(vote(start, n, test));
    return passed;
  }

  template <class Test>
  ORTHANT_FN int select(int n, Test test, int32_t* out) {
    int passed = 0;
    finish_reading();
#pragma unroll 1
    for (int start = 0; start < n; start += kWarp) {
      const unsigned votes = vote(start, n, test);
      if ((votes >> lane() & 1) != 0) {
        out[passed + __popc(votes & ((1u << lane()) - 1))] = start + lane();
      }
      passed += __popc(votes);
    }
    finish_writing();
    return passed;
  }

  ORTHANT_FN bool stopped() {
    if (from_first_lane([&] { return lookout_.must_abandon(); })) fate_ = kAbandoned;
    return fate_ != kDone;
  }

  ORTHANT_FN int room() const { return room_; }

  ORTHANT_FN void outgrow() {
    if (fate_ == kDone) fate_ = kOutgrown;
  }

  // Returns what became of the item, once the kernel has returned.
  ORTHANT_FN Fate fate() const { return fate_; }

 private:
  // No lane overwrites what a slower one has yet to read.
  static ORTHANT_FN void finish_reading() {
    __syncwarp();  // Reads are done.
  }

  // No lane reads what a slower one has yet to write.
  static ORTHANT_FN void finish_writing() {
    __syncwarp();  // Writes are visible.
  }

  // Returns a bit for each of the 32 indices from `start` on.
  template <class Test>
  static ORTHANT_FN unsigned vote(int start, int n, Test test) {
    return __ballot_sync(kWholeWarp, start + lane() < n && test(start + lane()));
  }

  static ORTHANT_FN Pick better(Pick a, Pick b) {
    return b.value > a.value || (b.value == a.value && b.index < a.index) ? b : a;
  }

  Lookout& lookout_;
  const int room_;
  Fate fate_ = kDone;
};

}  // namespace orthant
