#include "paper/sides.hpp"

#include <opencv2/core.hpp>

#include "camera/projection.hpp"
#include "edges/pyramid.hpp"
#include "image/statistics.hpp"
#include "paper/lines.hpp"
#include "shape/rings.hpp"

namespace contourmatch::detail {
namespace {

/// In pixels. On a level of this size a side is still straight to within two of them.
constexpr int searched_width = 700;
/// Four sides, and those of the desk and the part.
constexpr std::size_t most_lines = 24;
/// In pixels of that level: how far to each side of an edge its tones are read.
constexpr double side_reach = 5;

/// None outside the picture.
std::optional<double> tone_at(Point point, const Raster& raster, const Calibration& lens) {
  const Point place = raster.to_pixels(lens.to_picture(point)) + Point{0.5, 0.5};
  return place.x >= 0 && place.y >= 0 && place.x < raster.width && place.y < raster.height
             ? std::optional<double>(
                   *raster.at(static_cast<int>(place.x), static_cast<int>(place.y)))
             : std::nullopt;
}

/// Their contrast is that between the tones on their two sides, which a thin line lacks.
std::vector<Edgel> undistorted_edges(const Pyramid& pyramid, std::size_t level,
                                     const Calibration& lens) {
  const Raster& raster = pyramid.levels()[level];
  const TracedEdges traced = pyramid.trace_edges(level);
  std::vector<Edgel> edgels;
  for (const std::vector<EdgeChain>* chains : {&traced.clear, &traced.faint}) {
    for (const EdgeChain& chain : *chains) {
      for (const Edgel& edgel : chain) {
        const std::optional<Point> point = try_to_plane(lens, edgel.point);
        const std::optional<Point> onward =
            try_to_plane(lens, edgel.point + perpendicular(edgel.normal));
        if (!point || !onward || *point == *onward) {
          continue;
        }
        const Point normal = perpendicular(*point - *onward) / norm(*point - *onward);
        const Point step = side_reach * raster.pitch * normal;
        const double contrast = tone_at(*point + step, raster, lens).value_or(0) -
                                tone_at(*point - step, raster, lens).value_or(255);
        if (contrast > 0) {
          edgels.push_back({*point, normal, contrast});
        }
      }
    }
  }
  return edgels;
}

/// The upper quartile of the tones within.
double tone_within(const std::array<Point, 4>& corners, const Raster& raster,
                   const Calibration& lens) {
  std::vector<double> tones;
  for (const double down : {0.1, 0.35, 0.65, 0.9}) {
    const Point left = corners[0] + down * (corners[3] - corners[0]);
    const Point right = corners[1] + down * (corners[2] - corners[1]);
    for (const double across : {0.1, 0.35, 0.65, 0.9}) {
      tones.push_back(tone_at(left + across * (right - left), raster, lens).value_or(0));
    }
  }
  return quantile(tones, 0.75);
}

/// Whether the paper goes on across much of a side, which is then only the edge of a part on it.
bool runs_over_paper(Point start, Point end, double paper, const Raster& raster,
                     const Calibration& lens) {
  constexpr int samples = 16;
  constexpr double same_tone = 0.025;
  constexpr double darkest_paper = 0.8;
  const Point inward = side_reach * raster.pitch / norm(end - start) * perpendicular(end - start);
  int count = 0;
  for (int i = 0; i < samples; ++i) {
    const Point place = start + (i + 0.5) / samples * (end - start);
    const double beyond = tone_at(place - inward, raster, lens).value_or(0);
    const double within = tone_at(place + inward, raster, lens).value_or(0);
    count +=
        beyond > darkest_paper * paper && std::abs(within - beyond) < same_tone * paper ? 1 : 0;
  }
  return count > samples / 4;
}

/// How likely four lines, in the order of their directions, are the paper's; 0 if they cannot be.
double merit_of(const std::array<const StraightEdge*, 4>& lines, const Raster& raster,
                const Calibration& lens, std::array<Point, 4>& corners) {
  constexpr double least_sine = 0.5;   // Of a corner.
  constexpr double least_seen = 0.3;   // Of each side.
  constexpr double least_area = 0.03;  // Of the picture.
  for (std::size_t i = 0; i < 4; ++i) {
    if (cross(lines[(i + 3) % 4]->normal, lines[i]->normal) < least_sine) {
      return 0;
    }
    corners[i] = meeting_point(*lines[(i + 3) % 4], *lines[i]);
  }
  double seen = 0;
  double length = 0;
  for (std::size_t i = 0; i < 4; ++i) {
    // It is negative where the lines have the darker side within.
    const double side = cross(corners[(i + 1) % 4] - corners[i], lines[i]->normal) / raster.pitch;
    const double support = std::min(lines[i]->support(corners[i], corners[(i + 1) % 4]), side);
    if (!(side > 0 && support > least_seen * side)) {
      return 0;
    }
    seen += support;
    length += side;
  }
  const double area = std::abs(signed_area(Path(corners.begin(), corners.end())));
  if (area < least_area * raster.width * raster.height * raster.pitch * raster.pitch) {
    return 0;
  }
  const double tone = tone_within(corners, raster, lens);
  for (std::size_t i = 0; i < 4; ++i) {
    if (runs_over_paper(corners[i], corners[(i + 1) % 4], tone, raster, lens)) {
      return 0;
    }
  }
  // A table is larger than the paper on it, but seldom as white.
  return seen * seen / length * std::pow(tone, 4);
}

std::optional<PaperSides> best_quadrilateral(std::vector<StraightEdge> lines, const Raster& raster,
                                             const Calibration& lens) {
  std::ranges::sort(
      lines, {}, [](const StraightEdge& line) { return std::atan2(line.normal.y, line.normal.x); });
  std::optional<PaperSides> best;
  double best_merit = 0;
  for (auto a = lines.begin(); a != lines.end(); ++a) {
    for (auto b = a + 1; b != lines.end(); ++b) {
      for (auto c = b + 1; c != lines.end(); ++c) {
        for (auto d = c + 1; d != lines.end(); ++d) {
          PaperSides sides;
          if (const double merit = merit_of({&*a, &*b, &*c, &*d}, raster, lens, sides.corners);
              merit > best_merit) {
            best_merit = merit;
            best = sides;
          }
        }
      }
    }
  }
  return best;
}

/// One side, as a parabola over a chord. `share` runs from -1 at its start to 1 at its end.
struct BowedSide {
  Point start;
  Point end;
  cv::Vec3d terms;  ///< Of the distance inward: constant, linear and square.

