// The warnings of `find`.
#pragma once

#include "contourmatch/warning.hpp"
#include "detect.hpp"

namespace contourmatch::detail {

/// Adds those about one instance, which lies at `position` and was fitted on `seen`.
void doubt_instance(const Hypothesis& instance, std::span<const Correspondence> seen,
                    Point position, Warnings& doubts);
/// The same for a part at a slant. `is_loose` says that its edges do not fix the motion.
void doubt_tilted_instance(const Hypothesis& instance, bool is_loose, Point position,
                           Warnings& doubts);

Warning silhouette_only();
Warning out_of_time();

/// For a search that found nothing: how near the best of `rejected` came, and what would admit it.
/// If none came near, the scene is searched again for less.
Warning explain_miss(std::span<const Model> models, Scene& scene, Detecting detecting,
                     std::vector<Hypothesis> rejected, const Context& context);

}  // namespace contourmatch::detail
