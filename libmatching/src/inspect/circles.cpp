#include "inspect/circles.hpp"

#include <Eigen/Cholesky>
#include <bitset>

#include "contour/contour.hpp"
#include "refine/coarse_to_fine.hpp"
#include "shape/rings.hpp"

namespace contourmatch::detail {
namespace {

struct Disc {
  Point centre;
  double radius = 0;

  double gap(Point point) const { return norm(point - centre) - radius; }
};

/// The geometric fit (Gander, Golub and Strebel, 1994), by Gauss and Newton's steps with Tukey's
/// weights. The cut-off follows the median gap down, so dust and dents do not count.
Disc fit_circle(std::span<const Point> points, Disc disc) {
  constexpr int most_steps = 30;
  constexpr double settled = 1e-7;  // Of the radius.
  std::vector<double> gaps(points.size());
  for (int step = 0; step < most_steps; ++step) {
    std::ranges::transform(points, gaps.begin(), [&](Point at) { return std::abs(disc.gap(at)); });
    const double cutoff = std::max(noise_cutoff(gaps), 1e-9 * disc.radius);
    Eigen::Matrix3d matrix = Eigen::Matrix3d::Zero();
    Eigen::Vector3d sums = Eigen::Vector3d::Zero();
    for (const Point point : points) {
      const double gap = disc.gap(point);
      if (const double room = 1 - gap * gap / (cutoff * cutoff); room > 0 && gap > -disc.radius) {
        const Point ray = (point - disc.centre) / (gap + disc.radius);
        const Eigen::Vector3d slope(ray.x, ray.y, 1);
        matrix.noalias() += room * room * slope * slope.transpose();
        sums += room * room * gap * slope;
      }
    }
    const Eigen::Vector3d change = matrix.ldlt().solve(sums);
    disc = {disc.centre + Point{change[0], change[1]}, disc.radius + change[2]};
    if (change.norm() < settled * disc.radius) {
      break;
    }
  }
  return disc;
}

/// The circle through a ring's vertices, if its edges lie on that too.
std::optional<Disc> circle_of(const Path& ring, double noise) {
  constexpr double out_of_round = 0.02;  // Of the radius. It admits a polygon of 16 sides.
  constexpr double most_noise = 0.1;     // Beyond this share of the radius, a square would pass.
  constexpr double most_off = 0.03;      // Of the length, in a picture: a speck of dust.
  constexpr std::size_t fewest_vertices = 12;
  const Box box = Box::around(ring);
  if (ring.size() < fewest_vertices || noise > most_noise * box.longer_side() / 2) {
    return std::nullopt;
  }
  const Disc disc = fit_circle(ring, {box.centre(), box.longer_side() / 2});
  const double allowed = std::max(out_of_round * disc.radius, noise);
  double balance = 0;
  for_each_edge(ring, true, [&](Point start, Point end) {
    const bool is_on =
        std::abs(disc.gap(start)) <= allowed && std::abs(disc.gap((start + end) / 2)) <= allowed;
    balance += norm(end - start) * ((noise > 0 ? most_off : 0) - (is_on ? 0 : 1));
  });
  // An arc of a large circle passes along a sliver.
  const bool goes_round = disc.radius < box.longer_side();
  return balance >= 0 && goes_round ? std::optional(disc) : std::nullopt;
}

bool surround(std::span<const Point> points, Point centre) {
  std::bitset<16> sectors;
  for (const Point point : points) {
    const double turn = std::atan2(point.y - centre.y, point.x - centre.x) / (2 * pi) + 1;
    sectors.set(static_cast<std::size_t>(turn * sectors.size()) % sectors.size());
  }
  return 2 * sectors.count() > sectors.size();
}

bool is_mostly_judged(const Measured& side, Run ring) {
  const auto judged =
      std::count_if(&side.deviations[ring.first], &side.deviations[ring.first] + ring.size(),
                    std::mem_fn(&SampleDeviation::is_judged));
  return 3 * judged > 2 * std::ptrdiff_t{ring.size()};
}

}  // namespace

std::vector<Circle> measure_circles(const Shape& shape, double noise, const Comparison& comparison,
                                    const ElasticField& field, const Pose& pose, Range tolerance) {
  const SampledOutline& reference = comparison.reference.outline;
  const auto number_of = [&](SegmentId id) {
    return &reference.ring_of(id) - reference.rings().data();
  };
  std::vector<Path> points_by_ring(reference.rings().size());
  for (SegmentId id = 0; id < comparison.part.outline.size(); ++id) {
    if (const SampleDeviation& deviation = comparison.part.deviations[id]; deviation.faces_alike) {
      points_by_ring[number_of(deviation.counterpart)].push_back(
          field.bent(comparison.part.outline.point(id)));
    }
  }
  std::vector<Circle> circles;
  for (const Polygon& polygon : shape.polygons) {
    for (const Path& ring : polygon.rings) {
      const std::optional<Disc> nominal = circle_of(ring, noise);
      if (!nominal) {
        continue;
      }
      const SegmentId sample = reference.index().nearest(ring[0]).segment;
      if (!is_mostly_judged(comparison.reference, reference.ring_of(sample))) {
        continue;
      }
      const double size = 2 * nominal->radius;
      const bool is_hole = signed_area(reference.path_of(reference.ring_of(sample))) < 0;
      Circle circle{nominal->centre, size, is_hole,
                    is_hole ? Range{size - tolerance.high, size - tolerance.low}
                            : Range{size + tolerance.low, size + tolerance.high},
                    (tolerance.high - tolerance.low) / 2};
      const Point expected = field.bent(nominal->centre);
      if (const Path& points = points_by_ring[number_of(sample)]; surround(points, expected)) {
        const Disc measured = fit_circle(points, {expected, nominal->radius});
        circle.is_measured = true;
        circle.centre = pose * measured.centre;
        circle.diameter = 2 * measured.radius;
        circle.offset = norm(measured.centre - expected);
      }
      circles.push_back(circle);
    }
  }
  return circles;
}

}  // namespace contourmatch::detail
