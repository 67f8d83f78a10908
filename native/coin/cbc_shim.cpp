// Drives CbcModel directly. Cbc's own driver has a global argument parser and signal handlers, and
// it turns on preprocessing, whose mistakes no check of the returned point can reveal.
#include "cbc_shim.h"

#include <CbcConfig.h>

#include <CbcEventHandler.hpp>
#include <CbcHeuristicDiveCoefficient.hpp>
#include <CbcModel.hpp>
#include <CglGomory.hpp>
#include <CglMixedIntegerRounding2.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <vector>

#include "clp_shim.h"
#include "coin_support.h"
#include "trap.h"

namespace {

using orthant::StopSignal;

constexpr int kAtRootThenIfUseful = -1;
constexpr int kPassesAtRoot = 20;
constexpr int kStrongCandidates = 5;

// Cbc's default of 1e-5 would pass over solutions that are better by less.
constexpr double kLeastImprovement = 1e-9;

constexpr double kRowTolerance = 1e-7;
constexpr double kLeastIntegerTolerance = 1e-13;

// Stops the search, and keeps the last bound from before the signal: once an LP has been cut short,
// Cbc may drop its node as infeasible.
class Monitor final : public CbcEventHandler {
 public:
  Monitor(const StopSignal& signal, double& bound) : signal_(signal), bound_(bound) {}

  CbcAction event(CbcEvent event) override {
    if (event != node && event != treeStatus) return noAction;
    if (signal_.raised()) return stop;
    if (model_->parentModel() == nullptr) {
      bound_ = std::max(bound_, model_->getBestPossibleObjValue());
    }
    return noAction;
  }

  CbcEventHandler* clone() const override { return new Monitor(*this); }

 private:
  const StopSignal& signal_;
  double& bound_;
};

// Cbc closes a node whose point passes as integer, even if that point then proves infeasible or
// dearer once it is rounded. Such a node may hold the optimum, so its bound is kept here.
class AuditedModel final : public CbcModel {
 public:
  using CbcModel::CbcModel;

  double checkSolution(double cutoff, double* solution, int fix, double claimed) override {
    const double checked = CbcModel::checkSolution(cutoff, solution, fix, claimed);
    if (checked > claimed + kLeastImprovement * std::max(1.0, std::fabs(claimed))) {
      dropped_bound_ = std::min(dropped_bound_, claimed);
    }
    return checked;
  }

  double dropped_bound() const { return dropped_bound_; }

