// Chooses a kernel for a pair of convex polygons, and turns its outcomes into distances.
#include "convex/kernel.hpp"

#include <algorithm>

#include "convex/closest_pair.hpp"
#include "convex/methods.hpp"
#include "convex/stretches.hpp"
#include "support/parallel.hpp"

namespace contourmatch {
namespace detail::convex {
namespace {

Method method_for(Kernel kernel) {
  if (kernel == Kernel::tuned) {
    return perform_tuned;
  }
  return kernel == Kernel::pieces ? walk_pieces : try_all_edges;
}

std::array<Job, 2> both_ways(const ConvexPolygon& a, const ConvexPolygon& b, Metric metric) {
  const Tables& first = Internals::of(a);
  const Tables& second = Internals::of(b);
  const Answer answer = metric == Metric::cmmr ? Answer::sum : Answer::farthest;
  return {Job{first, second, 0, first.vertices.size(), answer},
          Job{second, first, 0, second.vertices.size(), answer}};
}

Distance distance_from(const std::array<Job, 2>& jobs, const std::array<Outcome, 2>& outcomes) {
  const auto& [forth, back] = outcomes;
  if (jobs[0].answer == Answer::sum) {
    return {forth.squared + back.squared, forth.squared, back.squared};
  }
  const std::size_t larger = forth.squared >= back.squared ? 0 : 1;
  const Point vertex = jobs[larger].from.vertices[outcomes[larger].vertex];
  std::array<Point, 2> witness;
  witness[larger] = vertex;
  witness[1 - larger] = vertex - jobs[larger].onto.cells.offset_of(vertex);
  return {std::sqrt(outcomes[larger].squared), std::sqrt(forth.squared), std::sqrt(back.squared),
          witness};
}

Distance projection_distance(const ConvexPolygon& a, const ConvexPolygon& b,
                             const DistanceOptions& options) {
  const std::array<Job, 2> jobs = both_ways(a, b, options.metric);
  if (options.kernel != Kernel::tuned) {
    return distance_by(method_for(options.kernel), a, b, options.metric);
  }
  if (std::max(jobs[0].last, jobs[1].last) > stretch_size) {
    return distance_from(jobs, perform_in_stretches(perform_tuned, jobs, options.threads));
  }
  return distance_from(jobs, {perform_tuned(jobs[0]), perform_tuned(jobs[1])});
}

Distance vertex_distance(const Path& a, const Path& b, Kernel kernel) {
  /// Up to this many pairs, trying them all is faster than Toussaint's decomposition.
  constexpr std::size_t most_pairs_for_brute_force = 4096;
  const bool few = kernel == Kernel::tuned && a.size() * b.size() <= most_pairs_for_brute_force;
  const ClosestPair closest =
      few || kernel == Kernel::quadratic ? closest_of_all_pairs(a, b) : closest_vertices(a, b);
  const double value = std::sqrt(closest.squared);
  return {value, value, value, std::array{closest.first, closest.second}};
}

}  // namespace

/// On few edges, trying them all costs less than a walk's mispredicted branches. The limits are
/// where the times cross with AVX2, on the random polygons of `contourmatch bench`.
Outcome perform_tuned(const Job& job) {
  constexpr std::size_t most_for_all_edges = 10;
  constexpr std::size_t most_for_all_fences = 32;
  const std::size_t edge_count = job.onto.vertices.size();
  if (edge_count <= most_for_all_edges) {
    return try_all_edges_in_vectors(job);
  }
  return edge_count <= most_for_all_fences ? try_all_fences(job) : walk_cells(job);
}

Distance distance_by(Method method, const ConvexPolygon& a, const ConvexPolygon& b, Metric metric) {
  const std::array<Job, 2> jobs = both_ways(a, b, metric);
  return distance_from(jobs, method == walk_pieces ? walk_pieces_both_ways(jobs)
                                                   : std::array{method(jobs[0]), method(jobs[1])});
}

}  // namespace detail::convex

void detail::project(const ConvexPolygon& from, const Pose& pose, const ConvexPolygon& onto,
                     Kernel kernel, Offsets& offsets) {
  const std::size_t count = from.vertices().size();
  for (std::vector<double>* coordinates : {&offsets.x, &offsets.y}) {
    if (coordinates->size() != count + convex::widest_vector) {
      coordinates->assign(count + convex::widest_vector, 0);
    }
  }
  offsets.steps = convex::method_for(kernel)({.from = Internals::of(from),
                                              .onto = Internals::of(onto),
                                              .first = 0,
                                              .last = count,
                                              .answer = convex::Answer::offsets,
                                              .pose = &pose,
                                              .offset_x = offsets.x.data(),
                                              .offset_y = offsets.y.data()})
                      .steps;
}

detail::NormalEquations detail::sum_projections(const ConvexPolygon& from, const Pose& pose,
                                                const ConvexPolygon& onto, Kernel kernel,
                                                const Levers& levers) {
  NormalEquations equations;
  const convex::Job job{.from = Internals::of(from),
                        .onto = Internals::of(onto),
                        .first = 0,
                        .last = from.vertices().size(),
                        .answer = convex::Answer::equations,
                        .pose = &pose,
                        .levers = &levers,
                        .equations = &equations};
  equations.steps = convex::method_for(kernel)(job).steps;
  return equations;
}

double detail::distance_to(const ConvexPolygon& polygon, Point point) {
  return norm(Internals::of(polygon).cells.offset_of(point));
}

std::vector<Point> projections(const ConvexPolygon& from, const ConvexPolygon& onto,
                               Kernel kernel) {
  detail::Offsets offsets;
  detail::project(from, {}, onto, kernel, offsets);
  Path points = from.vertices();
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] -= {offsets.x[i], offsets.y[i]};
  }
  return points;
}

Distance distance(const ConvexPolygon& a, const ConvexPolygon& b, const DistanceOptions& options) {
  detail::validate_threads(options.threads);
  if (options.metric == Metric::hausdorff || options.metric == Metric::cmmr) {
    return detail::convex::projection_distance(a, b, options);
  }
  if (options.metric == Metric::min_vertex) {
    return detail::convex::vertex_distance(a.vertices(), b.vertices(), options.kernel);
  }
  if (options.kernel != Kernel::tuned) {
    throw OptionError(
        "`kernel` chooses how hausdorff, cmmr and min-vertex are found, and has no meaning for any "
        "other `metric`; leave it out");
  }
  return distance(Shape::from_ring(a.vertices()), Shape::from_ring(b.vertices()),
                  {.metric = options.metric, .filled = true, .threads = options.threads});
}

}  // namespace contourmatch
