#include "contourmatch/search.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "fast_search.hpp"
#include "gallery.hpp"
#include "options.hpp"
#include "propose/starts.hpp"
#include "refine/residual_peaks.hpp"
#include "scene/model_data.hpp"
#include "solution.hpp"
#include "support/context.hpp"
#include "support/parallel.hpp"

namespace contourmatch {

struct Gallery::Data {
  std::vector<Model> models;
};

namespace detail {
namespace {

constexpr std::size_t starts_per_shape = 3;
/// A start is worth a descent if its sweep is within this ratio of the shape's best.
constexpr double start_ratio = 1.3;
/// In the query's radii: a rough score that may be all the distance fields' own coarseness.
constexpr double near_copy = 0.015;
/// The monitor is called after each batch, of a few milliseconds' work.
constexpr std::size_t sweep_batch = 1024;
constexpr std::size_t rough_batch = 256;
constexpr std::size_t exact_batch = 32;

/// A stage hands on the shapes that score within `ratio`, plus `resolution` of the query's radius,
/// of the last that it would list, and at least `least` of them: unlike shapes can gain much at a
/// later stage.
struct Margin {
  double ratio;
  double resolution;
  std::size_t least;
};
constexpr Margin sweep_margin{1.45, 0.02, 48};
constexpr Margin rough_margin{1.06, 0.005, 8};

Model prepare(Shape shape, const std::string& name) {
  validate_for_search(shape, name);
  Model model(std::move(shape));
  Internals::of(model).regular().field(false);
  return model;
}

class Ranking {
 public:
  Ranking(const Model& query, const std::vector<Model>& gallery, const SearchOptions& options)
      : query_model_(query),
        query_(Internals::of(query).regular()),
        gallery_(gallery),
        options_(options),
        context_(options.threads, options.monitor),
        starts_(gallery.size()),
        fits_(gallery.size()) {}

  std::vector<Hit> run() {
    std::vector<std::size_t> order(gallery_.size());
    std::iota(order.begin(), order.end(), 0);
    const std::size_t top = std::min(options_.top, order.size());
    const auto drop_hopeless = [&](const Margin& margin) {
      const double limit =
          margin.ratio * fits_[order[top - 1]].score + margin.resolution * query_.radius();
      while (order.size() > margin.least && fits_[order.back()].score > limit) {
        order.pop_back();
      }
    };
    if (top == 0) {
      return {};
    }
    if (options_.partial) {
      rank(order, exact_batch, {0, 1}, &Ranking::align_piece);
    } else {
      rank(order, sweep_batch, {0, 0.3}, &Ranking::sweep);
      drop_hopeless(sweep_margin);
      rank(order, rough_batch, {0.3, 0.6}, &Ranking::align_roughly);
      drop_hopeless(rough_margin);
      rank(order, exact_batch, {0.6, 1}, &Ranking::align_exactly);
    }
    std::vector<Hit> hits;
    for (const std::size_t index : std::span(order).first(top)) {
      const Fit& fit = fits_[index];
      hits.push_back(
          {index, fit.score, world_pose(fit.placement, query_.origin(), gallery_[index].centre())});
    }
    return hits;
  }

 private:
  /// Aligns the shapes of `order`, and sorts it by their scores.
  void rank(std::vector<std::size_t>& order, std::size_t batch, Range progress,
            Fit (Ranking::*align)(std::size_t)) {
    for (std::size_t first = 0; first < order.size(); first += batch) {
      const double done = static_cast<double>(first) / static_cast<double>(order.size());
      context_.report(std::lerp(progress.low, progress.high, done));
      parallel_for(std::min(batch, order.size() - first), context_.threads(), [&](std::size_t i) {
        fits_[order[first + i]] = (this->*align)(order[first + i]);
      });
    }
    std::ranges::sort(order, {},
                      [&](std::size_t index) { return std::pair(fits_[index].score, index); });
  }

  Refiner refiner_for(std::size_t index) const {
    const Contour& outline = Internals::of(gallery_[index]).regular();
    // A single point has no scale to find.
    const bool is_sizeless =
        options_.motion == Motion::similarity && (query_.radius() == 0 || outline.radius() == 0);
    return {{query_, outline},
            freedom_of(is_sizeless ? Motion::rigid : options_.motion, options_.mirror)};
  }

