#include "clp_shim.h"

#include <ClpConfig.h>

#include <algorithm>
#include <vector>

#include "clp_solver.h"

namespace {

using orthant::ClpSolver;
using orthant::to_coin;

constexpr int kAutomaticScaling = 3;

ClpSolver& solver(int64_t handle) { return *reinterpret_cast<ClpSolver*>(handle); }

template <class Edit>
int guarded(Edit edit) {
  try {
    edit();
    return 0;
  } catch (...) {
    return ORTHANT_FAILED;
  }
}

template <class Edit>
int edited(int64_t lp, Edit edit) {
  return guarded([&] { solver(lp).attempt(edit); });
}

std::vector<double> coin_bounds(const double* bounds, int count) {
  std::vector<double> converted(count);
  std::transform(bounds, bounds + count, converted.begin(), to_coin);
  return converted;
}

}  // namespace

const char* orthant_clp_version() { return CLP_VERSION; }

int64_t orthant_clp_new() {
  int64_t handle = 0;
  guarded([&] { handle = reinterpret_cast<int64_t>(new ClpSolver()); });
  return handle;
}

void orthant_clp_free(int64_t lp) { delete reinterpret_cast<ClpSolver*>(lp); }

int orthant_clp_add_columns(int64_t lp, int count, const double* lower, const double* upper,
                            const double* cost) {
  return edited(lp, [&] {
    if (count == 0) return;
    const std::vector<CoinBigIndex> starts(count + 1);
    const int no_row = 0;
    const double no_element = 0;
    solver(lp).invalidate();
    solver(lp).lp().addColumns(count, coin_bounds(lower, count).data(),
                               coin_bounds(upper, count).data(), cost, starts.data(), &no_row,
                               &no_element);
  });
}

int orthant_clp_add_rows(int64_t lp, int count, const double* lower, const double* upper,
                         const int* starts, const int* columns, const double* coefficients) {
  return edited(lp, [&] {
    if (count == 0) return;
    solver(lp).invalidate();
    solver(lp).lp().addRows(count, coin_bounds(lower, count).data(),
                            coin_bounds(upper, count).data(), starts, columns, coefficients);
  });
}

int orthant_clp_delete_rows(int64_t lp, int count, const int* rows) {
  return edited(lp, [&] {
    solver(lp).invalidate();
    solver(lp).lp().deleteRows(count, rows);
  });
}

int orthant_clp_set_row_bounds(int64_t lp, int first, int count, const double* lower,
                               const double* upper) {
  return edited(lp, [&] {
    for (int k = 0; k < count; ++k) {
      solver(lp).lp().setRowBounds(first + k, to_coin(lower[k]), to_coin(upper[k]));
    }
  });
}

int orthant_clp_set_column_bounds(int64_t lp, int first, int count, const double* lower,
                                  const double* upper) {
  return edited(lp, [&] {
    for (int k = 0; k < count; ++k) {
      solver(lp).lp().setColumnBounds(first + k, to_coin(lower[k]), to_coin(upper[k]));
    }
  });
}

int orthant_clp_set_costs(int64_t lp, int first, int count, const double* cost) {
  return edited(lp, [&] {
    for (int k = 0; k < count; ++k) solver(lp).lp().setObjectiveCoefficient(first + k, cost[k]);
  });
}

int orthant_clp_configure(int64_t lp, double primal_tolerance, double dual_tolerance, int scaled) {
  return edited(lp, [&] {
    solver(lp).invalidate();
    solver(lp).lp().setPrimalTolerance(primal_tolerance);
    solver(lp).lp().setDualTolerance(dual_tolerance);
    solver(lp).lp().scaling(scaled ? kAutomaticScaling : 0);
  });
}

void orthant_clp_get_basis(int64_t lp, int8_t* basis) {
  const ClpSimplex& model = solver(lp).lp();
  for (int k = 0; k < model.numberColumns() + model.numberRows(); ++k) {
    const ClpSimplex::Status status = model.getStatus(k);
    basis[k] = status == ClpSimplex::isFixed      ? ClpSimplex::atLowerBound
               : status == ClpSimplex::superBasic ? ClpSimplex::isFree
                                                  : status;
  }
}

int orthant_clp_set_basis(int64_t lp, const int8_t* basis) {
  return edited(lp, [&] {
    ClpSimplex& model = solver(lp).lp();
    solver(lp).invalidate();
    model.copyinStatus(reinterpret_cast<const unsigned char*>(basis));
  });
}

int orthant_clp_solve(int64_t lp, int algorithm, const int32_t* stop) {
  return solver(lp).solve(algorithm, stop);
}

double orthant_clp_objective(int64_t lp) {
  const ClpSimplex& model = solver(lp).lp();
  double sum = 0;
  for (int j = 0; j < model.numberColumns(); ++j) {
    sum += model.getObjCoefficients()[j] * model.getColSolution()[j];
  }
  return sum;
}

int orthant_clp_iterations(int64_t lp) { return solver(lp).iterations(); }

void orthant_clp_read(int64_t lp, int vector, double* out) {
  const ClpSimplex& model = solver(lp).lp();
  const auto copy = [&](const double* source, std::size_t available, std::size_t wanted) {
    if (source != nullptr) std::copy_n(source, std::min(available, wanted), out);
  };
  const std::size_t m = model.numberRows();
  const std::size_t n = model.numberColumns();
  switch (vector) {
    case ORTHANT_VALUES:
      return copy(model.getColSolution(), n, n);
    case ORTHANT_ACTIVITIES:
      return copy(model.getRowActivity(), m, m);
    case ORTHANT_DUALS:
      return copy(model.getRowPrice(), m, m);
    case ORTHANT_REDUCED_COSTS:
      return copy(model.getReducedCost(), n, n);
    case ORTHANT_FARKAS:
      return copy(solver(lp).farkas().data(), solver(lp).farkas().size(), m);
    case ORTHANT_RAY:
      return copy(solver(lp).ray().data(), solver(lp).ray().size(), n);
  }
}
