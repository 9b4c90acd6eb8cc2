#include "verify/edge_evidence.hpp"

#include "model/raster.hpp"
#include "verify/edge_inliers.hpp"

namespace contourmatch::detail {
namespace {

/// The scene's gradients about an edgel that was not seen.
struct Surroundings {
  double steepest = 0;  ///< The largest squared slope, in any direction.
  double alike = 0;     ///< The largest slope that may be the same edge.
};

Surroundings surroundings_of(const Raster& raster, Point place, Point normal, bool is_polar) {
  // Within two pixels and 40 degrees, a gradient may be the same edge.
  constexpr double alike_reach = 2;
  constexpr double alike_squared_cosine = 0.6;
  Surroundings near;
  for (const double step : {-3.0, -1.5, 0.0, 1.5, 3.0}) {
    if (is_within(raster, place + step * normal)) {
      const Point gradient = gradient_at(raster, place + step * normal);
      const double along = is_polar ? dot(gradient, normal) : std::abs(dot(gradient, normal));
      near.steepest = std::max(near.steepest, squared_norm(gradient));
      if (std::abs(step) < alike_reach &&
          along * along > alike_squared_cosine * squared_norm(gradient)) {
        near.alike = std::max(near.alike, along);
      }
    }
  }
  return near;
}

void weigh_each_edgel(const EdgePair& pair, const EdgeFit& fit, const EdgeInliers& inliers,
                      Terms& terms) {
  // Keeps the share of the unseen edges finite where all but a few are seen.
  constexpr double least_unseen = 0.05;
  const EdgeLevel& level = pair.model.levels()[fit.level()];
  const Raster& raster = pair.raster(fit.level(), fit.placement().scale);
  const Pose pose = fit.placement().pose();
  const double strong = fit.gain() * level.contrast;
  double total = 0;
  double spread = 0;
  double contradicted = 0;
  double missing = 0;
  auto seen = inliers.seen.begin();
  for (SegmentId i = 0; i < fit.edgels().size(); ++i) {
    const ModelEdgel& edgel = fit.edgels()[i];
    const double expected = fit.gain() * edgel.contrast;
    const double found = fit.found()[i].contrast;
    total += edgel.weight;
    if (seen != inliers.seen.end() && seen->segment == i) {
      spread += edgel.weight * std::abs(found - expected) / (found + expected);
      ++seen;
    } else if (found != out_of_view) {
      const auto [steepest, alike] =
          surroundings_of(raster, raster.to_pixels(pose * edgel.point),
                          linear(pose, edgel.normal) / fit.placement().scale, pair.is_polar);
      contradicted += edgel.weight * std::min(steepest / (strong * strong), 1.0);
      missing += edgel.weight * std::pow(std::max(1 - 2 * alike / expected, 0.0), 2);
    }
  }
  terms[Term::missing] = missing / total;
  terms[Term::contrast_spread] = spread > 0 ? spread / (total * inliers.coverage) : 0;
  const double two_tone =
      pair.model.levels()[pair.shading_level(fit.placement().scale)].shading.two_tone;
  terms[Term::misprint] =
      std::pow(two_tone, 4) * contradicted / total / (1 + least_unseen - inliers.coverage);
}

}  // namespace

Evidence edge_evidence(const EdgePair& pair, const Placement& placement, const Weighing& weighing) {
  const bool is_rough = weighing.is_rough;
  const double scale = placement.scale;
  const std::size_t level = weighing.coarsened(pair.coverage_level(scale));
  const EdgeLevel& edges = pair.model.levels()[level];
  const double tolerance =
      pair.tolerance(scale) * edges.pitch / pair.model.levels()[pair.coverage_level(scale)].pitch;
  const EdgeFit fit(pair, level, is_rough ? edges.probes : edges.edgels, placement,
                    tolerance / (scale * edges.pitch));
  const EdgeInliers inliers = find_inliers(fit, tolerance, !is_rough);
  Evidence evidence{{EvidenceKind::drawing}};
  Terms& terms = evidence.terms;
  terms[Term::coverage] = inliers.coverage;
  terms[Term::agreement] = terms[Term::fine_agreement] = inliers.agreement;
  terms[Term::close_agreement] = fit.agreement(tolerance / 3);
  terms[Term::outside] = 1 - inliers.in_view;
  terms[Term::log_edgels] = std::log(scale * edges.length / fit.pitch());
  const Raster& raster = pair.raster(level, scale);
  terms[Term::log_places] = std::log(1.0 * raster.width * raster.height);
  weigh_each_edgel(pair, fit, inliers, terms);
  // Beside pixels, edges must count more the larger the part. Alone, all must count alike.
  constexpr double drawn_width = 4;  // In pixels.
  const double width =
      pair.model.is_drawing() ? drawn_width * pair.scene.levels()[0].pitch : tolerance;
  evidence.amount = edge_amount(scale * edges.length, width, terms);
  evidence.edges.reach = tolerance;
  for (const Correspondence& one :
       is_rough ? std::span<const Correspondence>() : inliers.correspondences) {
    evidence.edges.votes.push_back(
        {one.point, edges.edgels[one.sample.segment].weight, one.normal});
  }
  return evidence;
}

bool is_out_of_focus(const EdgePair& pair, const Placement& placement) {
  // Out of focus, an edge is the fainter the finer the level. Threads and print lose less than
  // this.
  constexpr double least_gain_kept = 0.75;
  constexpr std::size_t few = 32;
  const auto gain_on = [&](std::size_t level) {
    return EdgeFit(pair, level, std::span(pair.model.levels()[level].probes).first(few), placement,
                   1)
        .gain();
  };
  const std::size_t level = pair.coverage_level(placement.scale);
  return level > 0 && gain_on(level) < least_gain_kept * gain_on(level - 1);
}

void add_drawing_evidence(const EdgePair& pair, const Placement& placement, Evidence& evidence) {
  // So far off, in radians and in tolerances, that hardly any edge stays on its own.
  constexpr double wrong_turn = 0.6;
  constexpr Point wrong_shift{2.4, 3.2};
  constexpr double least_contrast = 0.25;  // Of the seen edges'.
  const auto& levels = pair.model.levels();
  const std::size_t level = pair.coverage_level(placement.scale);
  const std::size_t finer = std::min(level + 1, pair.finest_level(placement.scale));
  const EdgeFit fine(pair, finer, levels[finer].probes, placement, near_enough);
  evidence.terms[Term::fine_agreement] = fine.agreement(near_enough * fine.pitch());

  Placement wrong = placement;
  wrong.angle += wrong_turn;
  wrong.shift += pair.tolerance(placement.scale) * turned(wrong_shift, placement.angle);
  const EdgeFit chance(pair, level, levels[level].probes, wrong, near_enough, fine.gain());
  for (std::size_t i = 0; i < chance.edgels().size(); ++i) {
    if (chance.found()[i].contrast > least_contrast * fine.gain() * chance.edgels()[i].contrast) {
      evidence.terms[Term::chance] += 1 / static_cast<double>(chance.edgels().size());
    }
  }
}

}  // namespace contourmatch::detail
