// Points in vector registers, and where the vector kernels get and leave them. Highway compiles
// this once for each instruction set, hence the guard that toggles.
#if defined(CONTOURMATCH_CONVEX_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef CONTOURMATCH_CONVEX_LANES
#undef CONTOURMATCH_CONVEX_LANES
#else
#define CONTOURMATCH_CONVEX_LANES
#endif

#include <hwy/highway.h>

#include <array>
#include <cstddef>
#include <cstdint>

#include "convex/job.hpp"

HWY_BEFORE_NAMESPACE();
namespace contourmatch::detail::convex::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::CappedTag<double, widest_vector>;
using Integers = hn::RebindToSigned<Doubles>;
using Vector = hn::Vec<Doubles>;
using Mask = hn::Mask<Doubles>;
inline constexpr Doubles doubles;
inline constexpr Integers integers;
inline constexpr std::size_t lane_count = hn::MaxLanes(doubles);

HWY_INLINE Vector all(double value) {
  return hn::Set(doubles, value);
}

HWY_INLINE Vector clamp(Vector value, Vector low, Vector high) {
  return hn::Min(hn::Max(value, low), high);
}

/// The lanes that lie among the first `count`, for a vector whose own first lane is number `lane`.
HWY_INLINE Mask among_first(std::size_t count, std::size_t lane) {
  const auto limit = hn::Set(integers, static_cast<std::int64_t>(count - lane));
  return hn::RebindMask(doubles, hn::Lt(hn::Iota(integers, 0), limit));
}

/// One point a lane.
struct Points {
  Vector x;
  Vector y;
};

HWY_INLINE Points all(Point point) {
  return {all(point.x), all(point.y)};
}

HWY_INLINE Point first_of(Points points) {
  return {hn::GetLane(points.x), hn::GetLane(points.y)};
}

HWY_INLINE Points minus(Points a, Points b) {
  return {hn::Sub(a.x, b.x), hn::Sub(a.y, b.y)};
}

HWY_INLINE Vector dot(Points a, Points b) {
  return hn::MulAdd(a.x, b.x, hn::Mul(a.y, b.y));
}

HWY_INLINE Vector cross(Points a, Points b) {
  return hn::MulSub(a.x, b.y, hn::Mul(a.y, b.x));
}

HWY_INLINE Points choose(Mask mask, Points yes, Points no) {
  return {hn::IfThenElse(mask, yes.x, no.x), hn::IfThenElse(mask, yes.y, no.y)};
}

/// What is left of `reach` after going the given share of `step`, but no further than its ends.
HWY_INLINE Points remainder(Points reach, Points step, Vector share) {
  const Vector within = clamp(share, all(0), all(1));
  return {hn::NegMulAdd(within, step.x, reach.x), hn::NegMulAdd(within, step.y, reach.y)};
}

/// Hands a kernel the vertices of a job, and collects its results in the form that is asked for.
template <Answer answer>
class Collector {
 public:
  HWY_INLINE explicit Collector(const Job& job)
      : job_(job),
        pose_(is_moved(answer) ? *job.pose : Pose{}),
        levers_(answer == Answer::equations ? *job.levers : Levers{}) {
    if constexpr (answer == Answer::equations) {
      for (Vector& sum : sums_) {
        sum = hn::Zero(doubles);
      }
    }
  }

  HWY_INLINE Points load(std::size_t vertex) const {
    const Points points{hn::LoadU(doubles, &job_.from.x[vertex]),
                        hn::LoadU(doubles, &job_.from.y[vertex])};
    if constexpr (is_moved(answer)) {
      return {hn::Add(dot(points, all({pose_.xx, pose_.xy})), all(pose_.tx)),
              hn::Add(dot(points, all({pose_.yx, pose_.yy})), all(pose_.ty))};
    }
    return points;
  }

  /// Takes the results for the vertices from `vertex` on. Lanes that do not count are taken as 0.
  HWY_INLINE void take(std::size_t vertex, Mask counts, Points offset, Vector squared) {
    squared = hn::IfThenElseZero(counts, squared);
    if constexpr (answer == Answer::offsets) {
      hn::StoreU(hn::IfThenElseZero(counts, offset.x), doubles, job_.offset_x + vertex);
      hn::StoreU(hn::IfThenElseZero(counts, offset.y), doubles, job_.offset_y + vertex);
    } else if constexpr (answer == Answer::equations) {
      // Between like hulls, half of the vertices lie inside, in long runs.
      if (!hn::AllFalse(doubles, counts)) {
        add_motions(load(vertex),
                    {hn::IfThenElseZero(counts, offset.x), hn::IfThenElseZero(counts, offset.y)},
                    squared);
      }
    } else if constexpr (answer == Answer::sum) {
      squared_ = hn::Add(squared_, squared);
    } else {
      const Vector numbers = hn::Add(all(static_cast<double>(vertex)), hn::Iota(doubles, 0));
      farthest_ = hn::IfThenElse(hn::Gt(squared, squared_), numbers, farthest_);
      squared_ = hn::Max(squared_, squared);
    }
  }

  HWY_INLINE Outcome outcome() const {
    if constexpr (answer == Answer::farthest) {
      const Vector largest = hn::MaxOfLanes(doubles, squared_);
      const Vector attaining = hn::IfThenElseZero(hn::Eq(squared_, largest), farthest_);
      const double vertex = hn::GetLane(hn::MaxOfLanes(doubles, attaining));
      return {hn::GetLane(largest), static_cast<std::size_t>(vertex)};
    }
    if constexpr (answer == Answer::equations) {
      job_.equations->squares = total(squared_);
      for (std::size_t i = 0, next = 0; i < 4; ++i) {
        job_.equations->motions[i] = total(sums_[next++]);
        for (std::size_t k = 0; k <= i; ++k) {
          job_.equations->products[i][k] = total(sums_[next++]);
        }
      }
    }
    return {total(squared_)};
  }

 private:
  static HWY_INLINE double total(Vector lanes) {
    return hn::GetLane(hn::SumOfLanes(doubles, lanes));
  }

  /// The twin of `add_to_equations`.
  HWY_INLINE void add_motions(Points points, Points offset, Vector squared) {
    const Points lever = minus(points, all(levers_.pivot));
    const Vector outward =
        hn::NegMulAdd(all(levers_.to_projections ? 1 : 0), squared, dot(lever, offset));
    const std::array motion{cross(lever, offset), offset.x, offset.y, outward};
    const Vector per_square = hn::Div(all(1), hn::Max(squared, all(least_squared_length)));
    squared_ = hn::Add(squared_, squared);
#pragma GCC unroll 4
    for (std::size_t i = 0; i < 4; ++i) {
      const std::size_t row = i * (i + 3) / 2;
      const Vector scaled = hn::Mul(per_square, motion[i]);
      sums_[row] = hn::Add(sums_[row], motion[i]);
#pragma GCC unroll 4
      for (std::size_t k = 0; k <= i; ++k) {
        sums_[row + 1 + k] = hn::MulAdd(scaled, motion[k], sums_[row + 1 + k]);
      }
    }
  }

  const Job job_;  ///< Copies, which the compiler knows that no store changes.
  const Pose pose_;
  const Levers levers_;
  /// For each unknown: its motion, and then its row of products. The constructor of a std::array
  /// is compiled for another target than NEON's vectors, and cannot inline theirs.
  Vector sums_[answer == Answer::equations ? 14 : 1];  // NOLINT(*-avoid-c-arrays)
  Vector squared_ = hn::Zero(doubles);
  Vector farthest_ = hn::Zero(doubles);
};

}  // namespace contourmatch::detail::convex::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
