#include "refine/costs.hpp"

#include <chrono>
#include <utility>

#include "contour/normals.hpp"
#include "convex/kernel.hpp"
#include "refine/residuals.hpp"
#include "refine/tracker.hpp"

namespace contourmatch::detail {
namespace {

/// One placement, and the residuals of its two directions, brought into the fixed frame.
class Summation {
 public:
  Summation(const Placement& placement, const Loss& loss, double size)
      : pose_(placement.pose()),
        inverse_(pose_.inverse()),
        scale_(placement.scale),
        residuals_(loss, 1, size + norm(placement.shift)) {}

  /// From the frame of the outline that is measured from, to the other's.
  template <bool Forward>
  const Pose& pose() const {
    return Forward ? pose_ : inverse_;
  }

  /// A point that `pose` has placed, and its correspondence there. A zero normal pins the pair.
  template <bool Forward>
  [[gnu::always_inline]] void add(Point placed, Point correspondence, Point normal, double weight) {
    const Point arm = Forward ? placed - pose_.translation() : linear(pose_, correspondence);
    const Point offset = Forward ? placed - correspondence : linear(pose_, correspondence - placed);
    if (normal == Point{}) [[unlikely]] {
      residuals_.add_pinned(arm, offset, weight);
    } else {
      residuals_.add(arm, offset, Forward ? normal : (1 / scale_) * linear(pose_, normal), weight);
    }
  }
  void add_outlier(double weight) { residuals_.add_outlier(weight); }
  Quadratic finish() const { return residuals_.finish(scale_); }

 private:
  Pose pose_;
  Pose inverse_;
  double scale_;
  Residuals residuals_;
};

/// The distances from points of one outline to the other.
template <bool Forward>
class IcpTerm {
 public:
  IcpTerm(std::vector<Sample> samples, double share, const Contour& target, bool filled)
      : samples_(std::move(samples)),
        weight_(share / static_cast<double>(samples_.size())),
        target_(&target),
        filled_(filled),
        track_(target.index(), samples_.size(), trust_radius * target.radius()) {}

  void add_to(Summation& sum) {
    const std::span<const Segment> segments = target_->index().segments();
    double squares = 0;
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      const Point placed = sum.pose<Forward>() * samples_[i].point;
      const Nearest nearest = track_(i, placed);
      squares += nearest.squared_distance;
      if (!filled_ || !target_->encloses(placed, nearest)) {
        const Point normal = is_corner(nearest) ? Point{} : normal_of(segments[nearest.segment]);
        sum.add<Forward>(placed, nearest.point, normal, weight_);
      }
    }
    track_.expect(std::sqrt(squares / static_cast<double>(samples_.size())));
  }

 private:
  std::vector<Sample> samples_;
  double weight_;
  const Contour* target_;
  bool filled_;
  Tracker track_;
};

/// The sums of the fixed hull's vertices, which were made in the moving frame, in the fixed one.
NormalEquations in_fixed_frame(const NormalEquations& sums, const Pose& pose, double scale) {
  const auto mapped = [&](const Gradient& motion) {
    const Point shift = linear(pose, {motion[1], motion[2]});
    return Gradient{-scale * scale * motion[0], -shift.x, -shift.y, -scale * scale * motion[3]};
  };
  NormalEquations result{scale * scale * sums.squares, mapped(sums.motions)};
  std::array<Gradient, 4> rows{};
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j) {
      rows[i][j] = sums.products[std::max(i, j)][std::min(i, j)] / (scale * scale);
    }
    rows[i] = mapped(rows[i]);
  }
  for (std::size_t j = 0; j < 4; ++j) {
    result.products[j] = mapped({rows[0][j], rows[1][j], rows[2][j], rows[3][j]});
  }
  return result;
}

Quadratic hull_cost_at(const Pair& pair, Placement placement) {
  using Clock = std::chrono::steady_clock;
  // The kernel takes no mirroring pose, so the moving hull takes that on.
  const ConvexPolygon& moving = pair.moving.hull(std::exchange(placement.mirrored, false));
  const ConvexPolygon& fixed = pair.fixed.hull();
  const Pose pose = placement.pose();
  KernelUse* use = pair.kernel_use;
  const Clock::time_point start = use != nullptr ? Clock::now() : Clock::time_point();
  const NormalEquations forth =
      sum_projections(moving, pose, fixed, pair.kernel, {placement.shift});
  const NormalEquations raw =
      sum_projections(fixed, pose.inverse(), moving, pair.kernel, {{}, true});
  if (use != nullptr) {
    use->calls += 2;
    use->steps += forth.steps + raw.steps;
    use->seconds += std::chrono::duration<double>(Clock::now() - start).count();
  }
  const NormalEquations back = in_fixed_frame(raw, pose, placement.scale);
  const double weight = 1 / static_cast<double>(moving.vertices().size() + fixed.vertices().size());
  Quadratic sums{weight * (forth.squares + back.squares)};
  for (std::size_t i = 0; i < 4; ++i) {
    sums.gradient[i] = 2 * weight * (forth.motions[i] + back.motions[i]);
    for (std::size_t j = 0; j <= i; ++j) {
      sums.hessian[i][j] = 2 * weight * (forth.products[i][j] + back.products[i][j]);
    }
  }
  return Residuals({}, 1, 1, sums).finish(placement.scale);
}

}  // namespace

Cost hull_cost(const Pair& pair) {
  return [&pair](const Placement& placement) { return hull_cost_at(pair, placement); };
}

Cost icp_cost(const Pair& pair, std::size_t count, const Loss& loss) {
  const bool by_vertex = pair.metric == Metric::cmmr;
  const auto take = by_vertex ? sample_vertices : sample_evenly;
  const auto moving_count = static_cast<double>(pair.moving_seen.vertex_count());
  const auto fixed_count = static_cast<double>(pair.fixed_seen.vertex_count());
  const double share = by_vertex ? moving_count / (moving_count + fixed_count) : 0.5;
  IcpTerm<true> forward(take(pair.moving_seen.index(), count), share, pair.fixed, pair.hulls);
  IcpTerm<false> backward(take(pair.fixed_seen.index(), count), 1 - share, pair.moving, pair.hulls);

  return [forward = std::move(forward), backward = std::move(backward), loss,
          size = pair.size()](const Placement& placement) mutable {
    Summation sum(placement, loss, size);
    forward.add_to(sum);
    backward.add_to(sum);
    return sum.finish();
  };
}

Cost robust_icp_cost(std::span<const Sample> samples, const Contour& model, const Contour& scene,
                     bool inverted, double cutoff) {
  return [samples, &model, &scene, inverted, cutoff,
          track = Tracker(scene.index(), samples.size(), cutoff / 2)](
             const Placement& placement) mutable {
    const double weight = 1 / static_cast<double>(samples.size());
    const NormalTest normals(model, placement.pose(), scene, inverted);
    Summation sum(placement, {.cutoff = cutoff}, cutoff);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const Point placed = sum.pose<true>() * samples[i].point;
      const Nearest nearest = track(i, placed);
      const Point normal = normal_at(scene.index(), nearest);
      if (normals.agrees(samples[i], nearest.segment, normal)) {
        sum.add<true>(placed, nearest.point, normal, weight);
      } else {
        sum.add_outlier(weight);
      }
    }
    return sum.finish();
  };
}

}  // namespace contourmatch::detail
