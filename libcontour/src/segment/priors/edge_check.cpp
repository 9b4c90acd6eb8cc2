#include "segment/priors/edge_check.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <span>
#include <vector>

#include "image/statistics.hpp"
#include "trace/edge_profile.hpp"

namespace contourmatch::detail {
namespace {

/// Corners, specks and noise may spoil this share of a boundary.
constexpr double spoilt_share = 0.03;

/// Of the row and the column through a crack's pixel, that which runs most steeply off the part.
EdgeProfile steepest_profile(const EdgePlane& plane, const Crack& crack) {
  const auto toward = [&](int turn) {
    return EdgeProfile(plane.grey, {crack.pixel, (crack.side + turn) % 4});
  };
  const std::array profiles{toward(0), toward(1), toward(3)};
  return std::ranges::max(profiles, {}, [&](const EdgeProfile& profile) {
    const int drop = profile[-1] + profile[0] - profile[1] - profile[2];
    return plane.intensities.is_light ? drop : -drop;
  });
}

/// The change over the four pixels at the edge, or at a place `shift` outward of it.
int step_of(const EdgeProfile& profile, int shift = 0) {
  const auto [least, most] =
      std::minmax({profile[shift - 1], profile[shift], profile[shift + 1], profile[shift + 2]});
  return most - least;
}

/// One place on a boundary. Values are measured toward the part, in shares of the contrast there.
class Crossing {
 public:
  Crossing(const EdgePlane& plane, const Crack& crack, double background, double contrast)
      : profile_(steepest_profile(plane, crack)),
        background_(background),
        gain_(plane.intensities.toward_part() / std::max(contrast, 1.0)) {}

  double step() const { return step_of(profile_) * std::abs(gain_); }

  /// The step of the sharpest edge here or just within.
  double step_within() const {
    constexpr int max_depth = 64;
    int step = 0;
    for (int depth = 0; depth < max_depth; depth += 2) {
      step = std::max(step, step_of(profile_, -depth));
    }
    return step * std::abs(gain_);
  }

  /// Whether what lies beyond is farther from the part than the background is.
  bool overshoots() const { return gain_ * (profile_[2] - background_) < -tolerance; }

  /// Whether the part fades and comes back within an edge's width, as across a glint on its rim.
  bool has_glint() const {
    constexpr int max_depth = 6;
    const auto is_part = [&](int depth) { return gain_ * (profile_[-depth] - background_) > 0.5; };
    int depth = 1;
    while (depth < max_depth / 2 + 1 && is_part(depth)) {
      ++depth;
    }
    return !is_part(depth) && is_part(max_depth) && is_part(2 * max_depth) &&
           is_part(3 * max_depth);
  }

  /// Whether the background shows within `reach`, or else the part again, as across a narrow gap.
  bool leads_to_background(int reach, double noise) const {
    constexpr double max_tolerance = 0.35;  // However noisy: the threshold lies at 0.5.
    const double allowed = std::min(tolerance + 2 * noise * std::abs(gain_), max_tolerance);
    const auto value = [&](int at) { return gain_ * (profile_[at] - background_); };
    for (int at = 1; at <= reach; ++at) {
      if (value(at) <= allowed) {
        return value(at + 2) >= -allowed;
      }
      if (at > 1 && value(at) > std::max(value(1), value(at - 1)) + tolerance) {
        return true;
      }
    }
    return profile_.room() < reach || value(reach) > value(1);
  }

 private:
  static constexpr double tolerance = 0.15;

