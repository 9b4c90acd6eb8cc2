#include "trace/local_intensities.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "trace/edge_profile.hpp"

namespace contourmatch::detail {
namespace {

constexpr int least_reach = 3;
constexpr int max_reach = 24;

/// Levels are measured for stretches of this many cracks.
constexpr std::size_t stretch_length = 8;

/// A difference is believed from this many standard deviations on.
constexpr double believed_deviations = 4;

/// Sets `reach` and `steepness` from the mean profile across the edge.
void measure_blur(const cv::Mat1b& grey, const std::vector<Crack>& cracks, double toward_part,
                  LocalIntensities& local) {
  constexpr std::size_t max_profiles = 64;
  constexpr double faded = 0.12;  // Of the slope at the edge; a Gaussian's is at two deviations.
  const std::size_t step = cracks.size() / max_profiles + 1;
  const auto mean_rise = [&](int depth) {
    double sum = 0;
    double count = 0;
    for (std::size_t i = 0; i < cracks.size(); i += step) {
      const EdgeProfile profile(grey, cracks[i]);
      sum += profile.inside(depth) - profile.outside(depth);
      count += profile.is_on_border() ? 0 : 1;
    }
    return toward_part * sum / std::max(count, 1.0);
  };
  double rise = mean_rise(2);
  local.steepness = std::max(rise, 1.0);
  for (local.reach = least_reach; local.reach < max_reach; ++local.reach) {
    const double next_rise = mean_rise(local.reach);
    if ((next_rise - rise) / 2 < faded * local.steepness / 3) {
      break;
    }
    rise = next_rise;
  }
}

/// How the levels on one side of a stretch differ from what the whole picture predicts.
struct Departure {
  double sum = 0;
  double count = 0;
};

/// The mean departure round each stretch, as far as the noise does not explain it: first over long
/// windows, which see slight trends, then what is left over short ones.
std::vector<double> believed_departures(std::vector<Departure> stretches, double noise) {
  const auto count = static_cast<std::ptrdiff_t>(stretches.size());
  std::vector<double> believed(stretches.size());
  std::vector<Departure> running(3 * stretches.size() + 1);
  for (const std::ptrdiff_t widest : {count, std::ptrdiff_t{8}, std::ptrdiff_t{1}}) {
    // Three laps, so that no window needs to wrap.
    auto total = running.begin();
    for (int lap = 0; lap < 3; ++lap) {
      for (const Departure& stretch : stretches) {
        total[1] = {total->sum + stretch.sum, total->count + stretch.count};
        ++total;
      }
    }
    const std::ptrdiff_t width = std::min(2 * widest + 1, count);
    for (std::ptrdiff_t i = 0; i < count; ++i) {
      const Departure& begin = running[count + i - width / 2];
      const Departure& end = running[count + i - width / 2 + width];
      const double sum = end.sum - begin.sum;
      const double samples = end.count - begin.count;
      const double chance = believed_deviations * believed_deviations * noise * noise * samples;
      if (samples > 0 && sum * sum > chance) {
        const double departure = (sum - chance / sum) / samples;
        believed[i] += departure;
        stretches[i].sum -= departure * stretches[i].count;
      }
    }
  }
  return believed;
}

/// Adds how far the level `depth` pixels to one side of the edge is from `expected`, if it lies on
/// a plateau: in a narrow limb or gap the far edge's blur is in it. level(depth) reads that side,
/// and `away` is the sign of its change with depth.
template <typename Level>
void add_plateau(Level level, int depth, double away, double tolerance, double expected,
                 Departure& departure) {
  const int plateau = level(depth);
  if (std::abs(level(depth + 2) - plateau) <= tolerance &&
      away * (plateau - level(2)) >= -tolerance) {
    departure.sum += plateau - expected;
    departure.count += 1;
  }
}

/// The level halfway between the two sides of each stretch.
std::vector<double> halfway_by_stretch(const cv::Mat1b& grey, const std::vector<Crack>& cracks,
                                       const Intensities& intensities, int reach) {
  constexpr double plateau_deviations = 3;
  constexpr double plateau_share = 0.07;  // Of the contrast.
  const double toward_part = intensities.toward_part();
  const int depth = reach + 1;
  const std::size_t stretches = (cracks.size() + stretch_length - 1) / stretch_length;
  std::vector<double> halfway(stretches);
  std::vector<Departure> inside(stretches);
  std::vector<Departure> outside(stretches);
  for (std::size_t stretch = 0; stretch < stretches; ++stretch) {
    const std::size_t begin = stretch * stretch_length;
    const std::size_t end = std::min(begin + stretch_length, cracks.size());
    const Point middle = cracks[(begin + end) / 2].at();
    const double part = intensities.part.at(middle);
    const double background = intensities.background.at(middle);
    halfway[stretch] = (part + background) / 2;
    const double tolerance =
        plateau_deviations * intensities.noise + plateau_share * std::abs(part - background);
    for (std::size_t i = begin; i < end; ++i) {
      const EdgeProfile profile(grey, cracks[i]);
      if (!profile.is_on_border()) {
        add_plateau([&](int at) { return profile.inside(at); }, depth, toward_part, tolerance, part,
                    inside[stretch]);
        add_plateau([&](int at) { return profile.outside(at); }, depth, -toward_part, tolerance,
                    background, outside[stretch]);
      }
    }
  }
  const std::vector<double> inward = believed_departures(std::move(inside), intensities.noise);
  const std::vector<double> outward = believed_departures(std::move(outside), intensities.noise);
  for (std::size_t stretch = 0; stretch < stretches; ++stretch) {
    halfway[stretch] += (inward[stretch] + outward[stretch]) / 2;
  }
  return halfway;
}

}  // namespace

LocalIntensities measure_local_intensities(const cv::Mat1b& grey, const std::vector<Crack>& cracks,
                                           const Intensities& intensities) {
  LocalIntensities local;
  measure_blur(grey, cracks, intensities.toward_part(), local);
  const std::vector<double> halfway = halfway_by_stretch(grey, cracks, intensities, local.reach);
  // Each crack lies between the middles of two stretches.
  local.halfway.resize(cracks.size());
  for (std::size_t i = 0; i < cracks.size(); ++i) {
    const std::size_t shifted = i + stretch_length / 2;
    const std::size_t next = shifted / stretch_length;
    const double from = halfway[(next == 0 ? halfway.size() : next) - 1];
    const double to = halfway[next == halfway.size() ? 0 : next];
    local.halfway[i] =
        from + (to - from) * static_cast<double>(shifted % stretch_length) / stretch_length;
  }
  return local;
}

}  // namespace contourmatch::detail
