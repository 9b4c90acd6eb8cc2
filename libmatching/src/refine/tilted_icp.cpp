#include "refine/tilted_icp.hpp"

#include "contour/normals.hpp"
#include "refine/coarse_to_fine.hpp"
#include "refine/tracker.hpp"

namespace contourmatch::detail {
namespace {

/// The incidence of a fixed point on the image of the moving outline. The nearest segment in the
/// moving frame is only near the right one, as a tilt changes what is nearest, so it walks on.
Incidence onto_image(Point target, const OutlineIndex& moving, SegmentId id,
                     const Homography& homography) {
  constexpr int longest_walk = 6;
  Incidence incidence{.target = target};
  for (SegmentId step = 0, last = id; step < longest_walk; ++step) {
    const Segment& segment = moving.segments()[id];
    const Point start = homography * segment.start;
    const Point along = homography * (segment.start + segment.along) - start;
    const double per_square = inverse_squared_length(along);
    const double share = dot(target - start, along) * per_square;
    if (share > 0 && share < 1) {
      // Equal steps of the image are not equal steps of the segment.
      const double near = share * homography.depth_at(segment.start);
      const double far = (1 - share) * homography.depth_at(segment.start + segment.along);
      incidence.own = segment.start + near / (near + far) * segment.along;
      incidence.normal = std::sqrt(per_square) * perpendicular(along);
      break;
    }
    incidence.own = share <= 0 ? segment.start : segment.start + segment.along;
    const SegmentId onward = share <= 0 ? segment.previous : segment.next;
    if (onward == id || onward == last) {
      break;
    }
    last = std::exchange(id, onward);
  }
  return incidence;
}

std::vector<Sample> points_to_measure(const Contour& outline, Metric metric, std::size_t count) {
  std::vector<Sample> samples = metric == Metric::cmmr ? sample_vertices(outline.index(), count)
                                                       : sample_evenly(outline.index(), count);
  if (metric == Metric::hausdorff && outline.length() > 0) {  // The worst point is often a corner.
    std::ranges::copy(sample_vertices(outline.index(), count), std::back_inserter(samples));
  }
  return samples;
}

double agreement_within(double reach, std::span<const Incidence> incidences,
                        const Homography& homography) {
  double sum = 0;
  for (const Incidence& one : incidences) {
    const double room = std::max(1 - std::pow(one.distance_at(homography) / reach, 2), 0.0);
    sum += one.weight * room * room * room;
  }
  return sum;
}

}  // namespace

Association associate_both_ways(const Pair& pair, std::size_t count) {
  std::vector<Sample> forward = points_to_measure(pair.moving_seen, pair.metric, count);
  std::vector<Sample> backward = points_to_measure(pair.fixed_seen, pair.metric, count);
  const auto weight_of = [&](const std::vector<Sample>& own) {
    return 1 / static_cast<double>(pair.metric == Metric::cmmr ? forward.size() + backward.size()
                                                               : 2 * own.size());
  };
  const std::array weights{weight_of(forward), weight_of(backward)};
  std::array tracks{
      Tracker(pair.fixed.index(), forward.size(), trust_radius * pair.fixed.radius()),
      Tracker(pair.moving.index(), backward.size(), trust_radius * pair.moving.radius())};
  return [&moving = pair.moving.index(), &fixed = pair.fixed.index(), forward = std::move(forward),
          backward = std::move(backward), weights,
          tracks = std::move(tracks)](const Homography& homography, Incidences& found) mutable {
    found.resize(forward.size() + backward.size());
    for (std::size_t i = 0; i < forward.size(); ++i) {
      const Nearest nearest = tracks[0](i, homography * forward[i].point);
      found[i] = {forward[i].point, nearest.point,
                  is_corner(nearest) ? Point{} : normal_of(fixed.segments()[nearest.segment]),
                  weights[0]};
    }
    const Homography inverse = homography.inverse();
    for (std::size_t i = 0; i < backward.size(); ++i) {
      const Nearest nearest = tracks[1](i, bounded_image(inverse, backward[i].point));
      Incidence& incidence = found[forward.size() + i];
      incidence = onto_image(backward[i].point, moving, nearest.segment, homography);
      incidence.weight = weights[1];
    }
  };
}

Association associate_in_scene(std::span<const Sample> samples, const Contour& model,
                               const Contour& scene, bool inverted, double trusted) {
  return
      [samples, &model, &scene, inverted, track = Tracker(scene.index(), samples.size(), trusted)](
          const Homography& homography, Incidences& found) mutable {
        constexpr double least_cosine = 0.5;  // As NormalTest has it.
        found.clear();
        for (std::size_t i = 0; i < samples.size(); ++i) {
          const Sample& sample = samples[i];
          const Pose tangent = homography.tangent_at(sample.point);
          const Nearest nearest = track(i, tangent * sample.point);
          const Point normal = normal_at(scene.index(), nearest);
          const double cosine =
              (inverted ? -1 : 1) * dot(mapped_normal(tangent, sample.normal), normal);
          const bool is_signed =
              model.has_polarity(sample.segment) && scene.has_polarity(nearest.segment);
          if (normal == Point{} || (is_signed ? cosine : std::abs(cosine)) > least_cosine) {
            found.push_back({sample.point, nearest.point, is_corner(nearest) ? Point{} : normal,
                             1 / static_cast<double>(samples.size())});
          }
        }
      };
}

TiltedEdges::TiltedEdges(const EdgePair& pair, std::size_t level,
                         std::span<const ModelEdgel> edgels, const Homography& homography,
                         double reach, double gain) {
  // The edgels take on all of the motion but a scale that keeps the area, which picks the level.
  const double scale = area_scale(homography);
  std::vector<ModelEdgel> placed(edgels.begin(), edgels.end());
  double total = 0;
  for (ModelEdgel& edgel : placed) {
    const Pose tangent = homography.tangent_at(edgel.point);
    edgel.point = (1 / scale) * (tangent * edgel.point);
    edgel.normal = mapped_normal(tangent, edgel.normal);
    total += edgel.weight;
  }
  const EdgeFit fit(pair, level, placed, {.scale = scale}, reach, gain);
  gain_ = fit.gain();
  pitch_ = fit.pitch();
  incidences_.reserve(edgels.size());
  for (std::size_t i = 0; i < edgels.size(); ++i) {
    if (const Edgel& edge = fit.found()[i]; edge.contrast > 0) {
      incidences_.push_back({edgels[i].point, edge.point,
                             mean_normal(placed[i].normal, edge.normal), edgels[i].weight / total});
    }
  }
}

Association TiltedEdges::association() const {
  return [this](const Homography& /*homography*/, Incidences& found) { found = incidences_; };
}

Homography TiltedEdges::fitted(const Homography& start, const TiltFreedom& freedom,
                               double cutoff) const {
  return fit_homography(association(), start, freedom, {.cutoff = cutoff * pitch_},
                        {3, pitch_ / area_scale(start) / 100})
      .homography;
}

double TiltedEdges::support(const Homography& homography) const {
  double sum = 0;
  for (const Incidence& one : incidences_) {
    sum += one.distance_at(homography) <= near_enough * pitch_ ? one.weight : 0;
  }
  return sum;
}

double TiltedEdges::agreement(const Homography& homography) const {
  return agreement_within(near_enough * pitch_, incidences_, homography);
}

PolishedTilt polish_in_picture(const EdgePair& pair, const Homography& start,
                               const TiltFreedom& freedom) {
  const double scale = area_scale(start);
  PolishedTilt best{start};
  double gain = EdgeFit::unknown_gain;
  double least_support = 0;
  for (std::size_t level = pair.coverage_level(scale); level <= pair.finest_level(scale); ++level) {
    const std::span edgels = pair.model.levels()[level].edgels;
    const Homography near = TiltedEdges(pair, level, edgels, best.homography, probing_reach, gain)
                                .fitted(best.homography, freedom, probing_cutoff);
    const TiltedEdges edges(pair, level, edgels, near, near_enough, gain);
    if (edges.support(near) < least_support) {
      break;
    }
    least_support = least_support > 0 ? least_support : least_kept_share * edges.support(near);
    gain = edges.gain();
    best = {near, edges.incidences(), near_enough * edges.pitch()};
  }
  const auto same = [&](const Homography& /*homography*/, Incidences& found) {
    found = best.incidences;
  };
  best.homography =
      fit_down_to_noise(same, best.homography, freedom, best.reach, best.reach / 15).homography;
  return best;
}

PolishedTilt polish_in_outlines(std::span<const Sample> samples, const Contour& model,
                                const Contour& scene, const TiltCandidate& start,
                                const TiltFreedom& freedom, double tolerance) {
  const Association associate =
      associate_in_scene(samples, model, scene, start.inverted, tolerance);
  PolishedTilt best{
      fit_down_to_noise(associate, start.homography, freedom, 2 * tolerance, 1e-7 * tolerance)
          .homography,
      {},
      tolerance};
  associate(best.homography, best.incidences);
  return best;
}

Incidences PolishedTilt::seen() const {
  Incidences near;
  std::ranges::copy_if(incidences, std::back_inserter(near),
                       [&](const Incidence& one) { return one.distance_at(homography) <= reach; });
  return near;
}

double PolishedTilt::rms() const {
  const Incidences near = seen();
  double squares = 0;
  for (const Incidence& one : near) {
    squares += std::pow(one.distance_at(homography), 2) / static_cast<double>(near.size());
  }
  return std::sqrt(squares);
}

double PolishedTilt::agreement() const {
  return agreement_within(reach, incidences, homography);
}

}  // namespace contourmatch::detail
