#include "segment/holes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <opencv2/imgproc.hpp>

#include "image/statistics.hpp"
#include "segment/priors/rim.hpp"

namespace contourmatch::detail {
namespace {

// On model-labelled photographs, the holes of keys, nuts and washers score 3.4 to 4.8, and a tyre's
// shadowed bore 2.5. Highlights, print and the spots of leaves seldom pass 2.4.
constexpr double least_score = 2.45;
constexpr double least_doubtful_score = 1.7;
/// Doubtful patches under this share of the object, in all, are not worth a warning.
constexpr double least_doubtful_share = 0.06;

/// What the background looks like beside the object.
struct Surroundings {
  std::vector<cv::Vec3f> palette;  ///< Its colours, from the deepest shadow to the lightest.
  float gradient = 0;
  float edge = 0;  ///< The usual strength of the object's outer edge.
  int area = 0;    ///< The object's.
};

Surroundings surroundings_of(const LevelLine& outer, const cv::Mat1b& object,
                             const Features& features) {
  constexpr std::size_t palette_size = 48;  // A shadow along a tenth of the outline gets its entry.
  const Rim rim(outer, features);
  std::vector<cv::Vec3f> colours;
  std::vector<float> gradients;
  for (const float distance : {3.F, 5.F, 9.F, 18.F}) {
    const auto covered = rim.beside(object, distance);
    const auto colour = rim.beside(features.colour, distance);
    const auto gradient = rim.beside(features.gradient, distance);
    for (std::size_t i = 0; i < covered.size(); ++i) {
      if (covered[i] == 0) {
        colours.push_back(colour[i]);
        gradients.push_back(gradient[i]);
      }
    }
  }
  std::ranges::stable_sort(colours, {}, [](const cv::Vec3f& colour) { return colour[0]; });
  Surroundings around{{}, median(gradients), median(rim.strengths()), outer.area};
  for (std::size_t i = 0; i < palette_size && !colours.empty(); ++i) {
    around.palette.push_back(colours[(2 * i + 1) * colours.size() / (2 * palette_size)]);
  }
  return around;
}

/// For each pixel of the object, the distance to the nearest colour of the palette.
cv::Mat1f palette_distance(const cv::Mat3f& colour, const cv::Mat1b& object,
                           const std::vector<cv::Vec3f>& palette) {
  cv::Mat1f distances = cv::Mat1f::zeros(colour.size());
  for (int y = 0; y < colour.rows; ++y) {
    for (int x = 0; x < colour.cols; ++x) {
      if (object(y, x) != 0) {
        float least = std::numeric_limits<float>::max();
        for (const cv::Vec3f& entry : palette) {
          const cv::Vec3f step = colour(y, x) - entry;
          least = std::min(least, step.dot(step));
        }
        distances(y, x) = std::sqrt(least);
      }
    }
  }
  return distances;
}

struct Candidate {
  LevelLine line;
  double score = 0;
  double rank = 0;  ///< Of the lines round one hole, that on the sharpest edge is taken.
};

/// The logarithm of how far `value` falls short of `enough`; 0 if it does not.
double shortfall(double value, double enough) {
  return std::log(std::min(value / enough, 1.0));
}

/// A quick test that spares most lines of a texture the full one. A line that fails it could reach
/// `least_doubtful_score` only with full marks in all else.
bool has_sharp_rim(const Rim& rim, const Surroundings& around) {
  constexpr float least_share = 0.1F;  // Of the outer edge's strength.
  const auto weak = std::ranges::count_if(rim.strengths(), [&](float strength) {
    return strength + gradient_floor < least_share * around.edge;
  });
  return 10 * weak < std::ssize(rim.strengths());
}

/// Each term is a ratio, so that neither the exposure nor the contrast matters.
Candidate judge(const LevelLine& line, const Rim& rim, const Features& features,
                const Surroundings& around, const cv::Mat1f& foreignness) {
  constexpr float clear_of_blur = 3;
  const float radius =
      2.5F * static_cast<float>(line.area) / static_cast<float>(line.corners.size());
  const float deepest = 0.7F * radius;
  const float nearest = std::min(clear_of_blur, deepest);
  std::vector<float> distances;
  std::vector<float> gradients;
  for (const float depth : {nearest, (nearest + deepest) / 2, deepest}) {
    std::ranges::copy(rim.beside(foreignness, -depth), std::back_inserter(distances));
    std::ranges::copy(rim.beside(features.gradient, -depth), std::back_inserter(gradients));
  }
  std::vector<float> steps;
  std::ranges::transform(rim.beside(features.colour, -nearest),
                         rim.beside(features.colour, clear_of_blur), std::back_inserter(steps),
                         [](const cv::Vec3f& a, const cv::Vec3f& b) { return cv::norm(a - b); });
  const double step = median(std::move(steps)) + 1;
  const double weakest_edge = quantile(rim.strengths(), 0.1) + gradient_floor;

  const double mismatch = (median(distances) + quantile(distances, 0.85) + 2) / 2 / step;
  const double sharpness = weakest_edge / (around.edge + gradient_floor);
  // A glint on metal that has the background's grey is no hole: the rim must be unlike both.
  const double rim_foreignness = (quantile(rim.beside(foreignness, clear_of_blur), 0.2) + 1) / step;
  // The rim's own blur fills a narrow hole.
  const double blur = median(rim.strengths()) * (0.1 + std::exp(-radius / 2));
  const double calm =
      (around.gradient + gradient_floor + blur) / (median(gradients) + gradient_floor);
  // Small and thin patches pass the other tests by chance. A bore is a large share of its object.
  const double size = 0.25 * std::log(std::min(line.area, 2000)) + shortfall(radius, 3) +
                      std::min(2.0 * line.area / around.area, 0.4);

  const double score = -std::log(std::max(mismatch, 0.08)) + 1.3 * shortfall(sharpness, 0.8) +
                       1.5 * shortfall(rim_foreignness, 0.45) + shortfall(calm, 1) + size;
  return {line, score, score + std::log(weakest_edge)};
}

std::vector<Candidate> candidates_in(const LevelLine& outer, const Features& features) {
  cv::Mat1b object = cv::Mat1b::zeros(features.size());
  fill(outer, 1, object);
  const Surroundings around = surroundings_of(outer, object, features);
  if (around.palette.empty()) {
    return {};
  }
  const cv::Mat1f foreignness = palette_distance(features.colour, object, around.palette);
  cv::Mat1b interior;
  cv::erode(object, interior, cv::Mat(), {-1, -1}, 1, cv::BORDER_CONSTANT, 0);
  const Footprint footprint(interior);

  std::vector<Candidate> candidates;
  const auto consider = [&](const LevelLine& line) {
    if (footprint.shared_area(line) == line.area) {
      if (const Rim rim(line, features); has_sharp_rim(rim, around)) {
        candidates.push_back(judge(line, rim, features, around, foreignness));
      }
    }
  };
  for (const cv::Mat1b& plane : features.signed_planes) {
    trace_level_lines(plane, least_hole_area, interior, consider);
    trace_level_lines(top_level - plane, least_hole_area, interior, consider);
  }
  for (const cv::Mat1b& plane : features.distance_planes) {
    trace_level_lines(top_level - plane, least_hole_area, interior, consider);
  }
  return candidates;
}

}  // namespace

Holes find_holes(const LevelLine& outer, const Features& features) {
  std::vector<Candidate> candidates = candidates_in(outer, features);
  std::erase_if(candidates, [](const Candidate& c) { return c.score < least_doubtful_score; });
  std::ranges::stable_sort(candidates, std::greater(), [](const Candidate& candidate) {
    return std::pair(candidate.score >= least_score, candidate.rank);
  });
  Holes holes;
  int doubtful_area = 0;
  Footprint taken(features.size());
  for (Candidate& candidate : candidates) {
    if (taken.shared_area(candidate.line) > 0) {
      continue;
    }
    taken.add(candidate.line);
    if (candidate.score >= least_score) {
      holes.lines.push_back(std::move(candidate.line));
    } else {
      doubtful_area += candidate.line.area;
    }
  }
  holes.is_doubtful = doubtful_area > least_doubtful_share * outer.area;
  return holes;
}

}  // namespace contourmatch::detail
