#include "trap.h"

#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <utility>

namespace {

// An exception cannot take the place of a jump: callers were compiled to expect none from these.
thread_local std::jmp_buf* landing = nullptr;

struct Armed {
  explicit Armed(std::jmp_buf& target) : outer(std::exchange(landing, &target)) {}
  ~Armed() { landing = outer; }

  std::jmp_buf* const outer;
};

}  // namespace

bool orthant::completes(void (*call)(void*), void* context) {
  std::jmp_buf target;
  const Armed armed(target);
  if (setjmp(target) != 0) return false;
  call(context);
  return true;
}

// Stands in for __assert_fail. This name and the next are as long as those that they overwrite.
extern "C" [[noreturn]] void orthant_fault(const char* condition, const char* file, unsigned line,
                                           const char*) {
  if (landing != nullptr) std::longjmp(*landing, 1);
  std::fprintf(stderr, "%s:%u: assertion failed: %s\n", file, line, condition);
  std::abort();
}

// Stands in for abort.
extern "C" [[noreturn]] void oquit() {
  if (landing != nullptr) std::longjmp(*landing, 1);
  std::abort();
}