  static cv::Vec3d powers(double share) { return {1, share, share * share}; }
  Point inward() const { return perpendicular(end - start) / norm(end - start); }
  Point at(double share) const {
    return start + (share + 1) / 2 * (end - start) + terms.dot(powers(share)) * inward();
  }
};

/// A polynomial through points of share and distance, by Tukey's loss about `near`.
cv::Vec3d robust_terms(const Path& points, const cv::Vec3d& near, double least_cutoff,
                       bool is_straight) {
  constexpr int rounds = 5;
  cv::Vec3d terms = near;
  cv::Matx33d normal;
  cv::Vec3d right;
  for (int round = 0; round < rounds; ++round) {
    std::vector<double> gaps;
    for (const auto [share, distance] : points) {
      gaps.push_back(std::abs(distance - terms.dot(BowedSide::powers(share))));
    }
    const double cutoff = std::max(4 * deviation_per_median * median(gaps), least_cutoff);
    normal = {};
    right = {};
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double weight = std::pow(std::max(1 - std::pow(gaps[i] / cutoff, 2), 0.0), 2);
      const cv::Vec3d powers = BowedSide::powers(points[i].x);
      normal += weight * powers * powers.t();
      right += weight * points[i].y * powers;
    }
    terms = normal.solve(right, cv::DECOMP_SVD);
  }
  if (!is_straight) {
    return terms;
  }
  const cv::Vec2d line =
      normal.get_minor<2, 2>(0, 0).solve(cv::Vec2d(right[0], right[1]), cv::DECOMP_SVD);
  return {line[0], line[1], 0};
}

/// Follows a side down the pyramid with calipers. Gives its line, and sets its bow.
StraightEdge measured_side(BowedSide side, const Pyramid& pyramid, std::size_t top,
                           const Calibration& lens, double& bow) {
  constexpr int samples = 300;
  constexpr double clear_of_corners = 0.96;
  constexpr double strongest = 255;
  cv::Vec3d line;
  // The top level is measured twice, as a bowed side's ends come within reach only then.
  for (std::size_t step = top + 2; step-- > 0;) {
    const std::size_t level = std::min(step, top);
    std::vector<Edgel> edgels;
    for (int i = 0; i < samples; ++i) {
      const Point place = side.at(clear_of_corners * (2.0 * i / (samples - 1) - 1));
      const Point pixel = lens.to_picture(place);
      const Point inward = lens.to_picture(place + side.inward()) - pixel;
      edgels.push_back({pixel, inward / norm(inward), strongest});
    }
    pyramid.measure(level, {.reach = level == top ? Caliper::longest_reach : 2}, edgels);
    std::vector<double> contrasts(edgels.size());
    std::ranges::transform(edgels, contrasts.begin(), &Edgel::contrast);
    const double least_contrast = std::max(quantile(contrasts, 0.75) / 3, no_edge);
    Path found;
    for (const Edgel& edgel : edgels) {
      if (const auto point =
              edgel.contrast > least_contrast ? try_to_plane(lens, edgel.point) : std::nullopt) {
        const Point along = side.end - side.start;
        found.push_back({2 * dot(*point - side.start, along) / squared_norm(along) - 1,
                         dot(*point - side.start, side.inward())});
      }
    }
    if (found.size() < samples / 5) {
      break;  // It is too blurred for this level.
    }
    const double least_cutoff = 0.3 * pyramid.levels()[level].pitch;
    side.terms = robust_terms(found, side.terms, least_cutoff, false);
    line = robust_terms(found, side.terms, least_cutoff, true);
  }
  bow = side.terms[2];
  side.terms = line;
  const Point along = side.at(1) - side.at(-1);
  const Point normal = perpendicular(along) / norm(along);
  return {normal, dot(normal, side.at(0))};
}

}  // namespace

