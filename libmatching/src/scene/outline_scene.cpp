#include "scene/outline_locator.hpp"
#include "scene/scene.hpp"

namespace contourmatch::detail {
namespace {

class OutlineScene final : public Scene {
 public:
  explicit OutlineScene(const Shape& shape) {
    if (!shape.empty()) {
      validate_for_matching(shape, "the scene");
      const auto [regular, noise] = regularise(shape);
      const Shape& edges = regular ? *regular : shape;
      outline_ = std::make_unique<const Contour>(edges, centroid_of(edges), noise);
    }
  }

  Locators locators_for(const Model& model, const SceneSearch& search) override {
    Locators locators;
    if (outline_ && outline_->length() > 0) {
      locators.push_back(std::make_unique<const OutlineLocator>(
          model, *outline_, search.freedom, search.tolerance, search.polarity != Polarity::same));
    }
    return locators;
  }

 private:
  std::unique_ptr<const Contour> outline_;
};

}  // namespace

std::unique_ptr<Scene> outline_scene(const Shape& shape) {
  return std::make_unique<OutlineScene>(shape);
}

}  // namespace contourmatch::detail
