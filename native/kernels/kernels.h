// The CPU kernels as Java calls them. Java validates every argument, and nothing here throws.
#pragma once

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// Returns whether this processor has AVX2 and FMA.
int orthant_has_avx2(void);

// Returns whether NVIDIA's driver library can be loaded. Asking JCuda takes far longer.
int orthant_has_cuda_driver(void);

// Returns the place of a kernel in table.h, or -1.
int orthant_kernel_index(const char* name);

// Copies resident data to aligned native memory. Returns its handle, or 0 if memory ran out.
int64_t orthant_resident_new(const double* reals, int real_count, const int* ints, int int_count);

void orthant_resident_free(int64_t resident);

// Runs `count` items on the calling thread, until `*stop` is nonzero.
// `strides` holds one item's input reals, input ints, output reals and output ints. Returns 0 if
// there was no memory for the scratch.
int orthant_launch(int kernel, int avx2, int64_t resident, const int* common,
                   const double* in_reals, const int* in_ints, double* out_reals, int* out_ints,
                   const int* strides, int64_t scratch_reals, int64_t scratch_ints, int count,
                   int32_t* stop);

#ifdef __cplusplus
}
#endif
