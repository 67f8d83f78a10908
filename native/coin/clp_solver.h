// One CLP model, and the ladder of attempts that ends in a verdict that checks.
#ifndef ORTHANT_CLP_SOLVER_H
#define ORTHANT_CLP_SOLVER_H

#include <ClpSimplex.hpp>
#include <memory>
#include <vector>

#include "coin_support.h"
#include "trap.h"

namespace orthant {

class ClpSolver {
 public:
  ClpSolver();

  ClpSimplex& lp() { return *lp_; }

  // Runs work on the model. Once CLP has given up in such work, the model is lost: it is empty,
  // later work is skipped, and every solve fails.
  template <class Work>
  void attempt(Work work) {
    if (!lost_ && !completes(work)) lose();
  }

  // Must follow every edit but one of bounds or costs: CLP's work arrays no longer fit.
  void invalidate();

  // Returns a status of clp_shim.h.
  int solve(int algorithm, const int32_t* stop);

  int iterations() const { return iterations_; }
  const std::vector<double>& farkas() const { return farkas_; }
  const std::vector<double>& ray() const { return ray_; }

 private:
  void lose();
  int climb(int algorithm);
  void run(int algorithm);
  int judge();
  int retry(bool from_slack_basis, bool scaled);
  int find_rays();
  void prepare(ClpSimplex& auxiliary) const;

  StopSignal stop_;
  std::unique_ptr<ClpSimplex> lp_ = std::make_unique<ClpSimplex>();
  bool lost_ = false;
  int iterations_ = 0;
  std::vector<double> farkas_;
  std::vector<double> ray_;
};

}  // namespace orthant

#endif
