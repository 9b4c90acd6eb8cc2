// A percentile of the distance by arc length. Each piece says in closed form how much of it lies
// within a given distance, so a bisection on that distance finds the answer.
#include <algorithm>

#include "outline/measures.hpp"

namespace contourmatch::detail {
namespace {

/// A part of the outline along which the distance only rises; its run goes from `low` to `high`.
struct Slope {
  double weight;
  double low;
  double high;
  double squared_height;

  double least_square() const { return low * low + squared_height; }
  double greatest_square() const { return high * high + squared_height; }
  double weight_within(double square) const {
    if (square >= greatest_square()) {
      return weight;
    }
    if (square <= least_square()) {
      return 0;
    }
    return weight * std::clamp((std::sqrt(square - squared_height) - low) / (high - low), 0.0, 1.0);
  }
};

std::vector<Slope> slopes_of(const Direction& direction, Run run) {
  std::vector<Slope> slopes;
  Profiler profiler(direction.to, direction.resolution());
  Cover cover(direction);
  const auto add_vertex = [&](const Station& station) {
    slopes.push_back({1, 0, 0, cover.covers(station) ? 0 : station.nearest.squared_distance});
  };
  const auto add_piece = [&](double length, const Piece& piece) {
    const double lowest = piece.lowest();
    for (const double end : {piece.begin, piece.end}) {
      if (end != lowest) {
        slopes.push_back({length * std::abs(end - lowest), std::abs(piece.run(lowest)),
                          std::abs(piece.run(end)), piece.squared_height});
      }
    }
  };
  const bool has_length = direction.has_length();
  direction.sweep(run, 0, [&](SegmentId id, const Station& first, const Station& last) {
    if (has_length) {
      read_pieces(profiler, cover, first, last,
                  [&](const Piece& piece) { add_piece(direction.length(id), piece); });
      return true;
    }
    add_vertex(first);
    if (direction.ends_chain(id)) {
      add_vertex(last);
    }
    return true;
  });
  slopes.shrink_to_fit();
  return slopes;
}

/// The slopes that may still hold the answer. All distances here are squared, so that a plateau
/// compares equal to itself.
class Candidates {
 public:
  explicit Candidates(const Direction& direction)
      : chunks_(direction.for_each_chunk([&](Run run) { return slopes_of(direction, run); })) {}

  double weight_within(double square) const {
    double weight = weight_below_;
    for (const std::vector<Slope>& chunk : chunks_) {
      double sum = 0;
      for (const Slope& slope : chunk) {
        sum += slope.weight_within(square);
      }
      weight += sum;
    }
    return weight;
  }

  /// Sets aside what lies wholly outside the bracket, and returns the greatest distance left in it.
  double narrow(double low, double high) {
    double greatest_square = 0;
    for (std::vector<Slope>& chunk : chunks_) {
      double below = 0;
      std::erase_if(chunk, [&](const Slope& slope) {
        if (slope.greatest_square() <= low) {
          below += slope.weight;
          return true;
        }
        if (slope.least_square() > high) {
          return true;
        }
        greatest_square = std::max(greatest_square, slope.greatest_square());
        return false;
      });
      weight_below_ += below;
    }
    return std::min(high, greatest_square);
  }

 private:
  std::vector<std::vector<Slope>> chunks_;
  double weight_below_ = 0;
};

}  // namespace

double share_within(const Direction& direction, double limit) {
  const Candidates all(direction);
  return all.weight_within(std::pow(limit + direction.resolution(), 2)) /
         all.weight_within(Window().high);
}

double percentile(const Direction& direction, double share) {
  // Exactly 19 of 20 points must count as 95%, however the product rounds.
  constexpr double rounding = 1e-12;
  Candidates candidates(direction);
  const double wanted = (share - rounding) * candidates.weight_within(Window().high);
  if (candidates.weight_within(0) >= wanted) {
    return 0;
  }
  const double resolution = direction.resolution();
  double low = 0;
  double high = candidates.narrow(low, Window().high);
  while (std::sqrt(high) - std::sqrt(low) > resolution) {
    const double root = (std::sqrt(low) + std::sqrt(high)) / 2;
    const double middle = root * root;
    (candidates.weight_within(middle) >= wanted ? high : low) = middle;
    high = candidates.narrow(low, high);
  }
  return std::sqrt(high);
}

}  // namespace contourmatch::detail
