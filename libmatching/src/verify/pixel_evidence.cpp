#include "verify/pixel_evidence.hpp"

#include "model/raster.hpp"

namespace contourmatch::detail {
namespace {

/// The chance that a pixel of a copy is hidden, or changed by glare.
constexpr double hidden_chance = 0.2;
// How a copy's pixel varies. Halving or doubling any of these changed the count of screws found by
// under 4%.
constexpr double range_share = 0.1;    ///< A deviation, of the model's range.
constexpr double texture_share = 0.5;  ///< Of the variance of the pixels round it.
constexpr double tone_noise = 25;      ///< A variance, in 8-bit levels.
constexpr double chroma_noise = 30;    ///< The same.
constexpr double chroma_share = 0.04;  ///< Of the squared chroma, and of the variance round it.

constexpr std::size_t rough_shades = 48;
constexpr std::size_t fewest_shades = 8;

/// A shade of the model, turned as it is placed, and what the scene has there.
struct ShadePair {
  Shade own;
  Shade seen;
  double weight = 1;
};

std::vector<ShadePair> shade_pairs(const EdgePair& pair, const SceneTones& scene, std::size_t level,
                                   const Placement& placement, std::span<const Shade> shades) {
  const Raster& raster = pair.raster(level, placement.scale);
  const Pose pose = placement.pose();
  const Pose turn = scaling(raster.pitch / (pair.model.levels()[level].pitch * placement.scale *
                                            placement.scale)) *
                    pose;
  std::vector<ShadePair> pairs;
  Path chromas;
  pairs.reserve(shades.size());
  chromas.reserve(shades.size());
  for (Shade shade : shades) {
    const Point point = pose * shade.point;
    if (const Point place = raster.to_pixels(point); is_within(raster, place)) {
      shade.gradient = linear(turn, shade.gradient);
      pairs.push_back({shade, {point, intensity_at(raster, place), gradient_at(raster, place)}});
      chromas.push_back(scene.warp ? *scene.warp * point : point);
    }
  }
  scene.picture.read_chroma(chromas, chroma_spread(pair.scene_level(level, placement.scale)));
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    pairs[i].seen.chroma = chromas[i];
  }
  return pairs;
}

/// In the model's intensities.
double tone_variance(const Shade& shade, double range) {
  return range_share * range_share * range * range + texture_share * shade.variance;
}

/// The light under which the pairs have the same weighted means and spreads. `sign` is its gain's.
Light light_by_moments(std::span<const ShadePair> pairs, double sign) {
  double total = 1e-9;
  Point mean;  // The model's as x, and the scene's as y.
  Point squares;
  std::array<Point, 2> chromas;
  for (const auto& [own, seen, weight] : pairs) {
    total += weight;
    mean += weight * Point{own.intensity, seen.intensity};
    squares += weight * Point{own.intensity * own.intensity, seen.intensity * seen.intensity};
    chromas[0] += weight * own.chroma;
    chromas[1] += weight * seen.chroma;
  }
  mean = mean / total;
  const double gain = std::sqrt(std::max(squares.y / total - mean.y * mean.y, 1.0) /
                                std::max(squares.x / total - mean.x * mean.x, 1.0));
  return {sign * gain, mean.y - sign * gain * mean.x, (chromas[1] - gain * chromas[0]) / total};
}

/// By iteratively reweighted least squares, with Geman and McClure's loss. The weights stay in the
/// pairs.
Light fit_light(std::span<ShadePair> pairs, double range, double sign) {
  constexpr int rounds = 3;
  constexpr double calm_weight = 0.1;
  constexpr double least_squared_cosine = 0.7;
  // It starts from where the gradients agree, as there the part is not hidden.
  for (auto& [own, seen, weight] : pairs) {
    const double along = sign * dot(own.gradient, seen.gradient);
    const double slope = squared_norm(own.gradient);
    const bool agrees =
        along > 0 && along * along > least_squared_cosine * slope * squared_norm(seen.gradient);
    weight = calm_weight + (agrees ? std::min(slope / std::pow(range_share * range, 2), 1.0) : 0);
  }
  Light light;
  for (int round = 0; round < rounds; ++round) {
    light = light_by_moments(pairs, sign);
    const double per_gain = 1 / light.gain;
    for (auto& [own, seen, weight] : pairs) {
      const double residual = (seen.intensity - light.offset) * per_gain - own.intensity;
      const double scale = 2 * tone_variance(own, range);
      weight = std::pow(scale / (scale + residual * residual), 2);
    }
  }
  return light;
}

double gradient_correlation(std::span<const ShadePair> pairs) {
  double product = 0;
  Point squares{1e-9, 1e-9};
  for (const ShadePair& pair : pairs) {
    product += dot(pair.own.gradient, pair.seen.gradient);
    squares += Point{squared_norm(pair.own.gradient), squared_norm(pair.seen.gradient)};
  }
  return product / std::sqrt(squares.x * squares.y);
}

double colour_change(std::span<const ShadePair> pairs, double gain) {
  constexpr double nearly_grey = 200;  // A squared chroma. Under it, a change is mostly noise.
  double change = 0;
  double size = 1e-9;
  for (const auto& [own, seen, weight] : pairs) {
    change += weight * squared_norm(seen.chroma - gain * own.chroma);
    size += weight * (squared_norm(seen.chroma) + squared_norm(gain * own.chroma) + nearly_grey);
  }
  return std::sqrt(change / size);
}

/// Sets the terms `log_residual`, `moved` and `moved_print`. `contrast` is that of a typical edge.
void weigh_residuals(std::span<const ShadePair> pairs, const Light& light, const Shading& shading,
                     double contrast, Terms& terms) {
  const double range = shading.range;
  // Of the range:
  constexpr double foreign = 0.3;  // What hides a part is seldom within this of its own tones.
  constexpr Range changed{0.35, 0.65};
  constexpr double least_residual = 0.01;
  const auto [darkest, lightest] =
      std::ranges::minmax(pairs, {}, [](const ShadePair& pair) { return pair.own.intensity; });
  double squares = 0;
  double weights = 1e-9;
  double lighter = 0;
  double darker = 0;
  double edge_area = 1;
  for (const auto& [own, seen, weight] : pairs) {
    const double intensity = (seen.intensity - light.offset) / light.gain;
    const double change = (intensity - own.intensity) / range;
    squares += weight * change * change;
    weights += weight;
    edge_area += std::min(squared_norm(own.gradient) / (contrast * contrast), 1.0);
    if (intensity > darkest.own.intensity - foreign * range &&
        intensity < lightest.own.intensity + foreign * range) {
      (change > 0 ? lighter : darker) +=
          std::clamp((std::abs(change) - changed.low) / (changed.high - changed.low), 0.0, 1.0);
    }
  }
  // The area, over that of the edges, that copies exchange: some, and more for each squared
  // residual.
  constexpr double least_exchanged = 0.016;
  constexpr double exchanged_by_residual = 8;
  const double expected = least_exchanged + exchanged_by_residual * squares / weights;
  terms[Term::moved_print] =
      shading.two_tone * shading.two_tone * std::sqrt(std::min(lighter, darker) / edge_area);
  terms[Term::log_residual] = std::log(std::sqrt(squares / weights) + least_residual);
  terms[Term::moved] = std::min(std::min(lighter, darker) / edge_area / expected, 1.0);
}

/// The log-likelihood ratio of one sample.
struct SampleRatio {
  const ToneHistogram& histogram;
  double range;
  bool by_colour;

