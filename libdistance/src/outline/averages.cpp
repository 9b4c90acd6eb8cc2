// Sums over the vertices, and averages by arc length, integrated in closed form piece by piece.
#include <atomic>
#include <functional>
#include <numeric>

#include "outline/measures.hpp"
#include "outline/survey.hpp"

namespace contourmatch::detail {
namespace {

/// Adds up sum_of(run, allowed) over the chunks. Each may stop once it exceeds `allowed`.
template <typename ChunkSum>
double total(const Direction& direction, double limit, ChunkSum sum_of) {
  std::atomic<double> finished = 0;
  const std::vector<double> sums = direction.for_each_chunk([&](Run run) {
    const double sum = sum_of(run, limit - finished);
    finished += sum;
    return sum;
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

/// The sum of value(d²) over the vertices.
template <typename Function>
double vertex_sum(const Direction& direction, double limit, Function value) {
  return total(direction, limit, [&](Run run, double allowed) {
    Cover cover(direction);
    const auto at = [&](const Station& station) {
      return cover.covers(station) ? 0 : value(station.nearest.squared_distance);
    };
    double sum = 0;
    direction.sweep(run, 0, [&](SegmentId id, const Station& first, const Station& last) {
      sum += at(first) + (direction.ends_chain(id) ? at(last) : 0);
      return sum <= allowed;
    });
    return sum;
  });
}

template <typename Function>
double vertex_mean(const Direction& direction, double limit, Function value) {
  const auto count = static_cast<double>(direction.from.vertex_count());
  return vertex_sum(direction, limit * count, value) / count;
}

/// Integrates along edges by arc length. Mean is the integrand's average over one piece.
template <double (&Mean)(const Piece&)>
class Integral {
 public:
  Integral(const Direction& direction, double allowed)
      : direction_(direction),
        profiler_(direction.to, direction.resolution()),
        cover_(direction),
        allowed_(allowed) {}

  double sum() const { return sum_; }
  void add(double part) { sum_ += part; }

  /// False once the sum exceeds what is allowed.
  bool add(Run run, SegmentId hint) {
    return direction_.sweep(run, hint,
                            [&](SegmentId id, const Station& first, const Station& last) {
                              const double length = direction_.length(id);
                              read_pieces(profiler_, cover_, first, last, [&](const Piece& piece) {
                                add(length * (piece.end - piece.begin) * Mean(piece));
                              });
                              return sum_ <= allowed_;
                            });
  }

 private:
  const Direction& direction_;
  Profiler profiler_;
  Cover cover_;
  double allowed_;
  double sum_ = 0;
};

double mean_square_on(const Piece& piece) {
  return piece.mean_square(piece.begin, piece.end);
}

double mean_distance_on(const Piece& piece) {
  const double first = piece.run(piece.begin);
  const double last = piece.run(piece.end);
  if (piece.squared_height == 0) {
    return first * last >= 0 ? std::abs(first + last) / 2
                             : (first * first + last * last) / (2 * std::abs(last - first));
  }
  // On a piece this much shorter than its distance the closed form cancels, while Simpson's rule
  // is right to 1e-12.
  constexpr double short_piece = 1.0 / 256;
  const double middle = piece.distance((piece.begin + piece.end) / 2);
  if (std::abs(last - first) <= short_piece * middle) {
    return (piece.distance(piece.begin) + 4 * middle + piece.distance(piece.end)) / 6;
  }
  const auto integral = [&](double run) {
    return run * std::sqrt(run * run + piece.squared_height) +
           piece.squared_height * std::asinh(run / std::sqrt(piece.squared_height));
  };
  return (integral(last) - integral(first)) / (2 * (last - first));
}

}  // namespace

double sum_of_squares(const Direction& direction, double limit) {
  return vertex_sum(direction, limit, std::identity());
}

double mean_square(const Direction& direction, double limit) {
  if (!direction.has_length()) {
    return vertex_mean(direction, limit, std::identity());
  }
  const auto integrate = [&](Run run, double allowed) {
    Integral<mean_square_on> integral(direction, allowed);
    const auto quick = [&](const Band::Summary& edge) {
      integral.add(edge.integral);
      return true;
    };
    const auto slow = [&](Run rest, SegmentId hint) { return integral.add(rest, hint); };
    if (direction.filled) {
      slow(run, 0);
    } else {
      survey(direction, run, true, quick, slow);
    }
    return integral.sum();
  };
  return total(direction, limit * direction.length(), integrate) / direction.length();
}

double mean_distance(const Direction& direction, double limit) {
  if (!direction.has_length()) {
    return vertex_mean(direction, limit, [](double square) { return std::sqrt(square); });
  }
  const auto integrate = [&](Run run, double allowed) {
    Integral<mean_distance_on> integral(direction, allowed);
    integral.add(run, 0);
    return integral.sum();
  };
  return total(direction, limit * direction.length(), integrate) / direction.length();
}

double sum_of_squares(const OutlineIndex& from, const Pose& pose, const OutlineIndex& to,
                      bool filled) {
  return sum_of_squares({from, pose, to, filled});
}

double mean_square(const OutlineIndex& from, const Pose& pose, const OutlineIndex& to,
                   bool filled) {
  return mean_square({from, pose, to, filled});
}

}  // namespace contourmatch::detail
