#include "segment/edge_check.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <vector>

#include "image/statistics.hpp"
#include "trace/edge_profile.hpp"

namespace contourmatch::detail {
namespace {

/// Corners, specks and noise may spoil this share of a boundary.
constexpr double spoilt_share = 0.03;

/// Of the row and the column through a crack's pixel, that which runs most steeply off the part.
EdgeProfile steepest_profile(const EdgePlane& source, const Crack& crack) {
  const auto toward = [&](int turn) {
    return EdgeProfile(source.grey, {crack.pixel, (crack.side + turn) % 4});
  };
  const std::array profiles{toward(0), toward(1), toward(3)};
  return std::ranges::max(profiles, {}, [&](const EdgeProfile& profile) {
    const int drop = profile[-1] + profile[0] - profile[1] - profile[2];
    return source.intensities.is_light ? drop : -drop;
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
  Crossing(const EdgePlane& source, const Crack& crack, double background, double contrast)
      : profile_(steepest_profile(source, crack)),
        background_(background),
        gain_(source.intensities.toward_part() / std::max(contrast, 1.0)) {}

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

  /// Whether the background shows within `reach`, or else the part again, as across a narrow gap.
  bool leads_to_background(int reach, double noise) const {
    constexpr double tolerance = 0.15;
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
  EdgeProfile profile_;
  double background_;
  double gain_;
};

/// Up to `most` evenly spread places off the picture's border.
std::vector<Crossing> crossings_of(const TracedRing& ring, std::size_t most) {
  const EdgePlane& source = *ring.source;
  const Boundary& boundary = ring.boundary;
  constexpr std::size_t run = 4;  // The intensities are looked up once for so many.
  const std::size_t stride = boundary.cracks.size() / most + 1;
  std::vector<Crossing> crossings;
  crossings.reserve(most);
  double background = 0;
  double contrast = 0;
  for (std::size_t i = 0; i < boundary.cracks.size(); i += stride) {
    const Crack& crack = boundary.cracks[i];
    if (i % (run * stride) == 0) {
      background = source.intensities.background.at(crack.at());
      contrast = source.intensities.faintest *
                 std::abs(source.intensities.part.at(crack.at()) - background);
    }
    if (!EdgeProfile(source.grey, crack).is_on_border()) {
      crossings.emplace_back(source, crack, background, contrast);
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

bool is_true_hole(const TracedRing& hole, double outer_step) {
  constexpr std::size_t samples = 24;
  constexpr double max_spoilt = 0.2;
  constexpr double least_relative_step = 0.6;  // Blur leaves that of the smallest holes.
  const std::vector<Crossing> crossings = crossings_of(hole, samples);
  return quantile_of(crossings, std::mem_fn(&Crossing::step), max_spoilt) >=
             least_relative_step * std::min(outer_step, 1.0) &&
         show_background(crossings, outer_step, hole.source->intensities.noise, max_spoilt);
}

/// Whether a hole is long, and no wider than an edge's blur, as a glint along a ridge is.
bool is_sliver(const Boundary& hole) {
  constexpr double max_length_squared_over_area = 30;  // A square has 16, and a disc's cracks 20.4.
  constexpr double least_width = 5;
  const auto length = static_cast<double>(hole.cracks.size());
  return length * length > max_length_squared_over_area * -hole.area &&
         2 * -hole.area < least_width * length;
}

}  // namespace

bool lies_on_edges(const Part& part) {
  constexpr std::size_t most_holes = 64;  // Of a sieve's, an even sample.
  const std::vector<Crossing> outer = crossings_of(part.front(), outer_samples);
  const double step = usual_step_of(outer);
  if (!is_sharp(outer) ||
      !show_background(outer, step, part.front().source->intensities.noise, spoilt_share)) {
    return false;
  }
  for (std::size_t i = 1; i < part.size(); i += part.size() / most_holes + 1) {
    if (!is_true_hole(part[i], step)) {
      return false;
    }
  }
  return true;
}

std::vector<TracedRing> true_holes(const Part& part) {
  constexpr double least_true_share = 0.8;
  if (part.size() == 1) {
    return {};
  }
  const double step = usual_step_of(crossings_of(part.front(), outer_samples));
  std::vector<TracedRing> holes;
  std::copy_if(part.begin() + 1, part.end(), std::back_inserter(holes),
               [&](const TracedRing& hole) {
                 return !is_sliver(hole.boundary) && is_true_hole(hole, step);
               });
  if (static_cast<double>(holes.size()) < least_true_share * static_cast<double>(part.size() - 1)) {
    holes.clear();
  }
  return holes;
}

}  // namespace contourmatch::detail
