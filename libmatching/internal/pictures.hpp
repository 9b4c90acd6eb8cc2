// Finding and matching, with what a job reports beside the poses.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "contourmatch/find.hpp"
#include "contourmatch/match.hpp"
#include "contourmatch/warning.hpp"
#include "score.hpp"

namespace contourmatch::detail {

/// A placement that was judged, for the program that fits the score.
struct Judged {
  std::size_t model = 0;
  Pose pose;
  Terms terms;
  bool is_accepted = false;
};

struct Finding : Detections {
  Warnings doubts;
  std::vector<Judged> judged;
};

/// These do what `find_all` does, but return the doubts and never call `options.warn`. If nothing
/// is found, `explains_miss` adds a further search, and one more doubt: how near the best candidate
/// came. No other doubt depends on it.
Finding find_in(std::span<const Model> models, const Shape& scene, const FindOptions& options,
                bool explains_miss);
Finding find_in(std::span<const Model> models, const Picture& scene, const FindOptions& options,
                bool explains_miss);

struct PictureMatch {
  Match match;
  std::optional<Shape>
      edges;  ///< The picture's edges that it was measured on, if it went by edges.
};

/// Matches `moving` on `fixed`, the silhouette of `picture`. If a partial match shows too little
/// there, `taught` is called, and its edges are sought in the picture. The better match is
/// returned.
PictureMatch match_in_picture(const Model& moving, const std::function<Model()>& taught,
                              const Model& fixed, const Picture& picture,
                              const MatchOptions& options);

}  // namespace contourmatch::detail
