#include "outline/frame.hpp"

namespace contourmatch::detail {
namespace {

/// A shape this many sizes from the origin loses four bits, and is moved there.
constexpr double far_away = 16;

/// Fourth powers of sizes within 2^±100 stay far from the limits of a double.
constexpr int safe_exponent = 100;

/// Sterbenz's lemma: the difference of two numbers within a factor of 2 is exact.
bool subtracts_exactly(double origin, double low, double high) {
  return origin == 0 ||
         (low >= std::min(origin / 2, origin * 2) && high <= std::max(origin / 2, origin * 2));
}

}  // namespace

Frame::Frame(const Box& box) {
  const double size = box.longer_side();
  const auto origin_for = [&](double low) { return std::abs(low) > far_away * size ? low : 0; };
  origin_ = {origin_for(box.low.x), origin_for(box.low.y)};
  if (size > 0 && std::abs(std::ilogb(size)) > safe_exponent) {
    exponent_ = -std::ilogb(size);
  }
}

bool Frame::suits(const Box& box) const {
  const double size = box.longer_side();
  return subtracts_exactly(origin_.x, box.low.x, box.high.x) &&
         subtracts_exactly(origin_.y, box.low.y, box.high.y) &&
         (size == 0 || std::abs(std::ilogb(size) + exponent_) <= safe_exponent);
}

Point Frame::to_local(Point point) const {
  const Point shifted = point - origin_;
  return exponent_ == 0 ? shifted : Point{to_local(shifted.x), to_local(shifted.y)};
}

Shape Frame::to_local(Shape shape) const {
  for_each_vertex(shape, [&](Point& vertex) { vertex = to_local(vertex); });
  return shape;
}

Point Frame::to_world(Point point) const {
  return origin_ + Point{to_world(point.x), to_world(point.y)};
}

}  // namespace contourmatch::detail
