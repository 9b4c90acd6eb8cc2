#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <thread>

#include "bench/tables.hpp"
#include "bench/timing.hpp"
#include "convex/methods.hpp"

namespace contourmatch::tools::bench {
namespace {

namespace convex = detail::convex;

constexpr std::array<std::size_t, 11> sizes{5, 10, 15, 20, 25, 30, 35, 100, 1000, 10'000, 100'000};

/// The paper's seconds for its quadratic and its linear algorithm, at the first seven sizes.
using PaperTimes = std::array<std::array<double, 2>, 7>;
constexpr PaperTimes table_one{{{0.203, 0.099},
                                {0.763, 0.226},
                                {1.688, 0.345},
                                {2.989, 0.490},
                                {4.632, 0.615},
                                {6.675, 0.714},
                                {9.081, 0.855}}};
constexpr PaperTimes table_two{{{0.252, 0.254},
                                {0.786, 0.468},
                                {1.436, 0.615},
                                {2.591, 0.853},
                                {3.587, 0.951},
                                {5.174, 1.121},
                                {6.532, 1.593}}};

/// At ten times this size, one call of a quadratic kernel would take many seconds.
constexpr std::size_t largest_quadratic = 10'000;

/// Every polygon of one set against every one of another. One repeated pair would train the branch
/// predictor; 4,096 small pairs, or a few large ones, are more than it can learn.
class Pairs {
 public:
  Pairs(std::size_t n, const Pose& second_square, Random& random)
      : count_(std::bit_floor(std::clamp<std::size_t>(20'000 / n, 2, 64))),
        bits_(std::countr_zero(count_)) {
    for (std::size_t i = 0; i < count_; ++i) {
      firsts_.push_back(random_polygon(n, random));
      seconds_.push_back(random_polygon(n, random, second_square));
    }
  }

  std::size_t set_size() const { return count_; }
  const ConvexPolygon& first(std::size_t pair) const { return firsts_[pair & (count_ - 1)]; }
  const ConvexPolygon& second(std::size_t pair) const {
    return seconds_[(pair + (pair >> bits_)) & (count_ - 1)];
  }

 private:
  std::size_t count_;
  int bits_;
  std::vector<ConvexPolygon> firsts_;
  std::vector<ConvexPolygon> seconds_;
};

Distance tuned_distance(const ConvexPolygon& a, const ConvexPolygon& b, int threads = 1) {
  return distance(a, b, {.metric = Metric::cmmr, .threads = threads});
}

void check_agreement(convex::Method method, const Pairs& pairs) {
  constexpr double tolerance = 1e-9;
  for (std::size_t pair = 0; pair < pairs.set_size() / 2; ++pair) {
    const ConvexPolygon& a = pairs.first(pair);
    const ConvexPolygon& b = pairs.second(pair);
    const double tuned = tuned_distance(a, b).value;
    const double rival = convex::distance_by(method, a, b, Metric::cmmr).value;
    if (!(std::abs(tuned - rival) <= tolerance * tuned)) {
      throw Error(fmt::format("two kernels give {} and {} for the same polygons of {} vertices",
                              tuned, rival, a.vertices().size()));
    }
  }
}

/// The times of the four rivals, then that of the tuned kernel, all called in the same way.
std::vector<Cell> time_kernels(std::size_t n, const Pairs& pairs) {
  std::vector<Work> rivals;
  for (const convex::Method method :
       {convex::try_all_edges, convex::try_all_edges_in_vectors, convex::search_cells,
        convex::walk_pieces, convex::perform_tuned}) {
    const bool quadratic = rivals.size() < 2;
    if (quadratic && n > largest_quadratic) {
      rivals.emplace_back();
      continue;
    }
    check_agreement(method, pairs);
    rivals.emplace_back([method, &pairs](std::size_t pair) {
      convex::distance_by(method, pairs.first(pair), pairs.second(pair), Metric::cmmr);
    });
  }
  return race(rivals);
}

Table kernel_table(std::string name, std::string title, const Pose& second_square,
                   const PaperTimes& paper, Random& random) {
  Table table{std::move(name),
              std::move(title),
              {{"quadratic_us", "quadratic", Unit::microseconds},
               {"vector_quadratic_us", "vectorised", Unit::microseconds},
               {"search_us", "n log m", Unit::microseconds},
               {"pieces_us", "as published", Unit::microseconds},
               {"linear_us", "tuned", Unit::microseconds},
               {"speedup", "speed-up", Unit::ratio},
               {"paper_speedup", "in 1991", Unit::ratio}}};
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    std::vector<Cell> cells = time_kernels(sizes[i], Pairs(sizes[i], second_square, random));
    cells.push_back(speedup(cells.front(), cells.back()));
    cells.push_back(i < paper.size() ? speedup(paper[i][0], paper[i][1]) : Cell());
    table.rows.push_back({sizes[i], cells});
  }
  return table;
}

}  // namespace

Table disjoint_table(Random& random) {
  return kernel_table("disjoint", "CMMR between disjoint convex n-gons (Table I of 1991)",
                      {.ty = -1}, table_one, random);
}

Table overlapping_table(Random& random) {
  return kernel_table("overlapping", "CMMR between overlapping convex n-gons (Table II of 1991)",
                      {}, table_two, random);
}

Table parallel_table(Random& random, int threads) {
  constexpr std::size_t n = 1'000'000;
  const ConvexPolygon a = random_ellipse(n, {1, 0.8}, random);
  const ConvexPolygon b = random_ellipse(n, {0.8, 1}, random);
  if (tuned_distance(a, b, 1).value != tuned_distance(a, b, threads).value) {
    throw Error("the distance between two polygons changes with the number of threads");
  }
  const std::vector<Cell> times = race({[&](std::size_t) { tuned_distance(a, b, 1); },
                                        [&](std::size_t) { tuned_distance(a, b, threads); }},
                                       Clock::wall);
  const int cores = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
  const int used = threads > 0 ? std::min(threads, cores) : cores;
  return {"parallel",
          "CMMR between crossing convex n-gons, by the parallel algorithm",
          {{"quadratic_us", "quadratic", Unit::microseconds},
           {"linear_us", "one thread", Unit::microseconds},
           {"parallel_us", "parallel", Unit::microseconds},
           {"threads", "threads", Unit::count},
           {"speedup", "speed-up", Unit::ratio}},
          {{n, {Cell(), times[0], times[1], used, speedup(times[0], times[1])}}}};
}

}  // namespace contourmatch::tools::bench
