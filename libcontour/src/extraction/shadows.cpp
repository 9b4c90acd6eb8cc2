#include "extraction/shadows.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "extraction/profile.hpp"
#include "extraction/statistics.hpp"

namespace contourmatch::detail {
namespace {

/// Calls visit(crack, profile) for up to `most` evenly spread cracks off the picture's border.
template <typename Visitor>
void sample_cracks(const cv::Mat1b& grey, const Boundary& boundary, std::size_t most,
                   Visitor visit) {
  for (std::size_t i = 0; i < boundary.cracks.size(); i += boundary.cracks.size() / most + 1) {
    const Profile profile(grey, boundary.cracks[i]);
    if (!profile.is_on_border()) {
      visit(boundary.cracks[i], profile);
    }
  }
}

/// The change of level over the four pixels round a crack, from a row and a column through it.
double step_at(const cv::Mat1b& grey, const Crack& crack) {
  const auto range = [&](int side) {
    const Profile profile(grey, {crack.pixel, side});
    const auto [least, most] = std::minmax({profile[-1], profile[0], profile[1], profile[2]});
    return most - least;
  };
  return std::max(range(crack.side), range((crack.side + 1) % 4));
}

/// What a boundary looks like along most of its length.
struct Look {
  double step = 0;        ///< Three quarters of the boundary are steeper.
  double glare = 0;       ///< The median level beyond it, less that of the ground.
  double unevenness = 0;  ///< The median range of the levels beyond its blur.
  double sheen = 0;       ///< The range of the part's level along four fifths of it.
};

Look look_of(const cv::Mat1b& grey, const Boundary& boundary, const Levels& levels) {
  constexpr std::size_t samples = 48;
  std::vector<double> steps;
  std::vector<double> glares;
  std::vector<double> ranges;
  std::vector<double> tones;
  sample_cracks(grey, boundary, samples, [&](const Crack& crack, const Profile& profile) {
    const auto [least, most] = std::minmax({profile[4], profile[5], profile[6], profile[7]});
    const auto [darkest, lightest] = std::minmax({profile[-1], profile[-3], profile[-5]});
    steps.push_back(step_at(grey, crack));
    glares.push_back(profile[3] - levels.ground.at(crack.at()));
    ranges.push_back(most - least);
    tones.push_back((levels.is_light ? lightest : darkest) - levels.part.at(crack.at()));
  });
  return {quantile(steps, 0.25), median(glares), median(ranges),
          quantile(tones, 0.9) - quantile(tones, 0.1)};
}

/// Whether a hole shows the ground, as the part's outer boundary does.
bool shows_ground(const Look& hole, const Look& outer, const Levels& levels, double contrast) {
  // Shares of the contrast. The figures in the comments are from photographs of shiny screws.
  constexpr double max_glare = 0.15;
  constexpr double full_step = 0.65;  // The sharpest highlight has 0.52.
  constexpr double least_sheen = 0.2;
  // Multiples of the outer boundary's.
  constexpr double least_step = 0.45;
  constexpr double max_unevenness = 1.6;  // The smoothest highlight has 2.

  if (!levels.is_light &&
      hole.glare > std::max(outer.glare, 0.0) + max_glare * contrast + levels.noise) {
    return false;
  }
  if (hole.step >= full_step * contrast) {
    return true;
  }
  // Blur and shadow lessen a true hole's step. On a shiny part, where highlights can be as steep,
  // the hole must also be as smooth as the ground.
  const bool is_shiny = outer.sheen > least_sheen * contrast + 2 * levels.noise;
  const bool is_smooth = hole.unevenness <= max_unevenness * std::max(outer.unevenness, 1.0);
  return hole.step >= least_step * outer.step && (is_smooth || !is_shiny);
}

/// The markers of cv::watershed.
enum Marker { unknown, outside, part, gap };

/// Where the level changes at least a fixed share as fast as on the part's strong edges.
cv::Mat1b sharp_pixels(const cv::Mat1b& smooth, const cv::Mat1b& likely_part) {
  constexpr double strong_quantile = 0.99;
  constexpr double sharp_share = 0.25;
  cv::Mat1b steepness;
  cv::morphologyEx(smooth, steepness, cv::MORPH_GRADIENT, cv::Mat());
  std::vector<std::uint8_t> on_part;
  for (int y = 0; y < smooth.rows; ++y) {
    for (int x = 0; x < smooth.cols; ++x) {
      if (likely_part(y, x) != 0) {
        on_part.push_back(steepness(y, x));
      }
    }
  }
  return steepness > sharp_share * quantile(std::move(on_part), strong_quantile);
}

/// What of `open` can be reached from the window's border.
cv::Mat1b reached_from_border(const cv::Mat1b& open) {
  cv::Mat1b padded;
  cv::copyMakeBorder(open, padded, 1, 1, 1, 1, cv::BORDER_CONSTANT, 255);
  cv::floodFill(padded, {0, 0}, 1);
  return padded(cv::Rect({1, 1}, open.size())) == 1;
}

/// The part's side of each sharp edge is part, however dark the shadow beyond it. Dust has sharp
/// edges too, but short ones.
cv::Mat1b sure_part(const cv::Mat1b& smooth, const cv::Mat1b& sharp_part, bool is_light) {
  constexpr double least_area = 40;
  cv::Mat1b surroundings;
  cv::blur(smooth, surroundings, {5, 5});
  const cv::Mat1b inner_side =
      sharp_part & (is_light ? smooth > surroundings : smooth < surroundings);
  cv::Mat1i labels;
  std::vector<int> areas(cv::connectedComponents(inner_side, labels));
  for (const int label : labels) {
    ++areas[label];
  }
  const double enough =
      areas.size() > 1
          ? std::min<double>(least_area, *std::max_element(areas.begin() + 1, areas.end()))
          : 0;
  cv::Mat1b sure(smooth.size());
  std::transform(labels.begin(), labels.end(), sure.begin(),
                 [&](int label) { return label > 0 && areas[label] >= enough ? 255 : 0; });
  return sure;
}

/// `beyond(share)` masks the pixels more than that share of the way from the ground to the part.
template <typename Beyond>
cv::Mat1i markers_of(const cv::Mat1b& smooth, bool is_light, Beyond beyond) {
  constexpr double surely_ground = 0.1;
  constexpr double likely_ground = 0.25;
  constexpr double maybe_ground = 0.75;
  const cv::Mat1b likely_part = beyond(0.5);
  const cv::Mat1b sharp = sharp_pixels(smooth, likely_part);
  cv::Mat1b near_sharp;
  cv::dilate(sharp, near_sharp, cv::Mat());

  // What sharp edges shut off from the outside may be a hole, even if it lies in shadow.
  const cv::Mat1b open = ~(beyond(likely_ground) & near_sharp);
  const cv::Mat1b reached = reached_from_border(open);
  cv::Mat1i markers(smooth.size(), unknown);
  markers.setTo(outside, reached & ~beyond(surely_ground));
  markers.setTo(gap, open & ~reached & ~beyond(maybe_ground));
  markers.setTo(part, sure_part(smooth, sharp & likely_part, is_light));
  return markers;
}

}  // namespace

bool strays_from_edge(const cv::Mat1b& grey, const Boundary& boundary, const Levels& levels) {
  constexpr std::size_t samples = 192;
  // A blur of one pixel leaves 0.85 of the contrast in the step, and one of four pixels 0.3.
  constexpr double least_step = 0.3;
  constexpr double max_soft_share = 0.03;
  const double contrast = levels.faintest * levels.contrast(boundary.cracks.front().at());
  double soft = 0;
  double count = 0;
  sample_cracks(grey, boundary, samples, [&](const Crack& crack, const Profile& /*profile*/) {
    soft += step_at(grey, crack) < least_step * contrast ? 1 : 0;
    count += 1;
  });
  return soft > max_soft_share * count;
}

void snap_to_edges(const cv::Mat1b& grey, const Levels& levels, cv::Rect window, cv::Mat1b& mask) {
  // A larger window is shrunk to this, which bounds time and memory.
  constexpr double max_pixels = 3e6;
  constexpr double blur = 1.2;
  const double scale = std::min(1.0, std::sqrt(max_pixels / window.area()));
  const cv::Size size(cvCeil(scale * window.width), cvCeil(scale * window.height));

  cv::Mat1b smooth;
  cv::resize(grey(window), smooth, size, 0, 0, cv::INTER_AREA);
  cv::GaussianBlur(smooth, smooth, {}, blur);
  const auto beyond = [&](double share) {
    return mask_beyond(smooth, levels, share * levels.faintest, {window.tl(), 1 / scale});
  };
  // cv::watershed takes colour only, and gives up the outermost pixels.
  cv::Mat1i markers;
  cv::copyMakeBorder(markers_of(smooth, levels.is_light, beyond), markers, 1, 1, 1, 1,
                     cv::BORDER_REPLICATE);
  cv::Mat relief;
  cv::copyMakeBorder(smooth, relief, 1, 1, 1, 1, cv::BORDER_REPLICATE);
  cv::cvtColor(relief, relief, cv::COLOR_GRAY2BGR);
  cv::watershed(relief, markers);

  markers = markers(cv::Rect({1, 1}, size));
  cv::Mat1b redrawn = mask(window);
  cv::resize((markers != outside) & (markers != gap), redrawn, window.size(), 0, 0,
             cv::INTER_LINEAR);
  cv::threshold(redrawn, redrawn, 127, 255, cv::THRESH_BINARY);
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
