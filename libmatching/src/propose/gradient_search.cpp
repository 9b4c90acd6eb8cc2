#include "propose/gradient_search.hpp"

#include <map>

#include "model/raster.hpp"
#include "pose/tilt.hpp"
#include "propose/orientation_map.hpp"
#include "refine/gradient_response.hpp"
#include "support/parallel.hpp"

namespace contourmatch::detail {
namespace {

/// In pixels: how far one step of turn or scale moves the farthest edgel. Blur spreads an edge's
/// direction over more than that.
constexpr double step_at_rim = 1.5;
/// In radii: the same for a simulated view, which is itself this far from the next.
constexpr double step_between_views = 0.16;
/// In pixels of the searched level. A smaller part cannot be told from clutter; a larger one is
/// larger than the scene, or a coarser level would have been taken.
constexpr Range searched_radius{3, 2000};

/// The mean response over all directions, which is what clutter scores.
double chance_response(bool is_polar) {
  return (is_polar ? 1 : 2) * (std::numbers::sqrt3 / pi - 1.0 / 3);
}

/// The weakest gradient that has a direction: above most of the noise, yet well under the model's
/// edges, as a busy scene has no calm part to tell its noise by. In the units of Sobel's kernel.
int least_gradient(const Raster& raster, const EdgeModel& model) {
  constexpr int grid = 24;
  constexpr double above_noise = 2.5;     // In lower quartiles.
  constexpr double dimmest_scene = 0.15;  // As a share of the model's contrast.
  constexpr double rounding = 0.5;
  std::vector<double> slopes;
  for (int i = 0; i < grid * grid; ++i) {
    const Point place{raster.width * (i % grid + 0.5) / grid,
                      raster.height * (std::floor(1.0 * i / grid) + 0.5) / grid};
    slopes.push_back(is_within(raster, place) ? squared_norm(gradient_at(raster, place))
                                              : infinity);
  }
  std::ranges::nth_element(slopes, slopes.begin() + grid * grid / 4);
  constexpr double least_drawn_contrast = 30;
  const double contrast = model.is_drawing() ? least_drawn_contrast : model.levels()[0].contrast;
  const double least =
      std::min(above_noise * std::sqrt(slopes[grid * grid / 4]), dimmest_scene * contrast);
  return static_cast<int>(8 * std::max(least, rounding));
}

/// The middles of the fewest equal parts of `range` that are at most `step` long.
std::vector<double> steps_over(Range range, double step) {
  const int count = std::max(static_cast<int>(std::ceil((range.high - range.low) / step)), 1);
  std::vector<double> values(count);
  for (int i = 0; i < count; ++i) {
    values[i] = range.low + (range.high - range.low) * (i + 0.5) / count;
  }
  return values;
}

/// `pose` leads from the model's frame to pixels.
Template template_at(std::span<const Edgel> probes, bool is_polar, const Pose& pose,
                     std::ptrdiff_t stride) {
  static const std::array<Point, sector_count> directions = [] {
    std::array<Point, sector_count> all;
    for (int sector = 0; sector < sector_count; ++sector) {
      all[sector] = turned({1, 0}, 2 * pi * sector / sector_count);
    }
    return all;
  }();
  const double shrink = 1 / pose.scale();
  Template points;
  for (std::size_t i = 0; i < template_size; ++i) {
    const Edgel& edgel = probes[i];
    const Point place = linear(pose, edgel.point);
    const Point normal = shrink * linear(pose, edgel.normal);
    points[i].offset = std::lrint(place.y) * stride + std::lrint(place.x);
    for (int sector = 0; sector < sector_count; ++sector) {
      const double response = response_to(dot(normal, directions[sector]), is_polar);
      // NOLINTNEXTLINE(*-incorrect-roundings): it is not negative.
      points[i].responses[sector] = static_cast<std::uint8_t>(full_response * response + 0.5);
    }
  }
  return points;
}

std::vector<Edgel> probes_in_view(const EdgeLevel& level, const Pose& view) {
  std::vector<Edgel> probes;
  for (const Edgel& probe : level.probes) {
    probes.push_back({view * probe.point, mapped_normal(view, probe.normal)});
  }
  return probes;
}

/// The search of one level of the scene.
class LevelSearch {
 public:
  LevelSearch(const EdgePair& pair, std::size_t top, const Pose& view, const Raster& raster,
              double largest_scale, const Context& context)
      : is_polar_(pair.is_polar),
        probes_(probes_in_view(pair.model.levels()[top], view)),
        radius_(pair.model.radius()),
        raster_(raster),
        margin_(margin_for(largest_scale)),
        context_(context),
        map_(raster, least_gradient(raster, pair.model), margin_, context.threads()) {}

