// The public distances: checks the input, and hands it to the convex or the general routines.
#include <optional>
#include <string>
#include <utility>

#include "convex/overlap.hpp"
#include "convex/stable_hull.hpp"
#include "outline/metrics.hpp"
#include "outline/small_hausdorff.hpp"
#include "outline/target_data.hpp"
#include "shape/validation.hpp"
#include "support/internals.hpp"

namespace contourmatch {
namespace {

using detail::Box;
using detail::Frame;
using detail::IndexedPair;
using detail::OutlineIndex;
using detail::stable_hull;

void validate(const DistanceOptions& options) {
  detail::validate_threads(options.threads);
  if (options.kernel != Kernel::tuned && !options.hull) {
    throw OptionError("`kernel` chooses among the algorithms for convex hulls; add `hull`");
  }
  if (options.within &&
      (!(*options.within >= 0) || options.hull || options.metric == Metric::min_vertex)) {
    throw OptionError(
        "`within` needs a distance of at least 0, and measures on outlines: not with `hull` or "
        "between vertices");
  }
  if (options.metric == Metric::min_vertex && options.filled && !options.hull) {
    throw OptionError("`filled` has no meaning for the least distance between vertices; drop it");
  }
}

void validate_tolerance(double tolerance) {
  if (!(tolerance >= 0)) {
    throw OptionError("`tolerance` is negative or NaN; give a number of at least 0");
  }
}

/// The second shape, with its index if it was prepared.
struct Second {
  explicit Second(const Shape& plain) : shape(plain) {
    detail::validate(shape, "the second shape");
    box = Box::around(shape);
  }
  explicit Second(const Target& target)
      : shape(target.shape()),
        box(Internals::of(target).box),
        frame(&Internals::of(target).frame),
        index(&Internals::of(target).index) {}

  const Shape& shape;
  Box box;
  const Frame* frame = nullptr;
  const OutlineIndex* index = nullptr;
};

Shape vertices_of(const Shape& shape) {
  Shape vertices;
  vertices.points.reserve(shape.vertex_count());
  detail::for_each_vertex(shape, [&](Point vertex) { vertices.points.push_back(vertex); });
  return vertices;
}

/// Returns ask(pair), for the two shapes indexed in a frame that suits both.
template <typename Question>
auto on_outlines(const Shape& a, const Second& b, const DistanceOptions& options, Question ask) {
  const Box box = b.box.joined(Box::around(a));
  const bool by_vertices = options.metric == Metric::min_vertex;
  if (b.index != nullptr && !by_vertices && b.frame->suits(box)) {
    return ask(IndexedPair{*b.frame, detail::index_in(*b.frame, a), *b.index, options});
  }
  // Fewer vertices are indexed sooner than a second thread wakes.
  constexpr std::size_t least_shared = 20'000;
  const bool large = std::min(a.vertex_count(), b.shape.vertex_count()) >= least_shared;
  const Frame frame(box);
  std::array<std::optional<OutlineIndex>, 2> indexes;
  detail::parallel_for(2, large ? options.threads : 1, [&](std::size_t side) {
    const Shape& shape = side == 0 ? a : b.shape;
    indexes[side] = by_vertices ? OutlineIndex(frame.to_local(vertices_of(shape)))
                                : detail::index_in(frame, shape);
  });
  return ask(IndexedPair{frame, indexes[0].value(), indexes[1].value(), options});
}

std::optional<Distance> without_index(const Shape& a, const Second& b,
                                      const DistanceOptions& options) {
  if (options.metric != Metric::hausdorff || options.filled || options.within) {
    return std::nullopt;
  }
  const Box box = b.box.joined(Box::around(a));
  return Frame(box).changes_nothing() ? detail::small_hausdorff(a, b.shape, box) : std::nullopt;
}

Distance between_hulls(const Shape& a, const Shape& b, const DistanceOptions& options) {
  const ConvexPolygon first = stable_hull(a);
  const ConvexPolygon second = stable_hull(b);
  Distance result = distance(first, second, options);
  const std::array areas{first.area(), second.area()};
  const double overlap =
      first.vertices() == second.vertices()
          ? areas[0]
          : std::min({detail::convex::overlap_area(first.vertices(), second.vertices()), areas[0],
                      areas[1]});
  const double united = areas[0] + areas[1] - overlap;
  result.overlap_area = overlap;
  // Hulls without area are segments or points, which are either the same or share nothing.
  result.iou = united > 0 ? overlap / united : (first.vertices() == second.vertices() ? 1 : 0);
  return result;
}

Distance measure(const Shape& a, const Second& b, const DistanceOptions& options) {
  validate(options);
  detail::validate(a, "the first shape");
  if (options.hull) {
    return between_hulls(a, b.shape, options);
  }
  if (const std::optional<Distance> result = without_index(a, b, options)) {
    return *result;
  }
  return on_outlines(a, b, options, [](const IndexedPair& pair) { return pair.distance(); });
}

bool decide(const Shape& a, const Second& b, double tolerance, const DistanceOptions& options) {
  validate(options);
  validate_tolerance(tolerance);
  detail::validate(a, "the first shape");
  if (options.hull) {
    return distance(stable_hull(a), stable_hull(b.shape), options).value <= tolerance;
  }
  if (const std::optional<Distance> result = without_index(a, b, options)) {
    return result->value <= tolerance;
  }
  return on_outlines(a, b, options,
                     [&](const IndexedPair& pair) { return pair.within(tolerance); });
}

}  // namespace

Distance distance(const Shape& a, const Shape& b, const DistanceOptions& options) {
  return measure(a, Second(b), options);
}

Distance distance(const Shape& a, const Target& b, const DistanceOptions& options) {
  return measure(a, Second(b), options);
}

bool within(const Shape& a, const Shape& b, double tolerance, const DistanceOptions& options) {
  return decide(a, Second(b), tolerance, options);
}

bool within(const Shape& a, const Target& b, double tolerance, const DistanceOptions& options) {
  return decide(a, Second(b), tolerance, options);
}

}  // namespace contourmatch
