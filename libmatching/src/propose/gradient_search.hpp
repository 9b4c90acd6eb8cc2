// Starts from the directions of a picture's gradients (Steger, 2002), which need no segmentation
// and do not change with the light.
#pragma once

#include "model/edge_pair.hpp"
#include "propose/candidate.hpp"
#include "refine/coarse_to_fine.hpp"
#include "support/context.hpp"

namespace contourmatch::detail {

/// The model's level that is tried at every place and turn: the coarsest, or in a small scene the
/// next. The coarsest blurs a buried part into what lies on it, so it serves only for its speed.
std::size_t searched_level(const EdgePair& pair, const Freedom& freedom);

/// Tries that level at every place, turn and scale, and gives the local maxima at
/// which about `least_coverage` of it may be seen, the best first. They are good to a pixel of that
/// level. The scale's range must be finite. The placements are of the model as `view` stretches it.
std::vector<Candidate> search_gradients(const EdgePair& pair, const Freedom& freedom,
                                        double least_coverage, const Context& context,
                                        const std::optional<Pose>& view = {});

/// For a round model: the turns about `pivot`, in the scene, that lay `edgels`, of the
/// fit's level, best on the scene's gradients. The best is first.
std::vector<Placement> sweep_turns(const EdgePair& pair, std::span<const ModelEdgel> edgels,
                                   const LevelFit& fit, Point pivot, const Freedom& freedom,
                                   std::size_t most_turns);

}  // namespace contourmatch::detail
