#include "clp_solver.h"

#include <ClpFactorization.hpp>
#include <ClpSolve.hpp>
#include <CoinPackedMatrix.hpp>
#include <algorithm>
#include <memory>

#include "clp_shim.h"
#include "clp_verdicts.h"

namespace orthant {
namespace {

// CLP's own codes.
constexpr int kKeepWorkAndFactorisation = 1 | 2 | 4;
constexpr int kAutomaticPerturbation = 50;

// For the LPs that look for a ray, whose duals or values must pass a stricter check than an
// optimum.
constexpr double kRayTolerance = 1e-10;

// A nonbasic value of this size that is at no bound was left there by CLP's artificial ones.
constexpr double kStray = 1e7;

bool take_ray(double* owned, int size, double sign, std::vector<double>& out) {
  const std::unique_ptr<double[]> ray(owned);
  if (!ray) return false;
  out.resize(size);
  for (int k = 0; k < size; ++k) out[k] = sign * ray[k];
  return true;
}

// CLP can cycle for ever on a badly scaled LP. No sound solve comes near this many pivots.
void limit_iterations(ClpSimplex& lp) {
  const double size = static_cast<double>(lp.numberRows()) + lp.numberColumns();
  lp.setMaximumIterations(static_cast<int>(std::min(2e9, 20000 + 200 * size)));
}

// The dual simplex gives unbounded variables artificial bounds of 1e10, and where the optimum is
// not unique it may stop on them, which costs ten digits. Sends each such variable to a real bound.
bool recall_strays(ClpSimplex& lp) {
  bool found = false;
  const auto recall = [&](int sequence, double& value, double lower, double upper) {
    if (std::fabs(value) < kStray || lp.getStatus(sequence) == ClpSimplex::basic) return;
    const double slack = kStray / 2;
    if (std::fabs(value - lower) < slack || std::fabs(value - upper) < slack) return;
    value = is_finite(lower) ? lower : is_finite(upper) ? upper : 0;
    lp.setStatus(sequence, is_finite(lower)   ? ClpSimplex::atLowerBound
                           : is_finite(upper) ? ClpSimplex::atUpperBound
                                              : ClpSimplex::isFree);
    found = true;
  };
  const int n = lp.numberColumns();
  for (int j = 0; j < n; ++j) {
    recall(j, lp.primalColumnSolution()[j], lp.getColLower()[j], lp.getColUpper()[j]);
  }
  for (int i = 0; i < lp.numberRows(); ++i) {
    recall(n + i, lp.primalRowSolution()[i], lp.getRowLower()[i], lp.getRowUpper()[i]);
  }
  return found;
}

}  // namespace

ClpSolver::ClpSolver() {
  const StopHandler handler(stop_);
  const CoinBigIndex start = 0;
  lp_->setLogLevel(0);
  lp_->loadProblem(0, 0, &start, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr);
  lp_->passInEventHandler(&handler);
  lp_->setPerturbation(kAutomaticPerturbation);
  lp_->factorization()->setPersistenceFlag(1);
}

void ClpSolver::invalidate() { lp_->setWhatsChanged(0); }

int ClpSolver::solve(int algorithm, const int32_t* stop) {
  stop_.flag = stop;
  iterations_ = 0;
  farkas_.clear();
  ray_.clear();
  int status = ORTHANT_FAILED;
  try {
    attempt([&] { status = climb(algorithm); });
  } catch (...) {
    invalidate();
  }
  stop_.flag = nullptr;
  return status;
}

void ClpSolver::lose() {
  lost_ = true;
  auto empty = std::make_unique<ClpSimplex>();
  static_cast<void>(lp_.release());
  lp_ = std::move(empty);
}

int ClpSolver::climb(int algorithm) {
  if (stop_.raised()) return ORTHANT_STOPPED;
  if (has_crossed_bounds(lp())) return ORTHANT_INFEASIBLE;
  limit_iterations(lp());
  run(algorithm);
  int status = judge();
  if (status == ORTHANT_FAILED) status = retry(false, false);
  if (status == ORTHANT_FAILED) status = find_rays();
  if (status == ORTHANT_FAILED) status = retry(true, true);
  if (status == ORTHANT_FAILED) status = retry(true, false);
  return status;
}

void ClpSolver::run(int algorithm) {
  if (algorithm == ORTHANT_DUAL || lp_->getNumElements() == 0) {
    lp_->dual(0, kKeepWorkAndFactorisation);
  } else if (algorithm == ORTHANT_PRIMAL) {
    lp_->primal(0, kKeepWorkAndFactorisation);
  } else {
    ClpSolve options = stoppable_dual(*lp_->matrix());
    invalidate();
    lp_->initialSolve(options);
    invalidate();
  }
  iterations_ += lp_->numberIterations();
  if (lp_->isProvenOptimal() && recall_strays(lp())) {
    invalidate();
    lp_->primal();
    iterations_ += lp_->numberIterations();
  }
}

// Returns CLP's verdict if it checks, and otherwise "failed".
int ClpSolver::judge() {
  if (lp_->isProvenOptimal() && is_optimal(lp())) return ORTHANT_OPTIMAL;
  if (lp_->isProvenPrimalInfeasible() &&
      take_ray(lp_->infeasibilityRay(), lp_->numberRows(), -1, farkas_) &&
      proves_infeasible(lp(), farkas_)) {
    return ORTHANT_INFEASIBLE;
  }
  if (lp_->isProvenDualInfeasible() && lp_->algorithm() > 0 &&
      take_ray(lp_->unboundedRay(), lp_->numberColumns(), 1, ray_) &&
      proves_unbounded(lp(), ray_) && is_feasible(lp(), lp_->getColSolution())) {
    return ORTHANT_UNBOUNDED;
  }
  invalidate();
  return stop_.raised() ? ORTHANT_STOPPED : ORTHANT_FAILED;
}

int ClpSolver::retry(bool from_slack_basis, bool scaled) {
  const int scaling = lp_->scalingFlag();
  if (from_slack_basis) lp_->allSlackBasis(true);
  if (!scaled) lp_->scaling(0);
  lp_->primal();
  iterations_ += lp_->numberIterations();
  int status = judge();
  if (status == ORTHANT_FAILED && lp_->isProvenOptimal()) {
    lp_->dual();
    iterations_ += lp_->numberIterations();
    status = judge();
  }
  lp_->scaling(scaling);
  invalidate();
  return status;
}

void ClpSolver::prepare(ClpSimplex& auxiliary) const {
  const StopHandler handler(stop_);
  auxiliary.setLogLevel(0);
  auxiliary.loadProblem(*lp_->matrix(), lp_->getColLower(), lp_->getColUpper(), nullptr,
                        lp_->getRowLower(), lp_->getRowUpper());
  auxiliary.passInEventHandler(&handler);
  auxiliary.setPerturbation(kAutomaticPerturbation);
  limit_iterations(auxiliary);
}

// Both rays are the optimum of an LP that is always feasible and bounded, where CLP is reliable.
int ClpSolver::find_rays() {
  const int m = lp_->numberRows();
  const int n = lp_->numberColumns();
  const auto solve_tightly = [](ClpSimplex& auxiliary) {
    auxiliary.dual();
    auxiliary.scaling(0);
    auxiliary.setPrimalTolerance(kRayTolerance);
    auxiliary.setDualTolerance(kRayTolerance);
    auxiliary.primal();
  };

  // The duals of the least total violation are a Farkas ray, unless that violation is zero.
  ClpSimplex elastic;
  prepare(elastic);
  std::vector<CoinBigIndex> starts(2 * m + 1);
  std::vector<int> rows(2 * m);
  std::vector<double> signs(2 * m), ones(2 * m, 1);
  for (int k = 0; k < 2 * m; ++k) {
    starts[k + 1] = k + 1;
    rows[k] = k / 2;
    signs[k] = k % 2 == 0 ? 1 : -1;
  }
  elastic.addColumns(2 * m, nullptr, nullptr, ones.data(), starts.data(), rows.data(),
                     signs.data());
  solve_tightly(elastic);
  if (stop_.raised()) return ORTHANT_STOPPED;
  farkas_.assign(elastic.getRowPrice(), elastic.getRowPrice() + m);
  if (proves_infeasible(lp(), farkas_)) return ORTHANT_INFEASIBLE;
  if (!is_feasible(lp(), elastic.getColSolution())) return ORTHANT_FAILED;

  // The best direction of the recession cone, within the unit box.
  ClpSimplex cone;
  prepare(cone);
  for (int i = 0; i < m; ++i) {
    cone.setRowBounds(i, is_finite(lp_->getRowLower()[i]) ? 0 : -COIN_DBL_MAX,
                      is_finite(lp_->getRowUpper()[i]) ? 0 : COIN_DBL_MAX);
  }
  for (int j = 0; j < n; ++j) {
    cone.setColumnBounds(j, is_finite(lp_->getColLower()[j]) ? 0 : -1,
                         is_finite(lp_->getColUpper()[j]) ? 0 : 1);
    cone.setObjectiveCoefficient(j, lp_->getObjCoefficients()[j]);
  }
  solve_tightly(cone);
  if (stop_.raised()) return ORTHANT_STOPPED;
  ray_.assign(cone.getColSolution(), cone.getColSolution() + n);
  if (!proves_unbounded(lp(), ray_)) return ORTHANT_FAILED;
  std::copy_n(elastic.getColSolution(), n, lp_->primalColumnSolution());
  return ORTHANT_UNBOUNDED;
}

}  // namespace orthant
