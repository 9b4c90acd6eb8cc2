#include "extraction/shadows.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <vector>

#include "extraction/profile.hpp"
#include "extraction/statistics.hpp"

namespace contourmatch::detail {
namespace {

/// Of the row and the column through a crack's pixel, that which runs most steeply off the part.
Profile steepest_profile(const cv::Mat1b& grey, const Crack& crack, bool is_light) {
  const auto toward = [&](int turn) {
    return Profile(grey, {crack.pixel, (crack.side + turn) % 4});
  };
  const std::array profiles{toward(0), toward(1), toward(3)};
  return std::ranges::max(profiles, {}, [&](const Profile& profile) {
    const int drop = profile[-1] + profile[0] - profile[1] - profile[2];
    return is_light ? drop : -drop;
  });
}

/// Calls visit(place, profile) for up to `most` evenly spread cracks off the picture's border.
template <typename Visitor>
void sample_profiles(const cv::Mat1b& grey, const Boundary& boundary, bool is_light,
                     std::size_t most, Visitor visit) {
  const std::size_t stride = boundary.cracks.size() / most + 1;
  for (std::size_t i = 0; i < boundary.cracks.size(); i += stride) {
    const Crack& crack = boundary.cracks[i];
    if (!Profile(grey, crack).is_on_border()) {
      visit(crack.at(), steepest_profile(grey, crack, is_light));
    }
  }
}

/// The change of level over the four pixels at the edge, or at a place `shift` outward of it.
int step_of(const Profile& profile, int shift = 0) {
  const auto [least, most] =
      std::minmax({profile[shift - 1], profile[shift], profile[shift + 1], profile[shift + 2]});
  return most - least;
}

/// The step of the sharper edges on a boundary and just within it.
double step_within(const cv::Mat1b& grey, const Boundary& boundary, bool is_light) {
  constexpr std::size_t samples = 64;
  constexpr int max_depth = 64;
  std::vector<int> steps;
  sample_profiles(grey, boundary, is_light, samples, [&](Point /*place*/, const Profile& profile) {
    int step = 0;
    for (int depth = 0; depth < max_depth; depth += 2) {
      step = std::max(step, step_of(profile, -depth));
    }
    steps.push_back(step);
  });
  return quantile(std::move(steps), 0.75);
}

/// The upper quartile of the changes from one value to the next.
double restlessness(const std::vector<double>& values) {
  std::vector<double> changes;
  for (std::size_t i = 1; i < values.size(); ++i) {
    changes.push_back(std::abs(values[i] - values[i - 1]));
  }
  return quantile(std::move(changes), 0.75);
}

/// What a boundary looks like along most of its length.
struct Look {
  double width = 0;       ///< Its area over its length: 0.4 of a circle's radius.
  int room = 0;           ///< The pixels between it and the picture's border.
  double step = 0;        ///< Three quarters of the boundary are steeper.
  double regularity = 0;  ///< Its weak steps over its strong ones.
  double sharpness = 0;   ///< The share that the step has of the change over twelve pixels.
  double glare = 0;       ///< The level beyond it, less that of the ground.
  double jitter = 0;      ///< How that level changes along the boundary.
  double unevenness = 0;  ///< How that level changes away from the boundary.
  double sheen = 0;       ///< How the part's level changes along the boundary.
};

Look look_of(const cv::Mat1b& grey, const Boundary& boundary, const Levels& levels) {
  constexpr std::size_t samples = 48;
  std::vector<int> rooms;
  std::vector<double> steps;
  std::vector<double> sharpnesses;
  std::vector<double> glares;
  std::vector<double> ranges;
  std::vector<double> tones;
  sample_profiles(
      grey, boundary, levels.is_light, samples, [&](Point place, const Profile& profile) {
        const int step = step_of(profile);
        const auto [least, most] = std::minmax({profile[4], profile[5], profile[6], profile[7]});
        const auto [darkest, lightest] = std::minmax({profile[-1], profile[-3], profile[-5]});
        rooms.push_back(profile.room());
        steps.push_back(step);
        sharpnesses.push_back(static_cast<double>(step) /
                              std::max({step, std::abs(profile[-5] - profile[6]), 1}));
        glares.push_back(profile[3] - levels.ground.at(place));
        ranges.push_back(most - least);
        tones.push_back((levels.is_light ? lightest : darkest) - levels.part.at(place));
      });
  return {.width = std::abs(boundary.area) / static_cast<double>(boundary.cracks.size()),
          .room = median(rooms),
          .step = quantile(steps, 0.25),
          .regularity = quantile(steps, 0.1) / std::max(quantile(steps, 0.75), 1.0),
          .sharpness = median(sharpnesses),
          .glare = median(glares),
          .jitter = restlessness(glares),
          .unevenness = median(ranges),
          .sheen = restlessness(tones)};
}

/// An edge this regular is of one kind all round.
constexpr double least_regularity = 0.75;

/// Bright patches of metal can be as sharp as a hole, but what a hole shows is calm. The limits
/// come from 1,600 such patches in photographs of screws.
bool is_calm(const Look& hole, const Look& outer, double noise) {
  constexpr double least_step = 0.5;      // Of the outer boundary's.
  constexpr double max_jitter = 0.2;      // Of the hole's step.
  constexpr double max_unevenness = 1.5;  // Of the outer boundary's.

  // A small hole has no even middle, but a regular edge.
  return hole.step >= least_step * outer.step &&
         hole.jitter <= max_jitter * hole.step + noise / 2 &&
         (hole.unevenness <= max_unevenness * std::max(outer.unevenness, 1.0) ||
          hole.regularity >= least_regularity);
}

/// Whether a hole shows the ground, as the part's outer boundary does.
bool shows_ground(const Look& hole, const Look& outer, const Levels& levels, double contrast) {
  // Shares of the contrast.
  constexpr double max_glare = 0.15;
  constexpr double full_step = 0.65;
  constexpr double least_sheen = 0.04;  // Screws have 0.05 to 0.26.
  // Shares of the outer boundary's, which blur lessens alike and shadow may not.
  constexpr double least_step = 0.3;
  constexpr double least_sharpness = 0.65;

  constexpr int least_room = 3;  // A tighter crop does not show the ground's true level.

  if (!levels.is_light && outer.room >= least_room &&
      hole.glare > std::max(outer.glare, 0.0) + max_glare * contrast + levels.noise) {
    return false;
  }
  // Without shadow round the part, a hole whose edge is about as steep as the outer one is beyond
  // doubt.
  const bool is_unshadowed =
      outer.step >= full_step * contrast || outer.regularity >= least_regularity;
  if (is_unshadowed && hole.step >= full_step * std::min(outer.step, contrast)) {
    return true;
  }
  // So is a wide one that is as steep and as sharp. On screws, no patch that wide has more than
  // 0.75 of the step.
  constexpr double wide = 5.5;
  constexpr double alike = 0.85;
  if (hole.width >= wide && hole.step >= alike * outer.step &&
      hole.sharpness >= alike * outer.sharpness) {
    return true;
  }
  const bool is_shiny = outer.sheen > least_sheen * contrast + 2 * levels.noise;
  return hole.step >= least_step * outer.step &&
         hole.sharpness >= least_sharpness * outer.sharpness &&
         (!is_shiny || is_calm(hole, outer, levels.noise));
}

}  // namespace

bool strays_from_edge(const cv::Mat1b& grey, const Boundary& boundary, const Levels& levels) {
  constexpr std::size_t samples = 192;
  // A blur of one pixel leaves 0.85 of the contrast in the step, and one of four pixels 0.3.
  constexpr double least_step = 0.3;
  // Where everything is out of focus, there is no sharper edge to move to.
  constexpr double least_relative_step = 0.45;
  constexpr double soft_share = 0.03;
  std::vector<int> steps;
  sample_profiles(
      grey, boundary, levels.is_light, samples,
      [&](Point /*place*/, const Profile& profile) { steps.push_back(step_of(profile)); });
  const double contrast = levels.faintest * levels.contrast(boundary.cracks.front().at());
  const double soft_step = quantile(std::move(steps), soft_share);
  return soft_step < least_step * contrast &&
         soft_step < least_relative_step * step_within(grey, boundary, levels.is_light);
}

std::vector<const Boundary*> find_highlights(const cv::Mat1b& grey, const Region& region,
                                             const Levels& levels) {
  std::vector<const Boundary*> highlights;
  if (region.size() == 1) {
    return highlights;
  }
  const Look outer = look_of(grey, region.front(), levels);
  for (auto hole = region.begin() + 1; hole != region.end(); ++hole) {
    const double contrast = levels.faintest * levels.contrast(hole->cracks.front().at());
    if (!shows_ground(look_of(grey, *hole, levels), outer, levels, contrast)) {
      highlights.push_back(&*hole);
    }
  }
  return highlights;
}

}  // namespace contourmatch::detail
