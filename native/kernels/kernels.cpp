// The memory around the CPU kernels, and the choice between their two builds.
#include "kernels.h"

#include <dlfcn.h>

#include <cstdlib>
#include <cstring>
#include <iterator>
#include <memory>

#include "batch.h"
#include "table.h"

namespace orthant {
namespace {

constexpr size_t kAlignment = 64;

// A thread keeps this much scratch between calls, so that short launches do not fault pages in.
constexpr size_t kKeptScratchBytes = size_t{32} << 20;

#define ORTHANT_NAME(name) #name,
constexpr const char* kNames[] = {ORTHANT_KERNELS(ORTHANT_NAME)};

size_t aligned(size_t bytes) { return (bytes + kAlignment - 1) / kAlignment * kAlignment; }

// One allocation that holds an array of reals and an array of ints, both aligned.
class Storage {
 public:
  // Returns null arrays if memory ran out. Earlier contents are lost.
  Writable reserve(size_t reals, size_t ints) {
    size_t real_bytes = aligned(reals * sizeof(double));
    size_t bytes = real_bytes + aligned(ints * sizeof(int32_t)) + kAlignment;
    if (bytes > capacity_) {
      memory_.reset();
      memory_.reset(static_cast<char*>(std::aligned_alloc(kAlignment, bytes)));
      capacity_ = memory_ ? bytes : 0;
    }
    if (!memory_) return {};
    return {reinterpret_cast<double*>(memory_.get()),
            reinterpret_cast<int32_t*>(memory_.get() + real_bytes)};
  }

  size_t capacity() const { return capacity_; }

 private:
  struct Free {
    void operator()(char* memory) const { std::free(memory); }
  };
  std::unique_ptr<char, Free> memory_;
  size_t capacity_ = 0;
};

struct Resident {
  Storage storage;
  Writable arrays;
};

}  // namespace
}  // namespace orthant

using namespace orthant;

int orthant_has_avx2(void) {
#ifdef __x86_64__
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  return 0;
#endif
}

int orthant_has_cuda_driver(void) { return dlopen("libcuda.so.1", RTLD_LAZY) != nullptr; }

int orthant_kernel_index(const char* name) {
  for (size_t k = 0; k < std::size(kNames); k++) {
    if (std::strcmp(kNames[k], name) == 0) return int(k);
  }
  return -1;
}

int64_t orthant_resident_new(const double* reals, int real_count, const int* ints, int int_count) {
  std::unique_ptr<Resident> resident(new (std::nothrow) Resident);
  if (!resident) return 0;
  resident->arrays = resident->storage.reserve(real_count, int_count);
  if (!resident->arrays.reals) return 0;
  std::uninitialized_copy_n(reals, real_count, resident->arrays.reals);
  std::uninitialized_copy_n(ints, int_count, resident->arrays.ints);
  return reinterpret_cast<int64_t>(resident.release());
}

void orthant_resident_free(int64_t resident) { delete reinterpret_cast<Resident*>(resident); }

int orthant_launch(int kernel, int avx2, int64_t resident, const int* common,
                   const double* in_reals, const int* in_ints, double* out_reals, int* out_ints,
                   const int* strides, int64_t scratch_reals, int64_t scratch_ints, int count,
                   int32_t* stop) {
  thread_local Storage storage;
  Writable scratch = storage.reserve(scratch_reals, scratch_ints);
  if (!scratch.reals) return 0;
  Writable kept = reinterpret_cast<Resident*>(resident)->arrays;
  Batch batch{{kept.reals, kept.ints},
              common,
              {in_reals, in_ints},
              {out_reals, out_ints},
              {strides[0], strides[1]},
              {strides[2], strides[3]},
              count};
  (avx2 ? kAvx2Kernels : kPortableKernels)[kernel](batch, scratch, kAllRoom, stop);
  if (storage.capacity() > kKeptScratchBytes) storage = Storage();
  return 1;
}