  EdgeProfile profile_;
  double background_;
  double gain_;
};

/// Up to `most` evenly spread places off the picture's border.
std::vector<Crossing> crossings_of(const EdgePlane& plane, const Boundary& boundary,
                                   std::size_t most) {
  const std::size_t stride = boundary.cracks.size() / most + 1;
  std::vector<Crossing> crossings;
  crossings.reserve(most);
  for (std::size_t i = 0; i < boundary.cracks.size(); i += stride) {
    const Crack& crack = boundary.cracks[i];
    if (!EdgeProfile(plane.grey, crack).is_on_border()) {
      const double background = plane.intensities.background.at(crack.at());
      const double part = plane.intensities.part.at(crack.at());
      crossings.emplace_back(plane, crack, background,
                             plane.intensities.faintest * std::abs(part - background));
    }
  }
  return crossings;
}

template <typename Measure>
double quantile_of(const std::vector<Crossing>& crossings, Measure measure, double share) {
  std::vector<double> values(crossings.size());
  std::ranges::transform(crossings, values.begin(), measure);
  return quantile(std::move(values), share);
}

/// `usual_step` says how blurred the picture is, and so how far off the background may be.
bool show_background(const std::vector<Crossing>& crossings, double usual_step, double noise,
                     double max_spoilt) {
  // A blur of s pixels leaves a step of about 1.1 / s, and fades within 1.5 s, or 2.2 s aslant.
  constexpr double reach_times_step = 3;
  constexpr int least_reach = 5;
  constexpr int max_reach = 32;
  const int reach = std::max(
      least_reach, cvCeil(reach_times_step / std::max(usual_step, reach_times_step / max_reach)));
  const auto spoilt = std::ranges::count_if(crossings, [&](const Crossing& crossing) {
    return !crossing.leads_to_background(reach, noise);
  });
  return static_cast<double>(spoilt) <= max_spoilt * static_cast<double>(crossings.size());
}

constexpr std::size_t outer_samples = 128;

double usual_step_of(const std::vector<Crossing>& crossings) {
  return quantile_of(crossings, std::mem_fn(&Crossing::step), 0.5);
}

bool is_sharp(const std::vector<Crossing>& crossings) {
  // A blur of one pixel leaves 0.85 of the contrast in the step, and one of two pixels 0.55.
  constexpr double least_step = 0.55;
  // Where everything is out of focus, there is no sharper edge to be had.
  constexpr double least_relative_step = 0.65;
  const double softest = quantile_of(crossings, std::mem_fn(&Crossing::step), spoilt_share);
  return softest >= least_step ||
         softest >= least_relative_step *
                        quantile_of(crossings, std::mem_fn(&Crossing::step_within), 0.75);
}

bool is_true_hole(const EdgePlane& plane, const Boundary& hole, double outer_step) {
  constexpr std::size_t samples = 24;
  constexpr double max_spoilt = 0.2;
  constexpr double least_relative_step = 0.6;  // Blur leaves that of the smallest holes.
  const std::vector<Crossing> crossings = crossings_of(plane, hole, samples);
  return quantile_of(crossings, std::mem_fn(&Crossing::step), max_spoilt) >=
             least_relative_step * std::min(outer_step, 1.0) &&
         show_background(crossings, outer_step, plane.intensities.noise, max_spoilt);
}

}  // namespace

bool lies_on_edges(const TracedPart& part) {
  constexpr std::size_t most_holes = 64;  // Of a sieve's, an even sample.
  constexpr double most_glints = 0.1;     // A gear's teeth, crossed aslant, look like a few.
  const auto& [region, plane] = part;
  // A picture of flat tones has no blur or shadow to doubt, but a hole must have the right tone.
  if (plane->intensities.has_flat_tones) {
    return std::ranges::none_of(std::span(region).subspan(1), [&](const Boundary& hole) {
      return crossings_of(*part.plane, hole, 1).front().overshoots();
    });
  }
  const std::vector<Crossing> outer = crossings_of(*plane, region.front(), outer_samples);
  const double step = usual_step_of(outer);
  const auto glints = static_cast<double>(std::ranges::count_if(outer, &Crossing::has_glint));
  if (glints > most_glints * static_cast<double>(outer.size()) || !is_sharp(outer) ||
      !show_background(outer, step, plane->intensities.noise, spoilt_share)) {
    return false;
  }
  double holes = 0;
  double spoilt = 0;
  for (std::size_t i = 1; i < region.size(); i += region.size() / most_holes + 1) {
    holes += 1;
    spoilt += is_true_hole(*plane, region[i], step) ? 0 : 1;
  }
  return spoilt <= spoilt_share * holes;
}

}  // namespace contourmatch::detail
