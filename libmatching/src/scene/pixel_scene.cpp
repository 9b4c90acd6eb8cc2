#include <map>

#include "pose/tilt.hpp"
#include "scene/edge_locator.hpp"
#include "scene/model_data.hpp"
#include "scene/scene.hpp"

namespace contourmatch::detail {
namespace {

using PlaneAxis = std::optional<ColourAxis>;

class PixelScene : public Scene {
 public:
  explicit PixelScene(const Picture::Data& picture) : picture_(picture) {}

  Locators locators_for(const Model& model, const SceneSearch& search) final {
    const auto& data = Internals::of(model);
    Locators locators;
    const auto add = [&](const EdgeModel& edges, const PlaneAxis& axis) {
      if (edges.levels().empty()) {
        return;
      }
      const bool is_polar = search.polarity != Polarity::any && !edges.is_drawing();
      const SceneTones tones{picture_,
                             edges.is_drawing()
                                 ? nullptr
                                 : &histograms_.try_emplace(axis, picture_, axis).first->second};
      for (const auto& [pyramid, freedom, expected] :
           places_for(model, edges, axis, search.freedom)) {
        locators.push_back(std::make_unique<const EdgeLocator>(
            EdgePair{edges, *pyramid, is_polar, search.tolerance}, tones, freedom, expected));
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
    if (const PlaneAxis& axis = axis_.get([&] { return picture_.colour_axis(); })) {
      add(data.drawn_edges(), axis);
    }
    return locators;
  }

 protected:
  /// Pixels to search, and the placements that are allowed there.
  struct Place {
    const Pyramid* pyramid = nullptr;
    Freedom freedom;
    std::optional<Placement> expected;
  };
  virtual std::vector<Place> places_for(const Model& model, const EdgeModel& edges,
                                        const PlaneAxis& axis, const Freedom& freedom) = 0;

  const Picture::Data& picture() const { return picture_; }

 private:
  const Picture::Data& picture_;
  std::map<PlaneAxis, ToneHistogram> histograms_;
  Lazy<PlaneAxis> axis_;
};

class WholeScene final : public PixelScene {
 public:
  using PixelScene::PixelScene;

 private:
  std::vector<Place> places_for(const Model& /*model*/, const EdgeModel& /*edges*/,
                                const PlaneAxis& axis, const Freedom& freedom) override {
    std::unique_ptr<const Pyramid>& pyramid = pyramids_[axis];
    if (!pyramid) {
      pyramid = picture().pyramid(axis, Transparency::backdrop);
    }
    return {{pyramid.get(), freedom}};
  }

  std::map<PlaneAxis, std::unique_ptr<const Pyramid>> pyramids_;
};

class TrackedScene final : public PixelScene {
 public:
  TrackedScene(const Picture::Data& picture, std::vector<LastSeen> parts)
      : PixelScene(picture), parts_(std::move(parts)) {}

 private:
  // What a part may do between two frames. One that does more is lost, and sought in the whole
  // frame.
  static constexpr double most_shift = 0.3;  ///< Of any point, in radii.
  static constexpr double most_turn = radians(15);
  static constexpr double most_growth = 1.1;

  static Freedom near(const Pose& last, Freedom freedom) {
    const double angle = freedom.clamp({.angle = radians(last.angle_deg())}).angle;
    freedom.angle = {std::max(freedom.angle.low, angle - most_turn),
                     std::min(freedom.angle.high, angle + most_turn)};
    const double scale =
        std::clamp(stretches_of(last).larger, freedom.scale.low, freedom.scale.high);
    freedom.scale = {std::max(freedom.scale.low, scale / most_growth),
                     std::min(freedom.scale.high, scale * most_growth)};
    freedom.mirror &= last.mirrored();
    return freedom;
  }

  std::vector<Place> places_for(const Model& model, const EdgeModel& edges, const PlaneAxis& axis,
                                const Freedom& freedom) override {
    constexpr double blur = 2;  // In pixels of the top level.
    std::vector<Place> places;
    for (std::size_t number = 0; number < parts_.size(); ++number) {
      const auto& [own, pose] = parts_[number];
      if (&Internals::of(*own) != &Internals::of(model)) {
        continue;
      }
      const Freedom allowed = near(pose, freedom);
      std::unique_ptr<const Pyramid>& window = windows_[{number, axis}];
      if (!window) {
        Box box;
        for (const Edgel& probe : edges.levels()[0].probes) {
          box.add(pose * (edges.origin() + probe.point));
        }
        const double margin =
            pose.scale() * (most_shift * edges.radius() + blur * edges.levels()[0].pitch);
        window = picture().window(axis, box.low - Point{margin, margin},
                                  box.high + Point{margin, margin});
      }
      if (window) {
        places.push_back({window.get(), allowed,
                          allowed.clamp({radians(pose.angle_deg()), pose * edges.origin(),
                                         pose.scale(), pose.mirrored()})});
      }
    }
    return places;
  }

  std::vector<LastSeen> parts_;
  std::map<std::pair<std::size_t, PlaneAxis>, std::unique_ptr<const Pyramid>> windows_;
};

}  // namespace

std::unique_ptr<Scene> pixel_scene(const Picture::Data& picture) {
  return std::make_unique<WholeScene>(picture);
}

std::unique_ptr<Scene> tracked_scene(const Picture::Data& picture, std::vector<LastSeen> parts) {
  return std::make_unique<TrackedScene>(picture, std::move(parts));
}

}  // namespace contourmatch::detail
