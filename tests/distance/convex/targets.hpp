#pragma once

#include <string>
#include "catch.hpp"

#include "convex/job.hpp"
#include "support/fixed_size_targets.hpp"

// After the choice of targets above.
#include <hwy/targets.h>

namespace contourmatch::testing {

/// Runs check(seed) once with each instruction set that this processor has.
template <typename Check>
void on_every_target(Check check) {
  struct Restorer {
    ~Restorer() { hwy::SetSupportedTargetsForTest(0); }
  } const restorer;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    INFO(hwy::TargetName(target));
    REQUIRE(std::string(detail::convex::vector_target()) == hwy::TargetName(target));
    check(static_cast<unsigned>(target % 1009));
  }
}

}  // namespace contourmatch::testing
