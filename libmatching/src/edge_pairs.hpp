#pragma once

#include <functional>
#include <map>

#include "contour/edge_pair.hpp"
#include "contourmatch/find.hpp"

namespace contourmatch::detail {

/// The pyramids of one picture. Each is built when it is first needed, and then kept.
class ScenePyramids {
 public:
  explicit ScenePyramids(const Picture& scene);

  const Picture::Data& pixels() const { return pixels_; }
  /// The pyramid along `axis`, or else that of the brightness.
  const Pyramid& along(const std::optional<ColourAxis>& axis);

 private:
  const Picture::Data& pixels_;
  std::map<std::optional<ColourAxis>, std::unique_ptr<const Pyramid>> built_;
};

/// The ways in which a picture may show a model's edges, the likeliest first, until `visit` returns
/// true: in the taught colours, in brightness, and as a drawing. A pair lasts as long as `scene`.
void for_each_edge_pair(const Model& model, ScenePyramids& scene, Polarity polarity,
                        const std::function<bool(const EdgePair&)>& visit);

}  // namespace contourmatch::detail
