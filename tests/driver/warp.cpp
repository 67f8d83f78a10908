#include "warp.h"

#ifndef __x86_64__
#error "the switch between fibers is written for x86-64"
#endif

// Saves the callee-saved registers on this stack, and resumes the fiber that saved `to`.
// swapcontext would do, but it makes a system call each time.
extern "C" void emulated_switch(void** from, void* to);
asm(R"(
  .pushsection .text
  .type emulated_switch, @function
emulated_switch:
  push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15
  mov %rsp, (%rdi)
  mov %rsi, %rsp
  pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp
  ret
  .popsection
)");

namespace emulated {

Index thread_index, block_index, grid_size;
int64_t cycles;

namespace {

constexpr int kSavedRegisters = 6;
constexpr int kStackWords = 8192 + 8;  // Not a power of two, or all stacks would share cache sets.
constexpr int kEnded = 0;

struct Fiber {
  void* stack_pointer;
  int line;  // Where it waits, or kEnded.
  uint64_t word;
};

alignas(64) void* stacks[kLanes][kStackWords];
Fiber fibers[kLanes];
void* scheduler;
Schedule schedule;
const std::function<void()>* kernel;
uint64_t gathered[kLanes];

// Goes straight to the next lane, and from the last to the scheduler.
void yield(int line, uint64_t word) {
  Fiber& fiber = fibers[thread_index.x];
  fiber.line = line;
  fiber.word = word;
  if (thread_index.x == (schedule.reversed ? 0 : kLanes - 1)) {
    emulated_switch(&fiber.stack_pointer, scheduler);
  } else {
    thread_index.x += schedule.reversed ? -1 : 1;
    emulated_switch(&fiber.stack_pointer, fibers[thread_index.x].stack_pointer);
  }
}

void fiber_main() {
  (*kernel)();
  yield(kEnded, 0);
}

}  // namespace

bool run_lanes(Schedule order, const std::function<void()>& body) {
  schedule = order;
  kernel = &body;
  for (unsigned lane = 0; lane < kLanes; lane++) {
    // Returning to this slot leaves the stack aligned as a call would.
    void** return_address = stacks[lane] + kStackWords - 2;
    *return_address = reinterpret_cast<void*>(fiber_main);
    fibers[lane].stack_pointer = return_address - kSavedRegisters;
  }
  do {
    thread_index.x = schedule.reversed ? kLanes - 1 : 0;
    emulated_switch(&scheduler, fibers[thread_index.x].stack_pointer);
    for (unsigned lane = 0; lane < kLanes; lane++) {
      if (fibers[lane].line != fibers[0].line) return false;
      gathered[lane] = fibers[lane].word;
    }
    cycles += schedule.cycles_per_meeting;
  } while (fibers[0].line != kEnded);
  return true;
}

void barrier(int line) {
  if (line != schedule.skipped_barrier) yield(line, 0);
}

const uint64_t* gather(int line, uint64_t word) {
  yield(line, word);
  return gathered;
}

}  // namespace emulated
