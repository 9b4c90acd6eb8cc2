#include "certify/hausdorff_bound.hpp"

#include <algorithm>

#include "refine/residual_peaks.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::size_t first_samples = 24;
constexpr std::size_t first_hull_vertices = 24;
/// Past this many, the probe that has been idle longest makes room. No bound rests on having it.
constexpr std::size_t most_probes = 512;
/// Between outlines of a few vertices, the exact distance costs less than a long list of probes.
constexpr std::size_t probes_per_vertex = 2;
/// The exact distance is dear, so a large box asks for it only if its centre looks better than the
/// incumbent by this share of the box's size.
constexpr double promising_margin = 0.25;

/// A single path that comes near a lone point and near the rest of its outline has to cross the gap
/// between them, in any placement. The optimum is then often a whole region, which probes could
/// only cover with tiny boxes.
double half_widest_gap(const Contour& scattered, const Contour& other) {
  constexpr std::size_t most_segments = 1000;  // The pairs then take a few milliseconds.
  const std::span<const Segment> segments = scattered.index().segments();
  if (!other.index().is_one_path() || segments.size() < 2 || segments.size() > most_segments) {
    return 0;
  }
  double widest = 0;
  for (const Segment& point : segments) {
    if (point.along == Point{}) {
      double gap = infinity;
      for (const Segment& rest : segments) {
        gap = &rest == &point ? gap : std::min(gap, rest.squared_distance(point.start));
      }
      widest = std::max(widest, gap);
    }
  }
  return std::sqrt(widest) / 2;
}

}  // namespace

HausdorffBound::HausdorffBound(const Pair& pair)
    : pair_(pair),
      floor_(std::max(half_widest_gap(pair.moving, pair.fixed),
                      half_widest_gap(pair.fixed, pair.moving))) {
  for (const bool is_moving : {true, false}) {
    const Contour& outline = is_moving ? pair.moving : pair.fixed;
    if (!pair.hulls) {
      for (const Sample& sample : sample_evenly(outline.index(), first_samples)) {
        add_probe(sample.point, is_moving);
      }
    }
    const Path& corners = outline.hull().vertices();
    const std::size_t count = std::min(corners.size(), first_hull_vertices);
    for (std::size_t i = 0; i < count; ++i) {
      add_probe(corners[i * corners.size() / count], is_moving);
    }
  }
}

void HausdorffBound::add_probe(Point point, bool is_moving) {
  const Contour& other = is_moving ? pair_.fixed : pair_.moving;
  const std::size_t room = std::min(
      probes_per_vertex * (pair_.moving.vertex_count() + pair_.fixed.vertex_count()), most_probes);
  probes_.resize(std::min(probes_.size(), room - 1));
  probes_.insert(probes_.begin(),
                 {point, is_moving, norm(point), other.index().segments()[0].start});
}

double HausdorffBound::drift(const Probe& probe, Point placed, double shift, double turn) const {
  // A fixed point may be seen as turning the other way about the moving origin; or it may be seen
  // as still, with no point of the moving outline farther out than its radius.
  const double radius =
      probe.is_moving ? probe.radius : std::min(norm(placed), pair_.moving.radius());
  return shift + radius * turn;
}

double HausdorffBound::distance_if_at_least(Probe& probe, Point placed, double wanted) const {
  const double squared_wanted = wanted * wanted;
  if (squared_norm(placed - probe.correspondence) < squared_wanted) {
    return 0;
  }
  const Contour& other = probe.is_moving ? pair_.fixed : pair_.moving;
  Nearest nearest = other.index().descend(placed, probe.hint);
  const bool may_be_far = nearest.squared_distance >= squared_wanted;
  if (may_be_far) {
    nearest = other.index().nearest(placed, nearest.segment);
  }
  probe.correspondence = nearest.point;
  probe.hint = nearest.segment;
  const bool counts = may_be_far && !(pair_.hulls && other.encloses(placed, nearest));
  return counts ? std::sqrt(nearest.squared_distance) : 0;
}

Estimate HausdorffBound::estimate(const PoseBox& box, double enough, double incumbent) {
  if (floor_ >= enough) {
    return {floor_};
  }
  const Pose pose = box.centre.pose();
  const Pose inverse = pose.inverse();
  const double shift = box.half_diagonal();
  const double promising =
      std::max(incumbent - promising_margin * (shift + box.half_turn * turn_arm()), 0.0);
  double lower = 0;
  bool is_promising = promising > 0;
  for (auto probe = probes_.begin(); probe != probes_.end(); ++probe) {
    const Point placed = (probe->is_moving ? pose : inverse) * probe->point;
    const double allowance = drift(*probe, placed, shift, box.half_turn);
    const double wanted =
        is_promising ? std::min(promising, enough + allowance) : enough + allowance;
    const double distance = distance_if_at_least(*probe, placed, wanted);
    is_promising = is_promising && distance < promising;
    lower = std::max(lower, distance - allowance);
    if (lower >= enough) {
      std::rotate(probes_.begin(), probe, probe + 1);
      return {lower};
    }
  }
  return is_promising ? estimate_exactly(box) : Estimate{lower};
}

Estimate HausdorffBound::estimate_exactly(const PoseBox& box) {
  const auto [forward, backward] = farthest_points(pair_, box.centre);
  if (forward.distance >= backward.distance) {
    add_probe(box.centre.pose().inverse() * forward.on_moving, true);
  } else {
    add_probe(backward.on_fixed, false);
  }
  // The bound rests on the new probe's own distance, and so on nothing but a nearest point.
  Probe& probe = probes_.front();
  const Point placed =
      (probe.is_moving ? box.centre.pose() : box.centre.pose().inverse()) * probe.point;
  const double lower = distance_if_at_least(probe, placed, 0) -
                       drift(probe, placed, box.half_diagonal(), box.half_turn);
  return {std::max(lower, 0.0), std::max(forward.distance, backward.distance)};
}

}  // namespace contourmatch::detail
