#include "contourmatch/model.hpp"

#include <string>

#include "scene/model_data.hpp"
#include "shape/silhouette.hpp"
#include "shape/traversal.hpp"
#include "shape/validation.hpp"

namespace contourmatch {
namespace detail {
namespace {

std::vector<EdgeModel> edges_of(const Picture::Data& picture, const OutlineIndex* silhouette) {
  std::vector<EdgeModel> all;
  if (const std::optional<ColourAxis> axis = picture.colour_axis()) {
    all.emplace_back(picture, axis, silhouette);
  }
  all.emplace_back(picture, std::nullopt, silhouette);
  std::erase_if(all, [](const EdgeModel& edges) { return edges.levels().empty(); });
  return all;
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

Model::Data::Data(Shape given, std::optional<detail::Appearance> appearance, bool polar_chains)
    : shape(std::move(given)),
      taught(std::move(appearance)),
      polar_chains_(polar_chains),
      regularised_(detail::regularise(shape)) {}

Model::Model(Shape shape) {
  detail::validate_for_matching(shape, "the shape");
  data_ = std::make_shared<const Data>(std::move(shape));
}

Model::Model(const Picture& picture) {
  const Picture::Data& pixels = Internals::of(picture);
  detail::Silhouette silhouette = pixels.silhouette();
  Shape& shape = silhouette.shape;
  detail::Appearance taught{detail::edges_of(pixels, nullptr)};
  std::vector<detail::EdgeModel>& edges = taught.edges;
  if (edges.empty() && shape.empty()) {
    throw InputError("the picture is blank, or holds only specks: it has no edge to teach");
  }
  taught.is_cut_out = silhouette.is_cut_out;
  taught.has_clear_silhouette =
      !shape.empty() && (edges.empty() || (silhouette.is_clear && detail::spans(shape, edges[0])));
  taught.is_plain_silhouette =
      taught.has_clear_silhouette && (edges.empty() || detail::is_all_of(shape, edges[0]));
  if (taught.has_clear_silhouette && !edges.empty()) {
    const detail::OutlineIndex part(shape);
    edges = detail::edges_of(pixels, &part);
    if (taught.is_plain_silhouette) {
      edges.push_back(edges.back().negative());
    }
  }
  if (shape.empty()) {
    shape = edges[0].levels().back().chains;
  }
  detail::validate_for_matching(shape, "the shape");
  taught.centre = silhouette.pick.value_or(taught.has_clear_silhouette ? detail::centroid_of(shape)
                                                                       : pixels.centre());
  data_ = std::make_shared<const Data>(std::move(shape), std::move(taught));
}

const Shape& Model::edges() const {
  const std::optional<detail::Appearance>& taught = data_->taught;
  return taught && !taught->edges.empty() ? taught->edges[0].levels().back().chains : data_->shape;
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
