// Chooses a kernel for a pair of convex polygons, and turns its outcomes into distances.
#include "convex/kernel.hpp"

#include <algorithm>

#include "convex/closest_pair.hpp"
#include "convex/measure.hpp"
#include "support/parallel.hpp"

namespace contourmatch {
namespace detail::convex {
namespace {

/// The vertices in one parallel task: about 100 µs of work, against a few to wake a thread.
/// Polygons no larger never meet the thread pool.
constexpr std::size_t task_size = 16384;

/// On few edges, trying them all costs less than a walk's mispredicted branches. The limits are
/// where the times cross with AVX2, on the random polygons of `contourmatch bench`.
Method tuned_method(std::size_t edge_count) {
  constexpr std::size_t most_for_all_edges = 8;
  constexpr std::size_t most_for_all_fences = 32;
  if (edge_count <= most_for_all_edges) {
    return try_all_edges_in_vectors;
  }
  return edge_count <= most_for_all_fences ? try_all_fences : walk_cells;
}

Method method_for(Kernel kernel, const Tables& onto) {
  if (kernel == Kernel::tuned) {
    return tuned_method(onto.vertices.size());
  }
  return kernel == Kernel::pieces ? walk_pieces : try_all_edges;
}

Job whole_job(const Tables& from, const Tables& onto, Metric metric) {
  return {from, onto, 0, from.vertices.size(),
          metric == Metric::cmmr ? Answer::sum : Answer::farthest};
}

/// The parallel algorithm (1990, section 3.2): stretches of vertices find their first cell by a
/// search, walk on their own, and are reduced. The stretches depend on the input alone, and are
/// reduced in order, so the result has the same bits on any number of threads.
std::array<Outcome, 2> perform_in_stretches(const std::array<Job, 2>& jobs, int threads) {
  std::vector<Job> stretches;
  for (Job job : jobs) {
    for (const std::size_t end = job.last; job.first < end; job.first = job.last) {
      job.last = std::min(job.first + task_size, end);
      stretches.push_back(job);
    }
  }
  std::vector<Outcome> outcomes(stretches.size());
  parallel_for(stretches.size(), threads, [&](std::size_t i) {
    outcomes[i] = method_for(Kernel::tuned, stretches[i].onto)(stretches[i]);
  });
  const std::size_t first_of_second_job = (jobs[0].last + task_size - 1) / task_size;
  std::array<Outcome, 2> totals;
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    Outcome& total = totals[i < first_of_second_job ? 0 : 1];
    if (stretches[i].answer == Answer::sum) {
      total.squared += outcomes[i].squared;
    } else if (outcomes[i].squared > total.squared) {
      total = outcomes[i];
    }
  }
  return totals;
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

Distance projection_distance(const Tables& a, const Tables& b, const DistanceOptions& options) {
  const std::array jobs{whole_job(a, b, options.metric), whole_job(b, a, options.metric)};
  if (options.kernel == Kernel::tuned && std::max(jobs[0].last, jobs[1].last) > task_size) {
    return distance_from(jobs, perform_in_stretches(jobs, options.threads));
  }
  return distance_from(
      jobs, {method_for(options.kernel, b)(jobs[0]), method_for(options.kernel, a)(jobs[1])});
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

Distance distance_by(Method method, const ConvexPolygon& a, const ConvexPolygon& b, Metric metric) {
  const std::array jobs{whole_job(Internals::of(a), Internals::of(b), metric),
                        whole_job(Internals::of(b), Internals::of(a), metric)};
  return distance_from(jobs, {method(jobs[0]), method(jobs[1])});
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
  const convex::Job job{
      Internals::of(from), Internals::of(onto), 0, count, convex::Answer::offsets, &pose,
      offsets.x.data(),    offsets.y.data()};
  convex::method_for(kernel, job.onto)(job);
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
    return detail::convex::projection_distance(Internals::of(a), Internals::of(b), options);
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
