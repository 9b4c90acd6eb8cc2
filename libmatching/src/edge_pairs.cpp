#include "edge_pairs.hpp"

#include "model_data.hpp"

namespace contourmatch::detail {

ScenePyramids::ScenePyramids(const Picture& scene) : pixels_(Internals::of(scene)) {}

const Pyramid& ScenePyramids::along(const std::optional<ColourAxis>& axis) {
  std::unique_ptr<const Pyramid>& pyramid = built_[axis];
  if (!pyramid) {
    pyramid = pixels_.pyramid(axis);
  }
  return *pyramid;
}

void for_each_edge_pair(const Model& model, ScenePyramids& scene, Polarity polarity,
                        const std::function<bool(const EdgePair&)>& visit) {
  const auto& data = Internals::of(model);
  const Picture::Data& pixels = scene.pixels();
  const auto ends_with = [&](const EdgeModel& edges, const std::optional<ColourAxis>& axis) {
    return !edges.levels().empty() &&
           visit({edges, scene.along(axis), polarity == Polarity::same && !edges.is_drawing()});
  };
  if (const std::optional<Lesson>& lesson = data.taught) {
    const EdgeModel* colour = lesson->colour_edges.get();
    if (colour != nullptr && pixels.has_colour() && ends_with(*colour, colour->axis())) {
      return;
    }
    // A cut-out does not say what lies round it, so its own outline is a drawing.
    if (lesson->edges && (ends_with(*lesson->edges, std::nullopt) || !lesson->is_cut_out)) {
      return;
    }
  }
  if (!ends_with(data.drawn_edges(), std::nullopt)) {
    if (const std::optional<ColourAxis> axis = pixels.colour_axis()) {
      ends_with(data.drawn_edges(), axis);
    }
  }
}

}  // namespace contourmatch::detail
