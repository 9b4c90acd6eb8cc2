#include "contourmatch/model.hpp"

#include <string>

#include "model_data.hpp"
#include "shape/silhouette.hpp"
#include "shape/traversal.hpp"
#include "shape/validation.hpp"

namespace contourmatch {
namespace detail {
namespace {

std::unique_ptr<const EdgeModel> learn_edges(const Picture::Data& picture,
                                             const std::optional<ColourAxis>& axis) {
  auto edges = std::make_unique<const EdgeModel>(picture, axis);
  return edges->levels().empty() ? nullptr : std::move(edges);
}

const EdgeModel* best_edges(const Lesson& lesson) {
  return lesson.colour_edges ? lesson.colour_edges.get() : lesson.edges.get();
}

/// Whether the silhouette is the whole pattern, and not one letter of a word.
bool spans(const Shape& silhouette, const EdgeModel& edges) {
  constexpr double least_share = 0.75;
  const Box box = Box::around(silhouette);
  const EdgeLevel& level = edges.levels().back();
  const double margin = 2 * level.pitch + 0.05 * edges.radius();
  const Box wider =
      Box::about(box.centre() - edges.origin(), box.size() + 2 * Point{margin, margin});
  const auto within = std::ranges::count_if(
      level.probes, [&](const Edgel& probe) { return wider.contains(probe.point); });
  return static_cast<double>(within) >= least_share * static_cast<double>(level.probes.size());
}

bool is_all_of(const Shape& silhouette, const EdgeModel& edges) {
  constexpr double least_share = 0.9;
  const OutlineIndex outline(silhouette);
  const EdgeLevel& level = edges.levels().back();
  const auto on = std::ranges::count_if(level.probes, [&](const Edgel& probe) {
    return outline.nearest(edges.origin() + probe.point).squared_distance <=
           level.pitch * level.pitch;
  });
  return static_cast<double>(on) >= least_share * static_cast<double>(level.probes.size());
}

}  // namespace
}  // namespace detail

void detail::validate_for_matching(const Shape& shape, std::string_view name) {
  // Matching multiplies up to four lengths together.
  constexpr double largest_allowed = 1e60;
  validate(shape, name);
  double largest = 0;
  for_each_vertex(
      shape, [&](Point p) { largest = std::max(largest, std::max(std::abs(p.x), std::abs(p.y))); });
  if (largest > largest_allowed || (largest > 0 && largest < 1 / largest_allowed)) {
    throw InputError(std::string(name) +
                     " is too large or too small to match: give it in a unit that brings its "
                     "largest coordinate between 1e-60 and 1e60");
  }
}

Model::Data::Data(Shape given, std::optional<detail::Lesson> lesson)
    : shape(std::move(given)), taught(std::move(lesson)) {
  auto [regular, noise] = detail::regularise(shape);
  is_regularised_ = regular.has_value();
  regular_ = std::make_unique<const detail::Contour>(regular ? std::move(*regular) : shape,
                                                     detail::centroid_of(shape), noise);
}

Model::Model(Shape shape) {
  detail::validate_for_matching(shape, "the shape");
  data_ = std::make_shared<const Data>(std::move(shape));
}

Model::Model(const Picture& picture) {
  const Picture::Data& pixels = Internals::of(picture);
  detail::Silhouette silhouette = pixels.silhouette();
  detail::Lesson lesson{.edges = detail::learn_edges(pixels, std::nullopt),
                        .is_cut_out = silhouette.is_cut_out};
  if (const std::optional<detail::ColourAxis> axis = pixels.colour_axis()) {
    lesson.colour_edges = detail::learn_edges(pixels, axis);
  }
  const detail::EdgeModel* edges = detail::best_edges(lesson);
  if (edges == nullptr && silhouette.shape.empty()) {
    throw InputError("the picture is blank, or holds only specks: it has no edge to teach");
  }
  lesson.has_clear_silhouette =
      !silhouette.shape.empty() &&
      (edges == nullptr || (silhouette.is_clear && detail::spans(silhouette.shape, *edges)));
  lesson.is_plain_silhouette = lesson.has_clear_silhouette &&
                               (edges == nullptr || detail::is_all_of(silhouette.shape, *edges));
  Shape shape = std::move(silhouette.shape);
  if (shape.empty() && edges != nullptr) {
    shape = edges->levels().back().chains;
  }
  detail::validate_for_matching(shape, "the shape");
  lesson.centre = lesson.has_clear_silhouette ? detail::centroid_of(shape) : pixels.centre();
  data_ = std::make_shared<const Data>(std::move(shape), std::move(lesson));
}

const Shape& Model::edges() const {
  const detail::EdgeModel* edges = data_->taught ? detail::best_edges(*data_->taught) : nullptr;
  return edges != nullptr ? edges->levels().back().chains : data_->shape;
}

const Shape& Model::shape() const {
  return data_->shape;
}

Point Model::centre() const {
  return data_->taught ? data_->taught->centre : data_->regular().origin();
}

double Model::radius() const {
  return data_->exact().radius();
}

}  // namespace contourmatch
