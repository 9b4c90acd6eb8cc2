#include "inspect/elastic.hpp"

#include <Eigen/Cholesky>

#include "inspect/deviations.hpp"

namespace contourmatch::detail {
namespace {

/// A cell is this many times the largest shift, so that bending stays under a few degrees and no
/// defect is smooth enough for it. Four cells along the part follow a bow, and twelve bound the
/// time.
constexpr double cell_per_shift = 32;
constexpr double least_cells = 4;
constexpr double most_cells = 12;
/// The tie between neighbouring nodes weighs as much as an edge of this share of a cell.
constexpr double stiffness_in_cells = 0.05;
constexpr int elastic_rounds = 5;
constexpr SegmentId most_elastic_samples = 4096;

/// The penalty's part of the normal equations, whose unknowns are each node's x and y in turn.
Eigen::MatrixXd smoothness_of(int columns, int rows, double stiffness) {
  const Eigen::Index size = Eigen::Index{2} * columns * rows;
  // The ridge holds a shift that no edge does.
  Eigen::MatrixXd matrix = 1e-3 * stiffness * Eigen::MatrixXd::Identity(size, size);
  const auto tie = [&](int a, int b) {
    for (const int axis : {0, 1}) {
      matrix(2 * a + axis, 2 * a + axis) += stiffness;
      matrix(2 * b + axis, 2 * b + axis) += stiffness;
      matrix(2 * a + axis, 2 * b + axis) -= stiffness;
      matrix(2 * b + axis, 2 * a + axis) -= stiffness;
    }
  };
  for (int node = 0; node < columns * rows; ++node) {
    if ((node + 1) % columns != 0) {
      tie(node, node + 1);
    }
    if (node + columns < columns * rows) {
      tie(node, node + columns);
    }
  }
  return matrix;
}

}  // namespace

ElasticField::ElasticField(const SampledOutline& part, const std::vector<bool>& judged,
                           const SampledOutline& reference, double most, double tolerance)
    : corner_(reference.index().box().low) {
  const Box& box = reference.index().box();
  cell_ = std::clamp(cell_per_shift * most, box.longer_side() / most_cells,
                     box.longer_side() / least_cells);
  columns_ = 2 + static_cast<int>(box.size().x / cell_ * (1 - 1e-9));
  rows_ = 2 + static_cast<int>(box.size().y / cell_ * (1 - 1e-9));
  shifts_.resize(static_cast<std::size_t>(columns_) * rows_);
  const Eigen::MatrixXd smoothness = smoothness_of(columns_, rows_, stiffness_in_cells * cell_);
  const SegmentId stride = 1 + part.size() / most_elastic_samples;

  for (int round = 0; round < elastic_rounds; ++round) {
    // At twice the tolerance, an edge that only just passes still has half of its weight.
    const double cutoff = 2 * tolerance + most * std::max(1 - round / (elastic_rounds - 2.0), 0.0);
    Eigen::MatrixXd matrix = smoothness;
    Eigen::VectorXd sums = Eigen::VectorXd::Zero(matrix.rows());
    SegmentId hint = 0;
    for (SegmentId id = 0; id < part.size(); id += stride) {
      if (!judged[id]) {
        continue;
      }
      const Nearest nearest = reference.index().nearest(straightened(part.point(id)), hint);
      hint = nearest.segment;
      const Point normal = reference.normal(reference.sample_at(nearest));
      const double room = 1 - nearest.squared_distance / (cutoff * cutoff);
      if (room <= 0 || !face_alike(normal, part.normal(id))) {
        continue;
      }
      const double weight = room * room * part.length(id) * stride;
      const Eigen::Vector2d across(normal.x, normal.y);
      const std::array<Node, 4> nodes = nodes_about(part.point(id));
      for (const Node& a : nodes) {
        sums.segment<2>(Eigen::Index{2} * a.number) +=
            weight * a.weight * dot(nearest.point - part.point(id), normal) * across;
        for (const Node& b : nodes) {
          matrix.block<2, 2>(Eigen::Index{2} * a.number, Eigen::Index{2} * b.number) +=
              weight * a.weight * b.weight * across * across.transpose();
        }
      }
    }
    const Eigen::VectorXd solution = matrix.llt().solve(sums);
    for (Eigen::Index unknown = 0; Point & shift : shifts_) {
      shift = {solution[unknown], solution[unknown + 1]};
      shift = most / std::max(norm(shift), most) * shift;
      unknown += 2;
    }
  }
}

std::array<ElasticField::Node, 4> ElasticField::nodes_about(Point point) const {
  const double x = std::clamp((point.x - corner_.x) / cell_, 0.0, columns_ - 1.0);
  const double y = std::clamp((point.y - corner_.y) / cell_, 0.0, rows_ - 1.0);
  const int column = std::min(static_cast<int>(x), columns_ - 2);
  const int row = std::min(static_cast<int>(y), rows_ - 2);
  const double right = x - column;
  const double down = y - row;
  const int first = row * columns_ + column;
  return {{{first, (1 - right) * (1 - down)},
           {first + 1, right * (1 - down)},
           {first + columns_, (1 - right) * down},
           {first + columns_ + 1, right * down}}};
}

Point ElasticField::straightened(Point point) const {
  if (!shifts_.empty()) {
    for (const Node& node : nodes_about(point)) {
      point += node.weight * shifts_[node.number];
    }
  }
  return point;
}

Point ElasticField::bent(Point point) const {
  constexpr int steps = 3;  // Each gains a factor of about 30.
  Point guess = point;
  for (int step = 0; step < steps && !shifts_.empty(); ++step) {
    guess -= straightened(guess) - point;
  }
  return guess;
}

}  // namespace contourmatch::detail