  static Fit in_query_units(const Fit& fit) {
    return {fit.placement, fit.score / std::sqrt(fit.placement.scale)};
  }

  Fit sweep(std::size_t index) {
    const Refiner refiner = refiner_for(index);
    starts_[index] =
        sweep_starts(refiner.pair(), refiner.freedom(), starts_per_shape, starts_per_shape);
    return in_query_units(starts_[index].front());
  }

  Fit align_roughly(std::size_t index) {
    const Refiner refiner = refiner_for(index);
    Fit best;
    for (const Fit& start : starts_[index]) {
      if (start.score <= start_ratio * starts_[index].front().score) {
        const Fit fit = refiner.rough(start.placement);
        best = fit.score < best.score ? fit : best;
      }
    }
    return in_query_units(best);
  }

  Fit align_exactly(std::size_t index) {
    Refiner refiner = refiner_for(index);
    const Fit& rough = fits_[index];
    // Between near copies a small feature may settle the pose, and with it the value.
    const Placement placement =
        rough.score < near_copy * query_.radius()
            ? fast_search(refiner, rough.placement, Breadth::narrow).front().placement
            : refiner.closer(rough.placement).placement;
    return {placement,
            value_at({Internals::of(query_model_).exact(), Internals::of(gallery_[index]).exact()},
                     placement) /
                placement.scale};
  }

  Fit align_piece(std::size_t index) {
    const Refiner refiner = refiner_for(index);
    const Pair& pair = refiner.pair();
    const bool is_alike = (pair.moving.length() == 0) == (pair.fixed.length() == 0) &&
                          pair.moving.radius() > 0 && pair.fixed.radius() > 0;
    const Placement placement =
        is_alike
            ? match_partial({pair, pair, refiner.freedom(), {.threads = 1}}, query_model_).placement
            : sweep(index).placement;
    const Pose pose = world_pose(placement, pair.moving.origin(), pair.fixed.origin());
    const Distance apart = distance(pose * query_model_.shape(), gallery_[index].shape(),
                                    {.metric = Metric::rms, .threads = 1});
    return {placement, apart.a_to_b / placement.scale};
  }

  const Model& query_model_;
  const Contour& query_;
  const std::vector<Model>& gallery_;
  const SearchOptions& options_;
  Context context_;
  std::vector<std::vector<Fit>> starts_;
  std::vector<Fit> fits_;  ///< Scores are in the query's units.
};

}  // namespace

void validate_for_search(const Shape& shape, const std::string& name) {
  validate_for_matching(shape, name);
  if (!shape.points.empty() && shape.perimeter() > 0) {
    throw InputError(name +
                     " mixes lone points with lines, which rms cannot weigh against each other");
  }
}

}  // namespace detail

Gallery::Gallery(std::vector<Shape> shapes, int threads) {
  detail::validate_threads(threads);
  const auto name_of = [](std::size_t index) {
    return "shape " + std::to_string(index) + " of the gallery";
  };
  std::vector<std::optional<Model>> prepared(shapes.size());
  detail::parallel_for(shapes.size(), threads, [&](std::size_t index) {
    prepared[index] = detail::prepare(std::move(shapes[index]), name_of(index));
  });
  Data data;
  for (std::optional<Model>& model : prepared) {
    data.models.push_back(std::move(model).value());
  }
  data_ = std::make_shared<const Data>(std::move(data));
}

std::size_t Gallery::size() const {
  return data_->models.size();
}

const Shape& Gallery::shape(std::size_t index) const {
  if (index >= size()) {
    throw OptionError("the gallery has no shape " + std::to_string(index));
  }
  return data_->models[index].shape();
}

std::vector<Hit> search(const Shape& query, const Gallery& gallery,
                        const SearchOptions& options) try {
  detail::validate_threads(options.threads);
  detail::refuse_if(options.top == 0, "`top` must be at least 1");
  detail::refuse_if(options.motion == Motion::affine || options.motion == Motion::perspective,
                    "`motion` affine and perspective are for match and find, not for a search");
  detail::refuse_if(options.motion == Motion::line,
                    "`motion` line has no meaning in a search, whose shapes share no frame");
  const Model model = detail::prepare(query, "the query");
  return detail::Ranking(model, Internals::of(gallery).models, options).run();
} catch (const detail::Cancellation&) {
  return {};
}

}  // namespace contourmatch
