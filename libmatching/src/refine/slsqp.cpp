#include "refine/slsqp.hpp"

#include <nlopt.h>

#include <algorithm>
#include <exception>
#include <memory>
#include <numeric>
#include <vector>

namespace contourmatch::detail {
namespace {

/// The callers scale their problems so that a step of 1 is a large one.
constexpr double step_tolerance = 1e-7;
constexpr double constraint_tolerance = 1e-8;

struct Callbacks {
  const Objective& objective;
  std::span<const LinearConstraint> constraints;
  nlopt_opt optimiser;
  std::exception_ptr failure;  ///< No exception may cross NLopt's C code.
};

double evaluate_objective(unsigned count, const double* x, double* gradient, void* data) {
  Callbacks& run = *static_cast<Callbacks*>(data);
  std::array<double, max_unknowns> unused{};
  std::optional<double> value;
  try {
    value = run.objective({x, count}, {gradient != nullptr ? gradient : unused.data(), count});
  } catch (...) {
    run.failure = std::current_exception();
  }
  if (!value) {
    nlopt_force_stop(run.optimiser);
  }
  return value.value_or(0);
}

void evaluate_constraints(unsigned /*constraint_count*/, double* excess, unsigned count,
                          const double* x, double* gradients, void* data) {
  for (const LinearConstraint& constraint : static_cast<Callbacks*>(data)->constraints) {
    *excess++ = std::inner_product(x, x + count, constraint.slope.begin(), -constraint.limit);
    if (gradients != nullptr) {
      gradients = std::copy_n(constraint.slope.begin(), count, gradients);
    }
  }
}

}  // namespace

void run_slsqp(const Objective& objective, std::span<const LinearConstraint> constraints,
               std::span<double> x, int max_evaluations) {
  const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> optimiser(
      nlopt_create(NLOPT_LD_SLSQP, static_cast<unsigned>(x.size())), nlopt_destroy);
  if (!optimiser) {
    throw std::bad_alloc();
  }
  Callbacks run{objective, constraints, optimiser.get(), nullptr};
  nlopt_set_min_objective(run.optimiser, evaluate_objective, &run);
  nlopt_set_maxeval(run.optimiser, max_evaluations);
  nlopt_set_xtol_abs1(run.optimiser, step_tolerance);
  if (!constraints.empty()) {
    const std::vector<double> tolerances(constraints.size(), constraint_tolerance);
    nlopt_add_inequality_mconstraint(run.optimiser, static_cast<unsigned>(constraints.size()),
                                     evaluate_constraints, &run, tolerances.data());
  }
  double value = 0;
  nlopt_optimize(run.optimiser, x.data(), &value);
  if (run.failure) {
    std::rethrow_exception(run.failure);
  }
}

}  // namespace contourmatch::detail
