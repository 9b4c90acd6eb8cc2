// The pose of a part that may be badly damaged, by the locator of `find`.
#pragma once

#include "inspection.hpp"

namespace contourmatch::detail {

/// `edges` are the part's, with their solid on the left, chains too. None if too little of the
/// model is among them.
std::optional<Instance> align(const Model& model, const Shape& edges, const InspectOptions& options,
                              const PixelSearch& search, Warnings& doubts);

}  // namespace contourmatch::detail
