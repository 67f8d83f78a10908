// The C face of CLP that Java calls. No exception leaves it: a fault is the status ORTHANT_FAILED.
// The caller has validated every index and number. A handle belongs to one thread at a time.
#ifndef ORTHANT_CLP_SHIM_H
#define ORTHANT_CLP_SHIM_H

#include <stdint.h>

// In the order of org.orthant.internal.lp.LpStatus.
#define ORTHANT_OPTIMAL 0
#define ORTHANT_INFEASIBLE 1
#define ORTHANT_UNBOUNDED 2
#define ORTHANT_STOPPED 3
#define ORTHANT_FAILED 4

// Algorithms of orthant_clp_solve.
#define ORTHANT_DUAL 0
#define ORTHANT_PRIMAL 1
#define ORTHANT_PRESOLVE_DUAL 2

// Vectors that orthant_clp_read copies out.
#define ORTHANT_VALUES 0
#define ORTHANT_ACTIVITIES 1
#define ORTHANT_DUALS 2
#define ORTHANT_REDUCED_COSTS 3
#define ORTHANT_FARKAS 4
#define ORTHANT_RAY 5

#ifdef __cplusplus
extern "C" {
#endif

const char* orthant_clp_version();

// Returns an empty minimisation, or 0 if memory ran out.
int64_t orthant_clp_new();
void orthant_clp_free(int64_t lp);

// Each edit returns 0, or ORTHANT_FAILED if memory ran out. All of them keep the basis.
int orthant_clp_add_columns(int64_t lp, int count, const double* lower, const double* upper,
                            const double* cost);
int orthant_clp_add_rows(int64_t lp, int count, const double* lower, const double* upper,
                         const int* starts, const int* columns, const double* coefficients);
int orthant_clp_delete_rows(int64_t lp, int count, const int* rows);
int orthant_clp_set_row_bounds(int64_t lp, int first, int count, const double* lower,
                               const double* upper);
int orthant_clp_set_column_bounds(int64_t lp, int first, int count, const double* lower,
                                  const double* upper);
int orthant_clp_set_costs(int64_t lp, int first, int count, const double* cost);
int orthant_clp_configure(int64_t lp, double primal_tolerance, double dual_tolerance, int scaled);

// One byte for each column, then each row: 0 free, 1 basic, 2 at upper, 3 at lower.
void orthant_clp_get_basis(int64_t lp, int8_t* basis);
int orthant_clp_set_basis(int64_t lp, const int8_t* basis);

// Solves until *stop is nonzero. "Infeasible" and "unbounded" come with a ray that was checked.
int orthant_clp_solve(int64_t lp, int algorithm, const int32_t* stop);

double orthant_clp_objective(int64_t lp);
int orthant_clp_iterations(int64_t lp);
void orthant_clp_read(int64_t lp, int vector, double* out);

#ifdef __cplusplus
}
#endif

#endif
