#include "certify/lattice.hpp"

#include <algorithm>
#include <limits>

namespace contourmatch::detail {
namespace {

/// What floats can do to a sum; docs/certificates.md counts the roundings. A mass is placed within
/// `float_displacement` of its coordinates' magnitude, and a sum S of one batch is too high by less
/// than `float_error` * (S + 1).
constexpr double float_displacement = 1e-6;
constexpr double float_error = 1e-5;
constexpr double largest_magnitude = 1e15;

struct Mass {
  Point point;
  double weight;
};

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

  const std::vector<Mass>& masses() const { return masses_; }
  double variance() const { return variance_; }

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
    variance_ += weight * (dot(within, Point{1, 1} - within) - squared_norm(along) / 12);
  }

  void add(Point node, double weight) {
    if (weight > 0) {
      int& slot =
          slots_[(static_cast<int>(node.y) + half_) * side_ + static_cast<int>(node.x) + half_];
      if (slot < 0) {
        slot = static_cast<int>(masses_.size());
        masses_.push_back({node, 0});
      }
      masses_[slot].weight += weight;
    }
  }

  int half_;
  int side_;
  std::vector<int> slots_;  ///< Each node's place among the masses.
  std::vector<double> cuts_;
  std::vector<Mass> masses_;
  double variance_ = 0;
};

Masses in_batches(const std::vector<Mass>& masses, double variance) {
  Masses result{{}, variance};
  for (std::size_t i = 0; i < masses.size(); ++i) {
    const auto place = static_cast<int>(i % MassBatch::size);
    MassBatch& batch = place == 0 ? result.batches.emplace_back() : result.batches.back();
    batch.x[place] = static_cast<float>(masses[i].point.x);
    batch.y[place] = static_cast<float>(masses[i].point.y);
    batch.weights[place] = static_cast<float>(masses[i].weight);
    result.radius = std::max(result.radius, norm(masses[i].point));
  }
  return result;
}

}  // namespace

Masses spread_on_lattice(const Contour& outline, bool by_vertex, double spacing) {
  NodeWeights nodes(outline.radius() / spacing);
  if (!by_vertex && outline.length() > 0) {
    for (const Segment& segment : outline.index().segments()) {
      nodes.add_edge(segment.start / spacing, segment.along / spacing,
                     norm(segment.along) / outline.length());
    }
    return in_batches(nodes.masses(), nodes.variance());
  }
  std::vector<Mass> vertices;
  const double weight = 1 / static_cast<double>(outline.vertex_count());
  for (const Sample& vertex : sample_vertices(outline.index(), outline.vertex_count())) {
    vertices.push_back({vertex.point / spacing, weight});
    nodes.add_point(vertex.point / spacing, weight);
  }
  return nodes.masses().size() < vertices.size() ? in_batches(nodes.masses(), nodes.variance())
                                                 : in_batches(vertices, 0);
}

DistanceTable::DistanceTable(const Contour& outline, bool filled, double spacing, double margin)
    : outline_(outline), filled_(filled), spacing_(spacing) {
  const auto [left, right] = std::ranges::minmax(outline.hull().vertices(), {}, &Point::x);
  const auto [top, bottom] = std::ranges::minmax(outline.hull().vertices(), {}, &Point::y);
  corner_ = {left.x - margin, top.y - margin};
  // One node beyond the last whole cell lets a point on the far border use the same arithmetic.
  columns_ = static_cast<int>((right.x + margin - corner_.x) / spacing) + 3;
  rows_ = static_cast<int>((bottom.y + margin - corner_.y) / spacing) + 3;
  constexpr float unknown = std::numeric_limits<float>::quiet_NaN();
  pairs_.assign(static_cast<std::size_t>(columns_) * rows_, {unknown, unknown});
}

void DistanceTable::fill_cell(int first_node) {
  for (const int number :
       {first_node, first_node + 1, first_node + columns_, first_node + columns_ + 1}) {
    if (float& own = pairs_[number].own; std::isnan(own)) {
      const auto [row, column] = std::div(number, columns_);
      const Point point =
          corner_ + spacing_ * Point{static_cast<double>(column), static_cast<double>(row)};
      const Nearest nearest = outline_.index().nearest(point, hint_);
      hint_ = nearest.segment;
      const bool is_inside = filled_ && outline_.encloses(point, nearest);
      own = is_inside ? 0 : static_cast<float>(nearest.squared_distance / (spacing_ * spacing_));
      if (row > 0) {
        pairs_[number - columns_].below = own;
      }
    }
  }
}

double DistanceTable::mean_square(const Masses& from, const Pose& pose, double enough) {
  Pose in_spacings = pose;
  in_spacings.tx = (pose.tx - corner_.x) / spacing_;
  in_spacings.ty = (pose.ty - corner_.y) / spacing_;
  const double magnitude = from.radius + norm(in_spacings.translation());
  if (magnitude > largest_magnitude) {
    return 0;
  }
  const double displacement = float_displacement * magnitude;
  const auto bound_from = [&](double sum) {
    const double root = std::sqrt(std::max(sum - float_error * (sum + 1), 0.0)) - displacement;
    return spacing_ * spacing_ * std::max(std::max(root, 0.0) * root - from.variance, 0.0);
  };
  const auto narrowed = [](double by_x, double by_y, double shift) {
    return std::array{static_cast<float>(by_x), static_cast<float>(by_y),
                      static_cast<float>(shift)};
  };
  const LatticeView lattice{pairs_.data(), columns_, rows_,
                            narrowed(pose.xx, pose.xy, in_spacings.tx),
                            narrowed(pose.yx, pose.yy, in_spacings.ty)};
  const double first_chance = enough / (spacing_ * spacing_) + from.variance;
  double sum = 0;
  for (const MassBatch& batch : from.batches) {
    if (sum >= first_chance && bound_from(sum) >= enough) {
      break;
    }
    BatchCells cells;
    float squares = weighted_squares(batch, lattice, cells);
    if (std::isnan(squares)) [[unlikely]] {
      for (const int node : cells) {
        fill_cell(node);
      }
      squares = weighted_squares(batch, lattice, cells);
    }
    sum += squares;
  }
  return bound_from(sum);
}

}  // namespace contourmatch::detail
