#include "contour/noise.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "shape/box.hpp"

namespace contourmatch::detail {
namespace {

/// A path with fewer corners says nothing of noise: each of them is shape.
constexpr std::size_t fewest_corners = 24;
/// Irregularity that stands for more than this share of the shape's size is shape too.
constexpr double largest_deviation = 0.015;
/// The irregularity of white noise whose deviation is the spacing, as long as that is small.
constexpr double irregularity_per_deviation = 8;
/// Tracing smooths its outline, but rounds corners by up to this share of the vertices' spacing.
constexpr double tracing_error = 0.3;
/// The cleanest traced outlines have 1/300 of that left as deviation. Rounded drawings have less.
constexpr double most_noise_per_deviation = 300;
/// Edges point every way above this irregularity. Traced pictures stay under it unless they are
/// tiny.
constexpr double scan_irregularity = 1;
constexpr double smooth_irregularity = 0.5;
constexpr std::size_t fewest_to_average = 200;

/// Leaves the corners. Returns whether a vertex was dropped that is not just a repeat.
bool drop_collinear(Path& path, bool closed, double resolution) {
  path.erase(std::unique(path.begin(), path.end()), path.end());
  if (closed && path.size() > 1 && path.front() == path.back()) {
    path.pop_back();
  }
  Path corners;
  corners.reserve(path.size());
  for (std::size_t i = 0; i < path.size(); ++i) {
    const Point before = path[i] - path[i > 0 ? i - 1 : closed ? path.size() - 1 : i];
    const Point after = path[i + 1 < path.size() ? i + 1 : closed ? 0 : i] - path[i];
    if (dot(before, after) <= 0 || std::pow(cross(before, after), 2) >
                                       resolution * resolution * squared_norm(before + after)) {
      corners.push_back(path[i]);
    }
  }
  const bool has_dropped = corners.size() < path.size() && corners.size() > 1;
  if (has_dropped) {
    path = std::move(corners);
  }
  return has_dropped;
}

/// The usual second difference of the turns from vertex to vertex, in radians. Lines, arcs and
/// smooth curves have none, and what repeats every few vertices, as teeth do, is taken off.
double irregularity_of(const Path& path) {
  constexpr std::size_t places = 24;
  constexpr std::size_t longest_period = 16;
  std::array<std::array<double, places>, longest_period + 1> by_period{};
  // In a short path the places overlap, and each bend is found once for all.
  std::array<double, places*(longest_period + 4)> bends;  // NOLINT(*-member-init)
  std::size_t count = 0;
  std::size_t next_edge = 0;
  std::size_t run = 0;  // Of the edges before that, in a row.
  Point tangent;
  std::array<double, 3> turns{};
  for (std::size_t place = 0; place < places; ++place) {
    const std::size_t first = place * (path.size() - longest_period - 4) / places;
    run = first > next_edge ? 0 : run;
    for (next_edge = std::max(next_edge, first); next_edge < first + longest_period + 4;
         ++next_edge) {
      const Point edge = path[next_edge + 1] - path[next_edge];
      const Point last = std::exchange(tangent, edge / std::max(norm(edge), 1e-150));
      turns = {turns[1], turns[2], std::copysign(norm(tangent - last), cross(last, tangent))};
      if (++run > 3) {
        bends[count++] = turns[0] - 2 * turns[1] + turns[2];
      }
    }
    const double* const bend = &bends[count - longest_period - 1];
    for (std::size_t period = 0; period <= longest_period; ++period) {
      by_period[period][place] = std::abs(bend[0] - (period > 0 ? bend[period] : 0));
    }
  }
  double least = Box::infinity;
  for (std::array<double, places>& values : by_period) {
    constexpr std::size_t usual = 2 * places / 3;  // Past a mask's straight runs, short of corners.
    if (std::ranges::count_if(values, [&](double value) { return value < least; }) >
        std::ptrdiff_t{usual}) {
      std::ranges::nth_element(values, values.begin() + usual);
      least = values[usual];
    }
  }
  return least;
}

void average_pairs(Path& path) {
  for (std::size_t i = 0; i < path.size(); i += 2) {
    path[i / 2] = 0.5 * (path[i] + path[std::min(i + 1, path.size() - 1)]);
  }
  path.resize((path.size() + 1) / 2);
}

}  // namespace

Regularised regularise(const Shape& shape) {
  const Box box = Box::around(shape);
  Shape regular = shape;
  bool has_changed = false;
  double total_length = 0;
  double weighted_noise = 0;
  for_each_path(regular, [&](Path& path, bool closed) {
    has_changed |= drop_collinear(path, closed, relative_resolution * box.magnitude());
    if (path.size() < fewest_corners) {
      return;
    }
    double irregularity = irregularity_of(path);
    if (irregularity > scan_irregularity) {
      while (irregularity > smooth_irregularity && path.size() >= fewest_to_average) {
        average_pairs(path);
        irregularity = irregularity_of(path);
        has_changed = true;
      }
    }
    double length = 0;
    for_each_edge(path, closed, [&](Point start, Point end) { length += norm(end - start); });
    const double spacing = length / static_cast<double>(path.size());
    const double deviation = irregularity * spacing / irregularity_per_deviation;
    if (deviation <= largest_deviation * box.longer_side()) {
      weighted_noise +=
          length * std::min(tracing_error * spacing, most_noise_per_deviation * deviation);
      total_length += length;
    }
  });
  return {has_changed ? std::optional(std::move(regular)) : std::nullopt,
          total_length > 0 ? weighted_noise / total_length : 0};
}

}  // namespace contourmatch::detail
