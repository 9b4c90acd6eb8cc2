#include "files/drawings/chaining.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <unordered_map>

namespace contourmatch::detail {
namespace {

/// Gives ends that lie together one number.
class Junctions {
 public:
  Junctions(Point origin, double gap) : origin_(origin), gap_(gap) {}

  std::size_t number_of(Point end) {
    const Point cell = (end - origin_) / gap_;
    const std::int64_t key = std::llround(cell.x) * row + std::llround(cell.y);
    std::size_t nearest = places_.size();
    double least = gap_;
    for (int i = 0; i < 9; ++i) {
      for (auto [other, last] = cells_.equal_range(key + (i / 3 - 1) * row + i % 3 - 1);
           other != last; ++other) {
        if (const double apart = norm(places_[other->second] - end); apart <= least) {
          least = apart;
          nearest = other->second;
        }
      }
    }
    if (nearest == places_.size()) {
      cells_.emplace(key, nearest);
      places_.push_back(end);
    }
    return nearest;
  }

 private:
  static constexpr std::int64_t row = 1 << 24;  // More cells than a drawing has across.

  Point origin_;
  double gap_;
  Path places_;
  std::unordered_multimap<std::int64_t, std::size_t> cells_;
};

/// End 2i is the front of curve i, and end 2i + 1 its back.
class CurveGraph {
 public:
  CurveGraph(std::vector<Path> curves, double gap) {
    Junctions junctions(curves.front().front(), gap);
    std::set<std::array<std::size_t, 3>> known;
    for (Path& curve : curves) {
      const std::size_t front = junctions.number_of(curve.front());
      const std::size_t back = junctions.number_of(curve.back());
      const Point halfway = (curve[curve.size() / 2] + curve[(curve.size() - 1) / 2]) / 2;
      const std::size_t middle = junctions.number_of(halfway);
      if ((front == back && (middle == front || curve.size() < 4)) ||
          !known.insert({std::min(front, back), middle, std::max(front, back)}).second) {
        continue;
      }
      ends_at_.resize(std::max({ends_at_.size(), front + 1, back + 1}));
      for (const std::size_t junction : {front, back}) {
        ends_at_[junction].push_back(junction_of_.size());
        junction_of_.push_back(junction);
      }
      curves_.push_back(std::move(curve));
    }
    step_at_.resize(ends_at_.size());
  }

  Chained walk() && {
    // First what may close, then the rest from its dead ends.
    const std::vector<std::size_t> dead_ends = set_aside_dead_ends();
    for (std::size_t end = 0; end < junction_of_.size(); end += 2) {
      walk_from(end);
    }
    for (const std::size_t end : dead_ends) {
      is_free_[end / 2] = true;
    }
    ends_at_ = all_ends_at_;
    for (const std::size_t end : dead_ends) {
      walk_from(end);
    }
    return std::move(chained_);
  }

 private:
  std::vector<std::size_t> set_aside_dead_ends() {
    is_free_.assign(curves_.size(), true);
    all_ends_at_ = ends_at_;
    std::vector<std::size_t> degrees;
    std::vector<std::size_t> leaves;
    for (const std::vector<std::size_t>& ends : ends_at_) {
      if (degrees.emplace_back(ends.size()) == 1) {
        leaves.push_back(degrees.size() - 1);
      }
    }
    std::vector<std::size_t> dead_ends;
    for (std::size_t i = 0; i < leaves.size(); ++i) {
      for (const std::size_t end : ends_at_[leaves[i]]) {
        if (is_free_[end / 2]) {
          is_free_[end / 2] = false;
          dead_ends.push_back(end);
          if (const std::size_t other = junction_of_[end ^ 1U]; --degrees[other] == 1) {
            leaves.push_back(other);
          }
        }
      }
    }
    return dead_ends;
  }

  /// Into the curve.
  Point heading(std::size_t end) const {
    const Path& curve = curves_[end / 2];
    const Point step = end % 2 == 0 ? curve[1] - curve[0] : curve.rbegin()[1] - curve.back();
    return step / norm(step);
  }

  std::optional<std::size_t> straight_on(std::size_t arrival) {
    constexpr std::size_t most_compared = 8;  // A hub of many spokes must not take quadratic time.
    std::vector<std::size_t>& ends = ends_at_[junction_of_[arrival]];
    while (!ends.empty() && !is_free_[ends.back() / 2]) {
      ends.pop_back();
    }
    std::optional<std::size_t> best;
    for (std::size_t i = ends.size() - std::min(ends.size(), most_compared); i < ends.size(); ++i) {
      if (is_free_[ends[i] / 2] &&
          (!best || dot(heading(ends[i]) - heading(*best), heading(arrival)) < 0)) {
        best = ends[i];
      }
    }
    return best;
  }

  /// Each time that the walk meets itself, it leaves a ring behind.
  void walk_from(std::size_t first) {
    std::vector<std::size_t> steps;
    for (std::optional next = first; next && is_free_[*next / 2]; next = straight_on(*next ^ 1U)) {
      is_free_[*next / 2] = false;
      step_at_[junction_of_[*next]] = steps.size();
      steps.push_back(*next);
      if (const std::optional<std::size_t> start = step_at_[junction_of_[*next ^ 1U]]) {
        chained_.rings.emplace_back(take(steps, *start)).pop_back();
      }
    }
    if (!steps.empty()) {
      chained_.chains.push_back(take(steps, 0));
    }
  }

  Path take(std::vector<std::size_t>& steps, std::size_t start) {
    Path path;
    for (std::size_t i = start; i < steps.size(); ++i) {
      Path& curve = curves_[steps[i] / 2];
      const std::ptrdiff_t shared = path.empty() ? 0 : 1;
      if (steps[i] % 2 == 0) {
        path.insert(path.end(), curve.begin() + shared, curve.end());
      } else {
        path.insert(path.end(), curve.rbegin() + shared, curve.rend());
      }
      step_at_[junction_of_[steps[i]]].reset();
    }
    steps.resize(start);
    return path;
  }

  std::vector<Path> curves_;
  std::vector<std::size_t> junction_of_;
  std::vector<std::vector<std::size_t>> ends_at_;  ///< Used ones are dropped in passing.
  std::vector<std::vector<std::size_t>> all_ends_at_;
  std::vector<bool> is_free_;
  std::vector<std::optional<std::size_t>> step_at_;  ///< Where the present walk left a junction.
  Chained chained_;
};

}  // namespace

Chained chain_curves(std::vector<Path> curves, double gap) {
  return curves.empty() ? Chained() : CurveGraph(std::move(curves), gap).walk();
}

}  // namespace contourmatch::detail
