#pragma once

#include <vector>

#include "refine/pair.hpp"

namespace contourmatch::detail {

/// Starts to try when `fit` may have left unmatched a feature that is too small for the distance
/// fields: a notch, a small hole, or the keyway of a gear whose teeth have caught one place off.
std::vector<Placement> fine_feature_starts(const Pair& pair, const Fit& fit);

}  // namespace contourmatch::detail
