// The C face of Cbc that Java calls, under the same terms as clp_shim.h and with its statuses.
#ifndef ORTHANT_CBC_SHIM_H
#define ORTHANT_CBC_SHIM_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

const char* orthant_cbc_version();

// Minimises below `cutoff` until either gap closes or *stop is nonzero. `summary` gets the
// objective of `values` if there is a solution, a lower bound if there is one, and the node count.
int orthant_cbc_solve(int column_count, const double* lower, const double* upper,
                      const double* cost, int integer_count, const int* integers, int row_count,
                      const double* row_lower, const double* row_upper, const int* starts,
                      const int* columns, const double* coefficients, double cutoff,
                      double absolute_gap, double relative_gap, const int32_t* stop, double* values,
                      double* summary);

#ifdef __cplusplus
}
#endif

#endif