  void search(Placement placement, Range angle, double least_step, double least,
              std::vector<Candidate>& found) const {
    constexpr double full_score = full_response * template_size;
    const double radius = placement.scale * radius_ / raster_.pitch;
    const std::vector<double> angles =
        steps_over(angle, std::max(step_at_rim / radius, least_step));
    std::vector<Template> turns;
    for (const double turn : angles) {
      placement.angle = turn;
      turns.push_back(template_at(probes_, is_polar_, scaling(1 / raster_.pitch) * placement.pose(),
                                  map_.stride()));
    }
    for (const ScorePeak& peak : peaks_of(turns, static_cast<int>(least * full_score))) {
      // The margin to the right of one row is also to the left of the next.
      const int before = margin_ / 2;
      const auto [row, column] = std::div(peak.place + before, map_.stride());
      placement.angle = angles[peak.turn];
      placement.shift = raster_.origin + raster_.pitch * Point{static_cast<double>(column - before),
                                                               static_cast<double>(row)};
      found.push_back({placement, false, peak.score / full_score});
    }
  }

 private:
  int margin_for(double scale) const {
    const auto reach = [](const Edgel& edgel) { return norm(edgel.point); };
    return 1 +
           static_cast<int>(scale * reach(std::ranges::max(probes_, {}, reach)) / raster_.pitch);
  }

  /// In strips that fit the cache. Each keeps only as many peaks as tightly packed parts would
  /// give.
  std::vector<ScorePeak> peaks_of(std::span<const Template> turns, int least_score) const {
    constexpr std::ptrdiff_t places_per_peak = 24;
    const std::ptrdiff_t size = raster_.height * map_.stride();
    const std::ptrdiff_t strip = std::max<std::ptrdiff_t>(1 << 14, 24 * map_.stride());
    std::vector<std::vector<ScorePeak>> strips((size + strip - 1) / strip);
    parallel_for(strips.size(), context_.threads(), [&](std::size_t number) {
      if (context_.is_out_of_time()) {
        return;
      }
      const std::ptrdiff_t first = static_cast<std::ptrdiff_t>(number) * strip;
      const std::ptrdiff_t count = std::min(strip, size - first);
      std::vector<ScorePeak> peaks = find_peaks(map_, turns, first, count, least_score);
      const std::ptrdiff_t most = 1 + std::min(count / places_per_peak, most_starts * count / size);
      std::ranges::stable_sort(peaks, std::greater(), &ScorePeak::score);
      strips[number].assign(peaks.begin(), peaks.begin() + std::min(std::ssize(peaks), most));
    });
    std::vector<ScorePeak> peaks;
    for (const std::vector<ScorePeak>& some : strips) {
      peaks.insert(peaks.end(), some.begin(), some.end());
    }
    return peaks;
  }

  /// Bounds the time and memory that a grating or noise can take.
  static constexpr std::ptrdiff_t most_starts = 50'000;

