// Inspection of outlines that came from pictures, with its warnings.
#pragma once

#include <functional>

#include "contourmatch/inspect.hpp"
#include "contourmatch/warning.hpp"

namespace contourmatch::detail {

/// The picture that an outline came from. The default stands for none.
struct FieldOfView {
  double pixel = 0;
  /// How many pixels a point lies inside the picture's border.
  std::function<double(Point)> inset;
};

/// An outline as a picture shows it.
struct Viewed {
  const Shape& shape;
  FieldOfView view;
};

/// What places a reference that the border of its picture cuts: its edges without the border's.
/// None for one that is whole.
std::optional<Model> model_of_cut(const Viewed& reference);

struct JudgedInspection : Inspection {
  Warnings doubts;
};

/// Gives poses from a search of the part's pixels. That sees detail too fine for the votes of the
/// outlines, such as which pad of a grid is which.
using PixelSearch = std::function<std::vector<Pose>()>;

/// `model` is the reference's own, or its model_of_cut. `search`, which may be empty, is called
/// only if the outlines leave the pose open.
JudgedInspection inspect_viewed(const Viewed& reference, const Model& model, const Viewed& part,
                                const InspectOptions& options, const PixelSearch& search = {});

}  // namespace contourmatch::detail
