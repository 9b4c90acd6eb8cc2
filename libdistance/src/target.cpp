#include <utility>

#include "outline/metrics.hpp"
#include "outline/target_data.hpp"
#include "shape/validation.hpp"

namespace contourmatch {
namespace {

void validate(Point point) {
  if (!detail::is_valid(point)) {
    throw InputError("the point has a coordinate that is NaN or beyond 1e150");
  }
}

}  // namespace

Target::Target(Shape shape) {
  detail::validate(shape, "the target");
  const detail::Box box = detail::Box::around(shape);
  const detail::Frame frame(box);
  detail::OutlineIndex index = detail::index_in(frame, shape);
  data_ = std::make_shared<const Data>(Data{std::move(shape), box, frame, std::move(index)});
}

const Shape& Target::shape() const {
  return data_->shape;
}

Point Target::nearest(Point point) const {
  validate(point);
  const detail::Box& box = data_->box;
  // From this many sizes away, the distances to all points of the shape round to the same. A point
  // beyond is drawn in, so that its square stays finite in the shape's frame.
  constexpr double horizon = 0x1p60;
  const Point away = point - box.low;
  const double reach = std::max(std::abs(away.x), std::abs(away.y));
  if (reach > horizon * box.longer_side()) {
    point = box.low + (horizon * box.longer_side()) * (away / reach);
  }
  const detail::Nearest nearest = data_->index.nearest(data_->frame.to_local(point));
  return data_->frame.to_world(nearest.share == 1 ? data_->index.end_of(nearest.segment)
                                                  : nearest.point);
}

bool Target::contains(Point point) const {
  validate(point);
  return data_->box.contains(point) && data_->index.contains(data_->frame.to_local(point));
}

}  // namespace contourmatch
