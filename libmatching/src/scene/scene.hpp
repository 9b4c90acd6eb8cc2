// Outlines or pixels behind one interface. A scene keeps what it has built, for all models.
#pragma once

#include <memory>

#include "contourmatch/find.hpp"
#include "scene/locator.hpp"

namespace contourmatch::detail {

struct SceneSearch {
  Freedom freedom;
  std::optional<double> tolerance;  ///< In the scene's units, or none for the default.
  std::optional<Polarity> polarity;
  bool by_silhouette = false;  ///< Seek a taught picture's outline alone, as if it were a drawing.
};

class Scene {
 public:
  virtual ~Scene() = default;

  /// One for each way in which the scene may show the model. They last as long as the scene does.
  virtual Locators locators_for(const Model& model, const SceneSearch& search) = 0;
};

/// All the shape's outlines count, holes too.
std::unique_ptr<Scene> outline_scene(const Shape& shape);

/// The picture must outlive it.
std::unique_ptr<Scene> pixel_scene(const Picture::Data& picture);

/// Where a model lay in the last frame.
struct LastSeen {
  const Model* model = nullptr;
  Pose pose;
};

/// The same, but each model is sought only near where it was last seen, and turned a little from
/// that. Only the pixels there are read.
std::unique_ptr<Scene> tracked_scene(const Picture::Data& picture, std::vector<LastSeen> parts);

}  // namespace contourmatch::detail
