#pragma once

#include <functional>

#include "contour/edge_pair.hpp"
#include "contourmatch/find.hpp"

namespace contourmatch::detail {

/// The ways in which a picture may show a model's edges, the likeliest first, until `visit` returns
/// true: in the taught colours, in brightness, and as a drawing.
void for_each_edge_pair(const Model& model, const Picture& scene, Polarity polarity,
                        const std::function<bool(const EdgePair&)>& visit);

}  // namespace contourmatch::detail
