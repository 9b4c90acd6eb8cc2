// Expectation propagation: a Gaussian stands in for each interval, so that the curve is the
// solution of a banded system. Each round fits every stand-in anew, so that it moves and narrows
// the point's distribution just as the interval itself would.
#include "trace/interval_spline.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "trace/pentadiagonal.hpp"

namespace contourmatch::detail {
namespace {

using Estimate = Pentadiagonal::Estimate;

// These were chosen on masks of silhouettes and machine parts. Against sloping each stair on its
// own they take about a fifth off the outline's error. Twice the rounds gain under 1% more.
constexpr int rounds = 4;
constexpr double damping = 0.9;
constexpr double first_weight = 3;
/// The variance of the turn at a point, in squared radians. It follows the turns that the last
/// round found nearby, so that straight edges get stiff and corners supple.
constexpr double least_suppleness = 1e-5;
constexpr double suppleness_per_turn = 0.1;
constexpr std::array<double, 7> nearby{1. / 64,  6. / 64, 15. / 64, 20. / 64,
                                       15. / 64, 6. / 64, 1. / 64};

constexpr double pinned_weight = 1e6;
/// In pixels: the curve keeps clear of the intervals' ends, where two rings would touch.
constexpr double clearance = 0.01;

/// A ring is solved in open stretches, to bound the memory, with a margin on each side.
constexpr std::size_t longest_stretch = 1 << 16;
constexpr std::size_t widest_margin = 48;

/// A point of the ring. Its unknown is how far it moves along `normal`.
struct Node {
  Point normal;
  double low = 0;  ///< The interval's ends.
  double high = 0;
  bool pinned = false;
  double turn = 0;                  ///< As the ring lies.
  std::array<double, 3> bending{};  ///< What the moves of it and its two neighbours add to that.
  double suppleness = 0;
  double weight = first_weight;  ///< Of the stand-in, whose mean is pull / weight.
  double pull = 0;
};

Node node_at(const std::vector<EdgePoint>& ring, std::size_t i, const Crack& crack) {
  constexpr double shortest_step = 0.3;
  const Point here = ring[i].position;
  const Point behind = here - ring[(i == 0 ? ring.size() : i) - 1].position;
  const Point ahead = ring[i + 1 == ring.size() ? 0 : i + 1].position - here;
  const double span = norm(behind + ahead);
  const Point normal = span > 0 ? perpendicular(behind + ahead) / span : crack.outward();
  const double per_behind = 1 / std::max(norm(behind), shortest_step);
  const double per_ahead = 1 / std::max(norm(ahead), shortest_step);
  const double middle = dot(crack.at() - here, normal);
  const double half = std::max(std::abs(dot(crack.outward(), normal)) / 2 - clearance, clearance);
  return {.normal = normal,
          .low = middle - half,
          .high = middle + half,
          .pinned = ring[i].pinned,
          .turn = dot(normal, per_ahead * ahead - per_behind * behind),
          .bending = {per_behind, -per_behind - per_ahead, per_ahead}};
}

std::vector<Estimate> solve(const std::vector<Node>& nodes) {
  Pentadiagonal system(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Node& node = nodes[i];
    system.add(i, node.pinned ? pinned_weight : node.weight, node.pull);
    if (!node.pinned && i > 0 && i + 1 < nodes.size()) {
      system.add(i - 1, node.bending, -node.turn, 1 / node.suppleness);
    }
  }
  return std::move(system).solve();
}

/// What is left of a standard normal distribution between two limits.
Estimate truncated(double low, double high) {
  // Beyond this a limit is too far to matter, or is taken as if it were this far.
  constexpr double far = 4;
  const double excess = std::max(low - far, 0.0) + std::min(high + far, 0.0);
  double mass = 1;
  double first_moment = 0;
  double second_moment = 0;
  for (const auto& [side, limit] : {std::pair(-1, excess - low), std::pair(1, high - excess)}) {
    if (limit < far || excess != 0) {
      const double density = std::exp(-limit * limit / 2) / std::sqrt(2 * std::numbers::pi);
      mass -= std::erfc(limit / std::numbers::sqrt2) / 2;
      first_moment -= side * density;
      second_moment -= limit * density;
    }
  }
  const double mean = first_moment / mass;
  return {mean + excess, 1 + second_moment / mass - mean * mean};
}

void fit_stand_in(Node& node, Estimate move) {
  constexpr double least_weight = 0.01;
  constexpr double least_narrowing = 1e-4;
  const double others_weight = std::max(1 / move.variance - node.weight, least_weight);
  const double others_pull = move.mean / move.variance - node.pull;
  const double root = std::sqrt(others_weight);
  const double others_mean = others_pull / others_weight;
  const Estimate cut = truncated((node.low - others_mean) * root, (node.high - others_mean) * root);
  const double weight = others_weight / std::clamp(cut.variance, least_narrowing, 1.0);
  const double pull = weight * (others_mean + cut.mean / root);
  node.weight += damping * (weight - others_weight - node.weight);
  node.pull += damping * (pull - others_pull - node.pull);
}

void fit_suppleness(std::vector<Node>& nodes, const std::vector<Estimate>& moves) {
  std::vector<double> squares(nodes.size() + nearby.size() - 1);
  for (std::size_t i = 1; i + 1 < nodes.size(); ++i) {
    const auto [behind, here, ahead] = nodes[i].bending;
    const double turn = nodes[i].turn + behind * moves[i - 1].mean + here * moves[i].mean +
                        ahead * moves[i + 1].mean;
    squares[i + nearby.size() / 2] = nodes[i].pinned ? 0 : turn * turn;
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const double square = std::inner_product(nearby.begin(), nearby.end(), &squares[i], 0.0);
    nodes[i].suppleness = least_suppleness + suppleness_per_turn * std::sqrt(square) + square;
  }
}

std::vector<Estimate> mean_moves(std::vector<Node>& nodes) {
  fit_suppleness(nodes, std::vector<Estimate>(nodes.size()));
  std::vector<Estimate> moves = solve(nodes);
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (!nodes[i].pinned) {
        fit_stand_in(nodes[i], moves[i]);
      }
    }
    fit_suppleness(nodes, moves);
    moves = solve(nodes);
  }
  return moves;
}

}  // namespace

std::vector<EdgePoint> fit_interval_spline(const std::vector<EdgePoint>& ring,
                                           std::span<const Crack> cracks) {
  constexpr std::size_t fewest_points = 16;  // A smaller ring is too round for small moves.
  const std::size_t count = ring.size();
  const std::size_t margin = std::min(count / 2, widest_margin);
  std::vector<EdgePoint> moved = ring;
  for (std::size_t first = 0; first < count && count >= fewest_points; first += longest_stretch) {
    const std::size_t length = std::min(count - first, longest_stretch);
    std::vector<Node> nodes(length + 2 * margin);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const std::size_t at = (first + i + count - margin) % count;
      nodes[i] = node_at(ring, at, cracks[at]);
    }
    const std::vector<Estimate> moves = mean_moves(nodes);
    for (std::size_t i = 0; i < length; ++i) {
      if (const Node& node = nodes[margin + i]; !node.pinned) {
        moved[first + i].position +=
            std::clamp(moves[margin + i].mean, node.low, node.high) * node.normal;
      }
    }
  }
  return moved;
}

}  // namespace contourmatch::detail
