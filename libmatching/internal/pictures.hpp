// What the command and the Python package need to know of models and matches made from pixels.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "contourmatch/match.hpp"

namespace contourmatch::detail {

/// The warnings that `extract` gave on a taught model's shape. They matter only where it is used.
std::vector<std::string> doubts_about_shape(const Model& model);

struct EdgeMatch {
  Match match;
  Shape fixed;  ///< The picture's edges that it was measured on.
};

/// Whether a search by edges may improve on this match of the silhouettes.
bool may_be_cluttered(const Model& moving, const Match& by_outline, const MatchOptions& options);

/// That search's match, if it is the better one.
std::optional<EdgeMatch> match_by_edges(const Model& moving, const Picture& fixed,
                                        const MatchOptions& options, const Match& by_outline);

}  // namespace contourmatch::detail
