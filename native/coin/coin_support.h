// What the CLP and Cbc shims share: the stop signal from Java, the meaning of infinity, and the
// options of a solve from scratch.
#ifndef ORTHANT_COIN_SUPPORT_H
#define ORTHANT_COIN_SUPPORT_H

#include <ClpEventHandler.hpp>
#include <ClpSolve.hpp>
#include <CoinFinite.hpp>
#include <CoinPackedMatrix.hpp>
#include <cmath>
#include <cstdint>
#include <vector>

namespace orthant {

// Another thread writes the flag, so it is read atomically. It is valid during one call only.
struct StopSignal {
  const int32_t* flag = nullptr;

  bool raised() const { return flag != nullptr && __atomic_load_n(flag, __ATOMIC_RELAXED) != 0; }
};

// CLP clones its handler into every model that it derives, and all of them share the signal.
class StopHandler final : public ClpEventHandler {
 public:
  explicit StopHandler(const StopSignal& signal) : signal_(signal) {}

  int event(Event event) override { return event == endOfIteration && signal_.raised() ? 0 : -1; }

  ClpEventHandler* clone() const override { return new StopHandler(*this); }

 private:
  const StopSignal& signal_;
};

// Model.INFINITY in Java.
constexpr double kInfinity = 1e20;

inline bool is_finite(double bound) { return std::fabs(bound) < kInfinity; }

inline double to_coin(double bound) {
  return is_finite(bound) ? bound : std::copysign(COIN_DBL_MAX, bound);
}

// CLP's presolve cannot be stopped, so it runs only where it is sure to be short. For each entry
// that it removes it may scan that entry's row and column, so its work is estimated as the sum of
// their squared lengths, plus a fixed amount for each entry. The limit is about two seconds.
inline bool presolve_is_short(const CoinPackedMatrix& matrix) {
  constexpr double kWorkPerEntry = 1e4;
  constexpr double kMostWork = 2e10;
  std::vector<int> minor_lengths(matrix.getMinorDim());
  double work = kWorkPerEntry * matrix.getNumElements();
  for (int major = 0; major < matrix.getMajorDim(); ++major) {
    const CoinShallowPackedVector line = matrix.getVector(major);
    work += static_cast<double>(line.getNumElements()) * line.getNumElements();
    for (int k = 0; k < line.getNumElements(); ++k) ++minor_lengths[line.getIndices()[k]];
  }
  for (const double length : minor_lengths) work += length * length;
  return work <= kMostWork;
}

// The dual simplex from scratch, in a way that answers to the stop signal.
inline ClpSolve stoppable_dual(const CoinPackedMatrix& matrix) {
  constexpr int kSignalOption = 2;
  constexpr int kLeaveSignalsAlone = 1;
  constexpr int kPrimalStartOption = 1;
  constexpr int kStartWithoutCrash = 4;  // CLP's crash procedures cannot be stopped either.
  ClpSolve options;
  options.setSolveType(ClpSolve::useDual);
  options.setSpecialOption(kSignalOption, kLeaveSignalsAlone);
  options.setSpecialOption(kPrimalStartOption, kStartWithoutCrash);
  if (!presolve_is_short(matrix)) options.setPresolveType(ClpSolve::presolveOff);
  return options;
}

}  // namespace orthant

#endif
