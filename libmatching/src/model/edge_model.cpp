#include "model/edge_model.hpp"

#include <algorithm>
#include <bit>

#include "contourmatch/model.hpp"
#include "model/raster.hpp"
#include "model/roundness.hpp"
#include "model/weak_direction.hpp"

namespace contourmatch::detail {
namespace {

/// More would cost time, and gain under a hundredth of a pixel.
constexpr std::size_t most_edgels = 1024;
constexpr std::size_t probes_per_level = 64;  // A power of two, for the bit-reversed order.

std::vector<Edgel> joined(std::span<const EdgeChain> chains) {
  std::vector<Edgel> all;
  for (const EdgeChain& chain : chains) {
    all.insert(all.end(), chain.begin(), chain.end());
  }
  return all;
}

Path points_of(std::span<const Edgel> edgels) {
  Path points(edgels.size());
  std::ranges::transform(edgels, points.begin(), &Edgel::point);
  return points;
}

/// The median by contrast's own weight, which a host of faint edges does not drag down.
double typical_contrast(std::vector<Edgel> edgels) {
  std::ranges::sort(edgels, {}, &Edgel::contrast);
  double rest = 0;
  for (const Edgel& edgel : edgels) {
    rest += edgel.contrast / 2;
  }
  for (const Edgel& edgel : edgels) {
    rest -= edgel.contrast;
    if (rest <= 0) {
      return edgel.contrast;
    }
  }
  return 0;
}

/// At equal steps of weight along the chains, in bit-reversed order.
std::vector<ModelEdgel> probes_of(std::span<const ModelEdgel> edgels) {
  double total = 0;
  for (const ModelEdgel& edgel : edgels) {
    total += edgel.weight;
  }
  std::vector<ModelEdgel> probes(probes_per_level);
  std::size_t at = 0;
  double passed = edgels[0].weight;
  for (std::size_t i = 0; i < probes.size(); ++i) {
    while (passed < total * (static_cast<double>(i) + 0.5) / probes_per_level) {
      passed += edgels[++at].weight;
    }
    std::size_t place = 0;
    for (std::size_t bit = 1; bit < probes_per_level; bit *= 2) {
      place = 2 * place + ((i & bit) != 0 ? 1 : 0);
    }
    probes[place] = edgels[at];
    probes[place].weight = 1;
  }
  return probes;
}

/// Whether a level still shows enough to pick a part out of a scene.
bool is_distinctive(std::span<const EdgeChain> chains, double pitch) {
  constexpr double least_edgels = 36;  // More than a template holds.
  constexpr double least_length = 12;  // In pixels, along the diagonal.
  const Path points = points_of(joined(chains));
  return static_cast<double>(points.size()) >= least_edgels &&
         norm(Box::around(points).size()) >= least_length * pitch;
}

/// A sharp edge is about as steep on every level. A blurred one is half as steep on the finer,
/// which then adds only noise.
bool is_oversampled(std::span<const EdgeChain> finer, std::span<const EdgeChain> coarser) {
  constexpr double least_share = 0.62;
  return finer.empty() ||
         typical_contrast(joined(finer)) < least_share * typical_contrast(joined(coarser));
}

/// The edges that a picture of the drawing would show. Each normal is a chord's, and an edge is the
/// fainter the more it bends along that chord, as blur would make it.
std::vector<EdgeChain> blurred_edges(const Contour& drawing, double pitch) {
  constexpr std::ptrdiff_t reach = 2;
  // Blur of a pixel moves a curved edge by this share of the way to the chord.
  constexpr double blur_pull = 0.25;
  constexpr double most_samples = 1 << 16;
  const double count = std::ceil(std::min(drawing.length() / pitch, most_samples));
  const std::vector<Sample> samples =
      sample_evenly(drawing.index(), static_cast<std::size_t>(count));
  const double step = drawing.length() / count;
  std::vector<EdgeChain> chains;
  for (auto first = samples.begin(); first != samples.end();) {
    const auto last = std::find_if(
        first, samples.end(), [&](const Sample& sample) { return sample.path != first->path; });
    const std::ptrdiff_t size = last - first;
    const bool is_closed = drawing.index().segments()[first->path].previous != first->path;
    EdgeChain chain;
    for (std::ptrdiff_t i = 0; i < size; ++i) {
      const std::ptrdiff_t from = is_closed ? i - reach : std::max<std::ptrdiff_t>(i - reach, 0);
      const std::ptrdiff_t to = is_closed ? i + reach : std::min(i + reach, size - 1);
      const Point chord = first[to % size].point - first[(from + reach * size) % size].point;
      if (size > 2 * reach && chord != Point{}) {
        const double straightness = norm(chord) / (step * static_cast<double>(to - from));
        const Point middle = first[(from + reach * size) % size].point + 0.5 * chord;
        const double pull = to - i == i - from ? blur_pull : 0;
        chain.push_back({first[i].point + pull * (middle - first[i].point) + drawing.origin(),
                         -perpendicular(chord) / norm(chord), std::pow(straightness, 4)});
      }
    }
    if (!chain.empty()) {
      chains.push_back(std::move(chain));
    }
    first = last;
  }
  return chains;
}

/// How well an edge outlasts one more halving, which a thread or a texture does not. Such fine
/// edges lie differently in each copy.
double persistence(const Edgel& edgel, const Raster& coarser) {
  constexpr double least = 0.2;
  constexpr double lasting = 0.5;  // Of its slope.
  const Point place = clamped(coarser, coarser.to_pixels(edgel.point));
  return std::clamp(dot(gradient_at(coarser, place), edgel.normal) / (lasting * edgel.contrast),
                    least, 1.0);
}

void note_weak_direction(std::span<const ModelEdgel> edgels, EdgeLevel& level) {
  // That of a rectangle four times as long as it is wide. A stouter part's ends lose it enough
  // coverage for the search to tell.
  constexpr double weak_hold = 0.2;
  constexpr double holding_cosine = 0.7;
  constexpr std::size_t most_holding = 24;
  const WeakDirection weak = weak_direction(edgels, std::mem_fn(&ModelEdgel::normal));
  if (weak.hold < weak_hold) {
    std::vector<ModelEdgel> holding;
    std::ranges::copy_if(edgels, std::back_inserter(holding), [&](const ModelEdgel& edgel) {
      return std::abs(dot(edgel.normal, weak.along)) > holding_cosine;
    });
    level.weak_direction = weak.along;
    level.holding = scattered<ModelEdgel>(holding, most_holding);
  }
}

/// The strongest of the faint chains that lie on the part, in a frame about `origin`.
std::vector<ModelEdgel> marks_of(std::vector<EdgeChain> chains, Point origin,
                                 const OutlineIndex* silhouette) {
  constexpr std::size_t most_marks = 192;
  constexpr std::size_t most_of_a_chain = 48;
  std::ranges::stable_sort(chains, std::greater(), typical_contrast);
  std::vector<ModelEdgel> marks;
  for (SegmentId number = 0; number < chains.size() && marks.size() < most_marks; ++number) {
    for (const Edgel& edgel : scattered<Edgel>(chains[number], most_of_a_chain)) {
      if (silhouette == nullptr || silhouette->contains(edgel.point)) {
        marks.push_back({{edgel.point - origin, edgel.normal, edgel.contrast}, 1, number});
      }
    }
  }
  return marks;
}

}  // namespace

EdgeModel::EdgeModel(const Picture::Data& picture, const std::optional<ColourAxis>& axis,
                     const OutlineIndex* silhouette)
    : has_colour_(picture.has_colour()), axis_(axis) {
  constexpr std::size_t fewest_edgels = 12;
  // In pixels of a level: the rim of background that shows where the part ends.
  constexpr double rim = 2.5;
  const std::unique_ptr<const Pyramid> pyramid = picture.pyramid(axis, Transparency::extended);
  const std::span<const Raster> rasters = pyramid->levels();
  std::vector<TracedEdges> traced;
  std::size_t top = 0;
  for (std::size_t level = 0; level < rasters.size(); ++level) {
    traced.push_back(pyramid->trace_edges(level));
    top = is_distinctive(traced[level].clear, rasters[level].pitch) ? level : top;
  }
  std::size_t base = 0;
  while (base < top && is_oversampled(traced[base].clear, traced[base + 1].clear)) {
    ++base;
  }
  if (joined(traced[top].clear).size() < fewest_edgels) {
    return;
  }
  frame(traced[traced[(base + top) / 2].clear.empty() ? top : (base + top) / 2].clear);
  for (std::size_t level = top + 1; level-- > base && !traced[level].clear.empty();) {
    const auto is_part = [&, reach = rim * rasters[level].pitch](Point point) {
      return silhouette == nullptr || silhouette->contains(point) ||
             silhouette->nearest(point).squared_distance <= reach * reach;
    };
    EdgeLevel& edges = add_level(rasters[level].pitch, traced[level].clear,
                                 level + 1 < rasters.size() ? &rasters[level + 1] : nullptr);
    edges.marks = marks_of(std::move(traced[level].faint), origin_, silhouette);
    edges.shading =
        shading_of(picture, *pyramid, level, edges.edgels, origin_, edges.contrast, is_part);
  }
}

EdgeModel EdgeModel::negative() const {
  EdgeModel other = *this;
  other.is_negative_ = !is_negative_;
  for (EdgeLevel& level : other.levels_) {
    for (std::vector<ModelEdgel>* list :
         {&level.edgels, &level.probes, &level.turning, &level.marks, &level.holding}) {
      std::ranges::for_each(*list, [](ModelEdgel& edgel) { edgel.normal = -edgel.normal; });
    }
    for (Shade& shade : level.shading.shades) {
      shade = {shade.point, 255 - shade.intensity, -shade.gradient, -shade.chroma, shade.variance};
    }
  }
  return other;
}

EdgeModel::EdgeModel(const Contour& drawing) : is_drawing_(true) {
  // In pixels. Without polarity, the top level needs more detail than a picture's.
  constexpr Range top_radius{14, 40};
  // In pixels. Blur pushes the two sides of a thinner limb apart.
  constexpr double least_thickness = 2.5;
  constexpr int level_count = 8;
  origin_ = drawing.origin() + drawing.index().box().centre();
  for (const Sample& vertex : sample_vertices(drawing.index(), drawing.vertex_count())) {
    radius_ = std::max(radius_, norm(vertex.point - drawing.index().box().centre()));
  }
  const double area = drawing.shape().area();
  const double thickness = area > 0 ? 2 * area / drawing.length() : radius_;
  const double top_pitch =
      std::clamp(thickness / least_thickness, radius_ / top_radius.high, radius_ / top_radius.low);
  for (int level = 0; level < level_count && drawing.length() > 0; ++level) {
    const double pitch = std::ldexp(top_pitch, -level);
    if (const std::vector<EdgeChain> chains = blurred_edges(drawing, pitch); !chains.empty()) {
      add_level(pitch, chains);
    }
  }
}

void EdgeModel::frame(std::span<const EdgeChain> chains) {
  const Path points = points_of(joined(chains));
  origin_ = Box::around(points).centre();
  for (const Point point : points) {
    radius_ = std::max(radius_, norm(point - origin_));
  }
}

EdgeLevel& EdgeModel::add_level(double pitch, std::span<const EdgeChain> chains,
                                const Raster* coarser) {
  EdgeLevel& level = levels_.emplace_back();
  level.pitch = pitch;
  level.contrast = is_drawing_ ? 1 : typical_contrast(joined(chains));
  std::vector<ModelEdgel> all;
  for (const EdgeChain& chain : chains) {
    for (const Edgel& edgel : chain) {
      all.push_back({{edgel.point - origin_, edgel.normal, edgel.contrast},
                     std::min(edgel.contrast / level.contrast, 1.0) *
                         (coarser != nullptr ? persistence(edgel, *coarser) : 1),
                     static_cast<SegmentId>(level.chains.chains.size())});
    }
    Path& path = level.chains.chains.emplace_back(points_of(chain));
    if (path.size() > 3 && norm(path.front() - path.back()) < 2 * pitch) {
      path.push_back(path.front());
    }
  }
  level.length = pitch * static_cast<double>(all.size());
  level.edgels = scattered<ModelEdgel>(all, most_edgels);
  level.probes = probes_of(all);
  note_weak_direction(all, level);
  if (levels_.size() == 1) {
    pivot_ = pivot_of(level.edgels);
  }
  if (pivot_) {
    level.is_round = is_round_about(level.edgels, *pivot_);
    level.turning = scattered<ModelEdgel>(turning_edgels(all, *pivot_, pitch), probes_per_level);
  }
  return level;
}

}  // namespace contourmatch::detail