 private:
  double dropped_bound_ = INFINITY;
};

// Cbc drops a node whose point passes as integer but is infeasible once rounded. So rounding must
// not move a row by more than CLP's tolerance, even through a big-M.
double integer_tolerance(const OsiClpSolverInterface& solver) {
  double largest = 1;
  for (int j = 0; j < solver.getNumCols(); ++j) {
    const CoinShallowPackedVector column = solver.getMatrixByCol()->getVector(j);
    if (solver.isInteger(j)) largest = std::max(largest, column.infNorm());
  }
  return std::max(kLeastIntegerTolerance, kRowTolerance / largest);
}

// There is no probing: Cgl's cuts off the optima of some small models with general integers.
void equip(CbcModel& model) {
  CglGomory gomory;
  CglMixedIntegerRounding2 rounding_cuts;
  model.addCutGenerator(&gomory, kAtRootThenIfUseful);
  model.addCutGenerator(&rounding_cuts, kAtRootThenIfUseful);
  CbcRounding rounding(model);
  CbcHeuristicDiveCoefficient diving(model);
  model.addHeuristic(&rounding);
  model.addHeuristic(&diving);
  model.setMaximumCutPassesAtRoot(kPassesAtRoot);
  model.setNumberStrong(kStrongCandidates);
  model.setNumberBeforeTrust(kStrongCandidates);
}

int search(const OsiClpSolverInterface& solver, double cutoff, double absolute_gap,
           double relative_gap, const StopSignal& signal, double* values, double* summary) {
  double& objective = summary[0];
  double& bound = summary[1];
  AuditedModel model(solver);
  const Monitor monitor(signal, bound);
  model.setLogLevel(0);
  model.passInEventHandler(&monitor);
  model.initialSolve();
  if (signal.raised()) return ORTHANT_STOPPED;
  if (model.isInitialSolveProvenDualInfeasible()) return ORTHANT_UNBOUNDED;
  if (model.isInitialSolveProvenPrimalInfeasible()) return ORTHANT_INFEASIBLE;
  if (!model.isInitialSolveProvenOptimal()) return ORTHANT_FAILED;
  bound = model.solver()->getObjValue();

  equip(model);
  model.setIntegerTolerance(integer_tolerance(solver));
  model.setCutoffIncrement(kLeastImprovement);
  model.setAllowableGap(absolute_gap);
  model.setAllowableFractionGap(relative_gap);
  if (orthant::is_finite(cutoff)) model.setCutoff(cutoff);
  model.branchAndBound();
  summary[2] = model.getNodeCount();
  if (model.bestSolution() != nullptr && model.getObjValue() <= cutoff) {
    std::copy_n(model.bestSolution(), solver.getNumCols(), values);
    objective = model.getObjValue();
  }
  bound = std::min({bound, objective, model.dropped_bound()});
  if (signal.raised()) return ORTHANT_STOPPED;
  if (model.status() != 0) return ORTHANT_FAILED;
  if (!std::isfinite(objective)) {
    return model.dropped_bound() < cutoff ? ORTHANT_FAILED : ORTHANT_INFEASIBLE;
  }
  const bool ended_on_gap = model.secondaryStatus() == 2;
  bound = ended_on_gap ? std::min(objective, model.getBestPossibleObjValue()) : objective;
  bound = std::min(bound, model.dropped_bound());
  return ORTHANT_OPTIMAL;
}

}  // namespace

const char* orthant_cbc_version() { return CBC_VERSION; }

int orthant_cbc_solve(int column_count, const double* lower, const double* upper,
                      const double* cost, int integer_count, const int* integers, int row_count,
                      const double* row_lower, const double* row_upper, const int* starts,
                      const int* columns, const double* coefficients, double cutoff,
                      double absolute_gap, double relative_gap, const int32_t* stop, double* values,
                      double* summary) {
  try {
    const StopSignal signal{stop};
    const orthant::StopHandler handler(signal);
    const CoinPackedMatrix matrix(false, column_count, row_count, starts[row_count], coefficients,
                                  columns, starts, nullptr);
    OsiClpSolverInterface solver;
    solver.messageHandler()->setLogLevel(0);
    solver.loadProblem(matrix, nullptr, nullptr, cost, nullptr, nullptr);
    for (int j = 0; j < column_count; ++j) {
      solver.setColBounds(j, orthant::to_coin(lower[j]), orthant::to_coin(upper[j]));
    }
    for (int i = 0; i < row_count; ++i) {
      if (row_lower[i] > row_upper[i]) return ORTHANT_INFEASIBLE;
      solver.setRowBounds(i, orthant::to_coin(row_lower[i]), orthant::to_coin(row_upper[i]));
    }
    for (int k = 0; k < integer_count; ++k) {
      const int j = integers[k];
      solver.setInteger(j);
      solver.setColBounds(j, std::ceil(solver.getColLower()[j] - kLeastImprovement),
                          std::floor(solver.getColUpper()[j] + kLeastImprovement));
    }
    for (int j = 0; j < column_count; ++j) {
      if (solver.getColLower()[j] > solver.getColUpper()[j]) return ORTHANT_INFEASIBLE;
    }
    solver.setSolveOptions(orthant::stoppable_dual(matrix));
    solver.setHintParam(OsiDoReducePrint, true, OsiHintTry);
    solver.getModelPtr()->setLogLevel(0);
    solver.getModelPtr()->passInEventHandler(&handler);
    // The search changes only its own copy of the solver.
    int status = ORTHANT_FAILED;
    orthant::completes([&] {
      status = search(solver, cutoff, absolute_gap, relative_gap, signal, values, summary);
    });
    return status;
  } catch (...) {
    return ORTHANT_FAILED;
  }
}
