#pragma once

#include "contour/contour.hpp"
#include "contour/noise.hpp"
#include "contourmatch/model.hpp"
#include "convex/stable_hull.hpp"
#include "model/edge_model.hpp"
#include "propose/point_pair_features.hpp"
#include "support/internals.hpp"
#include "symmetry/near_symmetries.hpp"

namespace contourmatch {

namespace detail {

/// What a picture teaches beyond its silhouette.
struct Appearance {
  /// The edges along a colour axis, if brightness misses many; those in brightness, if there are
  /// enough; and for a plain silhouette their negative.
  std::vector<EdgeModel> edges;
  Point centre;
  bool has_clear_silhouette = false;
  bool is_plain_silhouette = false;  ///< It has next to no other edges.
  bool is_cut_out = false;
};

}  // namespace detail

struct Model::Data {
  /// See Contour for `polar_chains`.
  explicit Data(Shape given, std::optional<detail::Appearance> appearance = {},
                bool polar_chains = false);

  /// What is measured, and proven.
  const detail::Contour& exact() const {
    return !regularised_.shape ? regular() : exact_.get([&] {
      return detail::Contour(shape, regular().origin(), regular().noise());
    });
  }
  /// What poses are found on: the same in the same frame, but regularised.
  const detail::Contour& regular() const {
    return regular_.get([&] {
      return detail::Contour(regularised_.shape.value_or(shape), detail::centroid_of(shape),
                             regularised_.noise, polar_chains_);
    });
  }

  /// The boundary of the convex hull, in a frame of its own. It needs neither of the others.
  const detail::Contour& hull() const {
    return hull_.get(
        [&] { return detail::Contour(detail::stable_hull(shape), regularised_.noise); });
  }
  const detail::PointPairTable& pair_table() const {
    return pair_table_.get([&] { return detail::PointPairTable(regular()); });
  }
  const std::vector<detail::NearSymmetry>& near_symmetries(bool mirrored) const {
    return near_symmetries_[mirrored ? 1 : 0].get(
        [&] { return detail::near_symmetries_of(regular(), mirrored); });
  }

  /// The shape as a picture would show it.
  const detail::EdgeModel& drawn_edges() const {
    return drawn_edges_.get([&] { return detail::EdgeModel(regular()); });
  }

  Shape shape;
  std::optional<detail::Appearance> taught;

 private:
  bool polar_chains_;
  detail::Regularised regularised_;
  detail::Lazy<detail::Contour> regular_;
  detail::Lazy<detail::Contour> exact_;
  detail::Lazy<detail::Contour> hull_;
  detail::Lazy<detail::EdgeModel> drawn_edges_;
  detail::Lazy<detail::PointPairTable> pair_table_;
  std::array<detail::Lazy<std::vector<detail::NearSymmetry>>, 2> near_symmetries_;
};

namespace detail {

/// Throws InputError, calling the shape by `name`, unless it can be matched.
void validate_for_matching(const Shape& shape, std::string_view name);

}  // namespace detail
}  // namespace contourmatch