  double operator()(const ShadePair& pair, const Light& light) const {
    const auto& [own, seen, weight] = pair;
    const double gain = std::abs(light.gain);
    const double variance = gain * gain * tone_variance(own, range) + tone_noise;
    double exponent = std::pow(seen.intensity - light.of(own.intensity), 2) / variance;
    double volume = std::sqrt(2 * pi * variance);
    if (by_colour) {
      const double of_chroma =
          chroma_noise + chroma_share * gain * gain * (squared_norm(own.chroma) + own.variance);
      exponent += squared_norm(seen.chroma - gain * own.chroma - light.cast) / of_chroma;
      volume *= 2 * pi * of_chroma;
    }
    const double ground = by_colour ? histogram.density(seen.intensity, seen.chroma)
                                    : histogram.density(seen.intensity);
    const float density = std::exp(static_cast<float>(-exponent / 2));
    return std::log(
        static_cast<float>(hidden_chance + (1 - hidden_chance) * density / (volume * ground)));
  }
};

}  // namespace

void add_pixel_evidence(const EdgePair& pair, const SceneTones& scene, const Placement& placement,
                        const Weighing& weighing, Evidence& evidence) {
  const std::size_t level = weighing.coarsened(pair.shading_level(placement.scale));
  const Shading& shading = pair.model.levels()[level].shading;
  const std::span shades =
      std::span(shading.shades)
          .first(std::min(shading.shades.size(), weighing.is_rough ? rough_shades : SIZE_MAX));
  std::vector<ShadePair> pairs = shade_pairs(pair, scene, level, placement, shades);
  if (pairs.size() < fewest_shades) {
    return;
  }
  Terms& terms = evidence.terms;
  terms.kind = EvidenceKind::picture;
  const double correlation = gradient_correlation(pairs);
  const double sign = pair.is_polar || correlation > 0 ? 1 : -1;
  terms[Term::gradient_correlation] = sign * correlation;
  const Light light = fit_light(pairs, shading.range, sign);
  weigh_residuals(pairs, light, shading, pair.model.levels()[level].contrast, terms);
  const bool is_as_taught = sign > 0 && !pair.model.is_negative();
  evidence.light = is_as_taught ? std::optional(light) : std::nullopt;
  terms[Term::colour_change] = colour_change(pairs, std::abs(light.gain));

  const SampleRatio ratio{*scene.histogram, shading.range,
                          is_as_taught && pair.model.has_colour() && scene.picture.has_colour()};
  const auto count = static_cast<double>(pairs.size());
  const auto mean_in = [&](const Light& known) {
    double sum = 0;
    for (const ShadePair& one : pairs) {
      sum += ratio(one, known);
    }
    return sum / count;
  };
  const double taught = mean_in(sign > 0 ? Light() : Light{-1, 255});
  terms[Term::known_light_ratio] =
      weighing.scene_light ? std::max(taught, mean_in(*weighing.scene_light)) : taught;
  for (const ShadePair& one : pairs) {
    const double own = ratio(one, light);
    terms[Term::pixel_ratio] += own / count;
    if (own > 0 && !weighing.is_rough) {
      evidence.pixels.votes.push_back({one.seen.point, own});
    }
  }
  const double sample_area =
      shading.area * placement.scale * placement.scale / static_cast<double>(shades.size());
  evidence.pixels.reach = std::sqrt(sample_area);
  evidence.amount += sample_area * count * terms[Term::pixel_ratio];
}

}  // namespace contourmatch::detail