Path PaperSides::outline(const Calibration& lens, double inset) const {
  constexpr int steps = 24;
  Path ring;
  for (std::size_t i = 0; i < 4; ++i) {
    // The line is the parabola's mean.
    const BowedSide side{corners[i], corners[(i + 1) % 4], {inset - bows[i] / 3, 0, bows[i]}};
    const double end = 1 - 4 * inset / norm(side.end - side.start);
    for (int step = 0; step <= steps; ++step) {
      ring.push_back(lens.to_picture(side.at(end * (2.0 * step / steps - 1))));
    }
  }
  return ring;
}

std::optional<PaperSides> find_paper(const cv::Mat1b& whiteness, const Calibration& lens) {
  const std::unique_ptr<const Pyramid> pyramid = build_pyramid(whiteness, {}, {}, 1);
  const std::span levels = pyramid->levels();
  std::size_t top = 0;
  while (top + 1 < levels.size() &&
         std::max(levels[top].width, levels[top].height) > searched_width) {
    ++top;
  }
  const std::optional<PaperSides> rough = best_quadrilateral(
      straight_edges(undistorted_edges(*pyramid, top, lens), levels[top].pitch, most_lines),
      levels[top], lens);
  if (!rough) {
    return std::nullopt;
  }
  PaperSides sides;
  std::array<StraightEdge, 4> lines;
  for (std::size_t i = 0; i < 4; ++i) {
    lines[i] = measured_side({rough->corners[i], rough->corners[(i + 1) % 4]}, *pyramid, top, lens,
                             sides.bows[i]);
  }
  for (std::size_t i = 0; i < 4; ++i) {
    sides.corners[i] = meeting_point(lines[(i + 3) % 4], lines[i]);
  }
  return sides;
}

}  // namespace contourmatch::detail
