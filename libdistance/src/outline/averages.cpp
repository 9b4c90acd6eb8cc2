// Sums over the vertices, and averages by arc length, integrated in closed form piece by piece.
#include <atomic>

#include "outline/measures.hpp"

namespace contourmatch::detail {
namespace {

/// Adds up term(id, first, last) over the segments. make_term() is called once for each chunk.
template <typename Factory>
double total(const Direction& direction, double limit, Factory make_term) {
  std::atomic<double> finished = 0;
  const std::vector<double> sums = direction.for_each_chunk([&](Run run) {
    auto term = make_term();
    const double allowed = limit - finished;
    double sum = 0;
    direction.sweep(run, [&](SegmentId id, const Station& first, const Station& last) {
      sum += term(id, first, last);
      return sum <= allowed;
    });
    finished += sum;
    return sum;
  });
  double sum = 0;
  for (const double part : sums) {
    sum += part;
  }
  return sum;
}

/// The sum of value(d²) over the vertices.
template <typename Function>
double vertex_sum(const Direction& direction, double limit, Function value) {
  return total(direction, limit, [&] {
    return [&, cover = Cover(direction)](SegmentId id, const Station& first,
                                         const Station& last) mutable {
      const auto at = [&](const Station& station) {
        return cover.covers(station) ? 0 : value(station.nearest.squared_distance);
      };
      return at(first) + (direction.ends_chain(id) ? at(last) : 0);
    };
  });
}

double vertex_count(const Direction& direction) {
  double count = 0;
  for (SegmentId id = 0; id < direction.from.segments().size(); ++id) {
    count += direction.ends_chain(id) ? 2 : 1;
  }
  return count;
}

/// The average of value(d²). piece_mean(piece) is its average over one piece.
template <typename Function, typename Mean>
double average(const Direction& direction, double limit, Function value, Mean piece_mean) {
  if (!direction.has_length()) {
    const double count = vertex_count(direction);
    return vertex_sum(direction, limit * count, value) / count;
  }
  const double inverse_length = 1 / (direction.pose.scale() * direction.from.length());
  return total(direction, limit, [&] {
    return [&, profiler = Profiler(direction.to, direction.resolution()), cover = Cover(direction)](
               SegmentId /*id*/, const Station& first, const Station& last) mutable {
      double sum = 0;
      read_pieces(profiler, cover, first, last, [&](const Edge& edge, const Piece& piece) {
        sum += edge.length * inverse_length * (piece.end - piece.begin) * piece_mean(piece);
      });
      return sum;
    };
  });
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
  return vertex_sum(direction, limit, [](double square) { return square; });
}

double mean_square(const Direction& direction, double limit) {
  return average(
      direction, limit, [](double square) { return square; },
      [](const Piece& piece) { return piece.mean_square(piece.begin, piece.end); });
}

double mean_distance(const Direction& direction, double limit) {
  return average(
      direction, limit, [](double square) { return std::sqrt(square); }, mean_distance_on);
}

double sum_of_squares(const OutlineIndex& from, const Pose& pose, const OutlineIndex& to,
                      bool filled) {
  return sum_of_squares({from, pose, to, filled});
}

double mean_square(const OutlineIndex& from, const Pose& pose, const OutlineIndex& to,
                   bool filled) {
  return mean_square({from, pose, to, filled});
}

Deviation deviation(const OutlineIndex& from, const Pose& pose, const OutlineIndex& to) {
  const Direction direction{from, pose, to};
  Profiler profiler(to, direction.resolution());
  Deviation result{.farthest = {.distance = -1}};
  const auto add_vertex = [&](SegmentId id, const Station& station) {
    result.sum_of_squares += station.nearest.squared_distance;
    if (station.distance() > result.farthest.distance) {
      result.farthest = peak_at(station, id);
    }
  };
  const auto everywhere = [](const Station&, const Station&) { return true; };
  const auto record = [&](const Peak& peak, const Piece&, const Piece&) { result.farthest = peak; };
  const double inverse_length = 1 / (pose.scale() * from.length());
  const Run all{0, static_cast<SegmentId>(from.segments().size())};
  direction.sweep(all, [&](SegmentId id, const Station& first, const Station& last) {
    add_vertex(id, first);
    if (direction.ends_chain(id)) {
      add_vertex(id, last);
    }
    const Edge edge(first.point, last.point);
    Joints joints(to, id);
    double sum = 0;
    profiler.trace(edge, first, last, everywhere, [&](const Piece& piece) {
      sum += (piece.end - piece.begin) * piece.mean_square(piece.begin, piece.end);
      joints.read(edge, piece, result.farthest.distance, record);
    });
    result.mean_square += edge.length * inverse_length * sum;
    return true;
  });
  if (!direction.has_length()) {
    result.mean_square = result.sum_of_squares / vertex_count(direction);
  }
  return result;
}

}  // namespace contourmatch::detail
