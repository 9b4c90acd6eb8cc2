#pragma once

#include "contourmatch/model.hpp"
#include "convex/stable_hull.hpp"
#include "find/near_symmetries.hpp"
#include "find/pair_table.hpp"
#include "model/outline.hpp"
#include "support/internals.hpp"

namespace contourmatch {

struct Model::Data {
  explicit Data(Shape given) : shape(std::move(given)), outline(shape) {}

  /// The boundary of the convex hull, in a frame of its own.
  const detail::Outline& hull_outline() const {
    return hull_outline_.get(
        [&] { return detail::Outline(Shape::from_ring(detail::stable_hull(shape).vertices())); });
  }
  const detail::PairTable& pair_table() const {
    return pair_table_.get([&] { return detail::PairTable(outline); });
  }

  const std::vector<detail::NearSymmetry>& near_symmetries(bool mirrored) const {
    return near_symmetries_[mirrored ? 1 : 0].get(
        [&] { return detail::near_symmetries_of(outline, mirrored); });
  }

  Shape shape;
  detail::Outline outline;

 private:
  detail::Lazy<detail::Outline> hull_outline_;
  detail::Lazy<detail::PairTable> pair_table_;
  std::array<detail::Lazy<std::vector<detail::NearSymmetry>>, 2> near_symmetries_;
};

namespace detail {

/// Throws InputError, calling the shape by `name`, unless it can be matched.
void validate_for_matching(const Shape& shape, std::string_view name);

}  // namespace detail
}  // namespace contourmatch