  bool is_polar_;
  std::vector<Edgel> probes_;
  double radius_;
  const Raster& raster_;
  int margin_;
  const Context& context_;
  OrientationMap map_;
};

}  // namespace

std::size_t searched_level(const EdgePair& pair, const Freedom& freedom) {
  constexpr int cheap_pixels = 8192;  // Every turn of a template then takes under a millisecond.
  if (pair.coverage_level(freedom.scale.low) < 2) {
    return 0;
  }
  const Raster& finer = pair.raster(1, freedom.scale.low);
  return finer.width * finer.height <= cheap_pixels ? 1 : 0;
}

std::vector<Candidate> search_gradients(const EdgePair& pair, const Freedom& freedom,
                                        double least_coverage, const Context& context,
                                        const std::optional<Pose>& view) {
  // What a true edge scores, between the steps and with its sector rounded. A drawing only guesses
  // how blur bends its edges.
  const double true_response = pair.model.is_drawing() ? 0.7 : 0.8;
  const double least = std::lerp(chance_response(pair.is_polar), true_response, least_coverage);
  const std::size_t top = searched_level(pair, freedom);
  const double rim = pair.model.radius() / pair.model.levels()[top].pitch;
  const double least_step = view ? step_between_views : 0;
  // The coarsest level comes first: it is the cheapest, should time run out.
  std::map<std::size_t, std::vector<double>, std::greater<>> scales_by_level;
  for (const double exponent :
       steps_over({std::log(freedom.scale.low), std::log(freedom.scale.high)},
                  std::max(step_at_rim / rim, least_step))) {
    const double scale = std::clamp(std::exp(exponent), freedom.scale.low, freedom.scale.high);
    const Raster& raster = pair.raster(top, scale);
    const double radius = scale * pair.model.radius() / raster.pitch;
    if (radius >= searched_radius.low && radius <= 2 * std::max(raster.width, raster.height) &&
        radius <= searched_radius.high) {
      scales_by_level[pair.scene_level(top, scale)].push_back(scale);
    }
  }
  std::vector<Candidate> found;
  for (const auto& [level, scales] : scales_by_level) {
    if (context.is_out_of_time()) {
      break;
    }
    const LevelSearch search(pair, top, view.value_or(Pose()), pair.scene.levels()[level],
                             scales.back(), context);
    for (std::size_t done = 0; done < scales.size() && !context.is_out_of_time(); ++done) {
      const double scale = scales[done];
      context.report(done, scales.size());
      for (const bool mirrored : freedom.handedness()) {
        search.search({.scale = scale, .mirrored = mirrored},
                      freedom.turns_freely() ? Range{-pi, pi} : freedom.angle, least_step, least,
                      found);
      }
    }
  }
  std::ranges::stable_sort(found, std::greater(), &Candidate::support);
  return found;
}

std::vector<Placement> sweep_turns(const EdgePair& pair, std::span<const ModelEdgel> edgels,
                                   const LevelFit& fit, Point pivot, const Freedom& freedom,
                                   std::size_t most_turns) {
  constexpr double rival_share = 0.75;
  if (edgels.empty()) {
    return {};
  }
  const Placement& placement = fit.placement;
  const Raster& raster = pair.raster(fit.level, placement.scale);
  std::vector<Fit> turns;
  for (const double angle :
       steps_over(freedom.turns_freely() ? Range{-pi, pi} : freedom.angle,
                  pair.model.levels()[fit.level].pitch / pair.model.radius())) {
    const Placement turn = placement.turned_about(pivot, angle - placement.angle);
    // An edge counts in full from half of its slope, as it lies between the steps.
    turns.push_back({turn, gradient_response(raster, edgels, turn, fit.gain / 2, pair.is_polar)});
  }
  const double best = std::ranges::max(turns, {}, &Fit::score).score;
  std::vector<Fit> peaks;
  for (std::size_t i = 0; i < turns.size(); ++i) {
    if (turns[i].score > rival_share * best && (i == 0 || turns[i].score > turns[i - 1].score) &&
        (i + 1 == turns.size() || turns[i].score >= turns[i + 1].score)) {
      peaks.push_back(turns[i]);
    }
  }
  std::ranges::stable_sort(peaks, std::greater(), &Fit::score);
  std::vector<Placement> placements(std::min(peaks.size(), most_turns));
  std::ranges::transform(std::span(peaks).first(placements.size()), placements.begin(),
                         &Fit::placement);
  return placements;
}

}  // namespace contourmatch::detail
