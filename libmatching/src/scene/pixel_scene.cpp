#include <map>

#include "scene/edge_locator.hpp"
#include "scene/model_data.hpp"
#include "scene/scene.hpp"

namespace contourmatch::detail {
namespace {

class PixelScene final : public Scene {
 public:
  explicit PixelScene(const Picture::Data& picture) : picture_(picture) {}

  Locators locators_for(const Model& model, const SceneSearch& search) override {
    const auto& data = Internals::of(model);
    Locators locators;
    const auto add = [&](const EdgeModel& edges, const std::optional<ColourAxis>& axis) {
      if (!edges.levels().empty()) {
        const Plane& plane = planes_.try_emplace(axis, picture_, axis).first->second;
        const bool is_polar = search.polarity != Polarity::any && !edges.is_drawing();
        locators.push_back(std::make_unique<const EdgeLocator>(
            EdgePair{edges, *plane.pyramid, is_polar, search.tolerance},
            SceneTones{picture_, plane.histogram}, search.freedom));
      }
    };
    if (data.taught && !data.taught->edges.empty() && !search.by_silhouette) {
      for (const EdgeModel& edges : data.taught->edges) {
        if ((!edges.axis() || picture_.has_colour()) &&
            (!edges.is_negative() || !search.polarity)) {
          add(edges, edges.axis());
        }
      }
      return locators;
    }
    add(data.drawn_edges(), std::nullopt);
    if (const std::optional<ColourAxis>& axis = axis_.get([&] { return picture_.colour_axis(); })) {
      add(data.drawn_edges(), axis);
    }
    return locators;
  }

 private:
  /// The picture along a colour axis, or else in brightness.
  struct Plane {
    Plane(const Picture::Data& picture, const std::optional<ColourAxis>& axis)
        : pyramid(picture.pyramid(axis, Transparency::backdrop)), histogram(picture, *pyramid) {}

    std::unique_ptr<const Pyramid> pyramid;
    ToneHistogram histogram;
  };

  const Picture::Data& picture_;
  std::map<std::optional<ColourAxis>, Plane> planes_;
  Lazy<std::optional<ColourAxis>> axis_;
};

}  // namespace

std::unique_ptr<Scene> pixel_scene(const Picture::Data& picture) {
  return std::make_unique<PixelScene>(picture);
}

}  // namespace contourmatch::detail
