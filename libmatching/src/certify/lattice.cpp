#include "certify/lattice.hpp"

#include <algorithm>
#include <limits>

namespace contourmatch::detail {
namespace {

/// The weights on the nodes of a lattice about the origin. Coordinates are in spacings.
class NodeWeights {
 public:
  explicit NodeWeights(double radius)
      : half_(static_cast<int>(radius) + 2), side_(2 * half_ + 1), slots_(side_ * side_, -1) {}

  void add_point(Point point, double weight) { add_piece(point, {}, weight); }

  /// Cuts the edge where it crosses the lattice's lines.
  void add_edge(Point start, Point along, double weight) {
    cuts_.assign({0, 1});
    for (const auto& [from, step] : {std::pair(start.x, along.x), std::pair(start.y, along.y)}) {
      const auto first = static_cast<int>(std::floor(std::min(from, from + step))) + 1;
      for (int line = first; line < std::max(from, from + step); ++line) {
        cuts_.push_back(std::clamp((line - from) / step, 0.0, 1.0));
      }
    }
    std::ranges::sort(cuts_);
    for (std::size_t i = 1; i < cuts_.size(); ++i) {
      const double share = cuts_[i] - cuts_[i - 1];
      add_piece(start + (cuts_[i] - share / 2) * along, share * along, share * weight);
    }
  }

  Masses finish(double spacing) && {
    for (Masses::Mass& mass : result_.masses) {
      mass.point = spacing * mass.point;
    }
    result_.variance *= spacing * spacing;
    return std::move(result_);
  }

 private:
  /// Integrates the bilinear weights, and their variance, along a piece that stays in one cell.
  void add_piece(Point middle, Point along, double weight) {
    const Point node{std::floor(middle.x), std::floor(middle.y)};
    const Point within = middle - node;
    const double both = within.x * within.y + along.x * along.y / 12;
    add(node, weight * (1 - within.x - within.y + both));
    add(node + Point{1, 0}, weight * (within.x - both));
    add(node + Point{0, 1}, weight * (within.y - both));
    add(node + Point{1, 1}, weight * both);
    result_.variance += weight * (dot(within, Point{1, 1} - within) - squared_norm(along) / 12);
  }

  void add(Point node, double weight) {
    if (weight > 0) {
      int& slot =
          slots_[(static_cast<int>(node.y) + half_) * side_ + static_cast<int>(node.x) + half_];
      if (slot < 0) {
        slot = static_cast<int>(result_.masses.size());
        result_.masses.push_back({node, 0});
      }
      result_.masses[slot].weight += weight;
    }
  }

  int half_;
  int side_;
  std::vector<int> slots_;  ///< Each node's place among the masses.
  std::vector<double> cuts_;
  Masses result_;
};

}  // namespace

Masses spread_on_lattice(const Outline& outline, bool by_vertex, double spacing) {
  NodeWeights weights(outline.radius() / spacing);
  if (!by_vertex && outline.length() > 0) {
    for (const Segment& segment : outline.index().segments()) {
      weights.add_edge(segment.start / spacing, segment.along / spacing,
                       norm(segment.along) / outline.length());
    }
    return std::move(weights).finish(spacing);
  }
  Masses vertices;
  const double weight = 1 / static_cast<double>(outline.vertex_count());
  for (const Sample& vertex : sample_vertices(outline.index(), outline.vertex_count())) {
    vertices.masses.push_back({vertex.point, weight});
    weights.add_point(vertex.point / spacing, weight);
  }
  Masses nodes = std::move(weights).finish(spacing);
  return nodes.masses.size() < vertices.masses.size() ? nodes : vertices;
}

DistanceTable::DistanceTable(const Outline& outline, bool filled, double spacing, double margin)
    : outline_(outline), filled_(filled), spacing_(spacing) {
  const auto [left, right] = std::ranges::minmax(outline.hull().vertices(), {}, &Point::x);
  const auto [top, bottom] = std::ranges::minmax(outline.hull().vertices(), {}, &Point::y);
  corner_ = {left.x - margin, top.y - margin};
  // One node beyond the last whole cell lets a point on the far border use the same arithmetic.
  columns_ = static_cast<int>((right.x + margin - corner_.x) / spacing) + 3;
  rows_ = static_cast<int>((bottom.y + margin - corner_.y) / spacing) + 3;
  nodes_.assign(static_cast<std::size_t>(columns_) * rows_,
                std::numeric_limits<float>::quiet_NaN());
}

void DistanceTable::fill_cell(int column, int row) {
  constexpr double round_down = 1 - 0x1p-23;
  for (const int y : {row, row + 1}) {
    for (const int x : {column, column + 1}) {
      float& node = nodes_[y * columns_ + x];
      if (std::isnan(node)) {
        const Point point =
            corner_ + spacing_ * Point{static_cast<double>(x), static_cast<double>(y)};
        const Nearest nearest = outline_.index().nearest(point, hint_);
        hint_ = nearest.segment;
        const bool is_inside = filled_ && outline_.encloses(point, nearest);
        node =
            is_inside
                ? 0
                : static_cast<float>(round_down * nearest.squared_distance / (spacing_ * spacing_));
      }
    }
  }
}

double DistanceTable::mean_square(const Masses& from, const Pose& pose, double enough) {
  const double per_spacing = 1 / spacing_;
  const Pose to_cells =
      Pose{per_spacing, 0, -corner_.x * per_spacing, 0, per_spacing, -corner_.y * per_spacing} *
      pose;
  const Point last{columns_ - 2.0, rows_ - 2.0};
  const double enough_sum = (enough + from.variance) * per_spacing * per_spacing;
  double sum = 0;
  for (const auto& [point, weight] : from.masses) {
    // The lattice's rectangle holds the outline, so from a point outside it the way to the outline
    // and the way to the rectangle's nearest point make an obtuse angle there.
    const Point placed = to_cells * point;
    const Point inside{std::min(std::max(placed.x, 0.0), last.x),
                       std::min(std::max(placed.y, 0.0), last.y)};
    const auto column = static_cast<int>(inside.x);
    const auto row = static_cast<int>(inside.y);
    const Point within{inside.x - column, inside.y - row};
    const float* upper = &nodes_[row * columns_ + column];
    const float* lower = upper + columns_;
    const auto interpolate = [&] {
      const double above = upper[0] + within.x * (double{upper[1]} - upper[0]);
      const double below = lower[0] + within.x * (double{lower[1]} - lower[0]);
      return above + within.y * (below - above);
    };
    double squared = interpolate();
    if (std::isnan(squared)) [[unlikely]] {
      fill_cell(column, row);
      squared = interpolate();
    }
    squared += squared_norm(placed - inside) - dot(within, Point{1, 1} - within);
    sum += weight * std::max(squared, 0.0);
    if (sum >= enough_sum) {
      break;
    }
  }
  return std::max(sum * spacing_ * spacing_ - from.variance, 0.0);
}

}  // namespace contourmatch::detail
