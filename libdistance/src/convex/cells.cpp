#include "convex/cells.hpp"

#include <limits>

#include "convex/monotone_chain.hpp"
#include "convex/segment.hpp"

namespace contourmatch::detail::convex {
namespace {

constexpr double no_slope = std::numeric_limits<double>::quiet_NaN();

/// Finite even for an upright edge, so that its product with 0 is 0.
double slope_of(Point step) {
  constexpr double steepest = std::numeric_limits<double>::max();
  if (step.x == 0) {
    return std::copysign(steepest, step.y);
  }
  return std::clamp(step.y / step.x, -steepest, steepest);
}

/// Appends the fences of one half and a margin, and returns the number of its cells.
std::ptrdiff_t append_half(const MonotoneChain& chain, std::vector<Fence>& fences) {
  const double flip = chain.upper() ? -1 : 1;
  const auto corner = [&](std::size_t i) { return Point{chain[i].x, flip * chain[i].y}; };
  fences.push_back({corner(0), no_slope});
  for (std::size_t i = 1; i < chain.edge_count(); ++i) {
    fences.push_back({corner(i), slope_of(corner(i + 1) - corner(i))});
  }
  fences.insert(fences.end(), 1 + Cells::margin, {corner(chain.edge_count()), no_slope});
  return std::max<std::ptrdiff_t>(1, static_cast<std::ptrdiff_t>(chain.edge_count()));
}

}  // namespace

Cells::Cells(const Path& corners) : leftmost_(corners.front()) {
  const MonotoneChain lower(corners, false);
  width_ = lower.back().x - leftmost_.x;
  chord_slope_ = slope_of(lower.back() - leftmost_);

  fences_.reserve(corners.size() + 3 * (margin + 1));
  fences_.assign(margin, {leftmost_, no_slope});
  lower_count_ = append_half(lower, fences_);
  upper_start_ = fences_.size();
  upper_count_ = append_half(MonotoneChain(corners, true), fences_);
}

Half Cells::half_at(Point point) const {
  const Point reach = point - leftmost_;
  return half(reach.y > chord_slope_ * std::clamp(reach.x, 0.0, width_));
}

std::size_t Cells::edge_at(Point point) const {
  const Half side = half_at(point);
  const std::ptrdiff_t cell = side.locate({point.x, side.flip * point.y});
  return static_cast<std::size_t>(side.flip > 0 ? cell : lower_count_ + upper_count_ - 1 - cell);
}

Point Cells::offset_of(Point point) const {
  const Half side = half_at(point);
  point.y *= side.flip;
  const std::ptrdiff_t cell = side.locate(point);
  const Point start = side.fences[cell].corner;
  const Point end = side.fences[cell + 1].corner;
  if (start.x <= point.x && point.x < end.x && cross(end - start, point - start) >= 0) {
    return {};
  }
  const Point offset = offset_from_segment(start, end, point);
  return {offset.x, side.flip * offset.y};
}

}  // namespace contourmatch::detail::convex
