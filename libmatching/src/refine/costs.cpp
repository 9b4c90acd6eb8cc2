#include "refine/costs.hpp"

#include <chrono>
#include <numeric>
#include <utility>

#include "contour/normals.hpp"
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

/// Adds the vertices of `from` that lie outside the other hull.
template <bool Forward>
void add_hull_term(const ConvexPolygon& from, const Offsets& offsets, double weight,
                   Summation& sum) {
  const Path& vertices = from.vertices();
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const Point offset{offsets.x[i], offsets.y[i]};
    if (const double squared = squared_norm(offset); squared > 0) {
      const Point placed = sum.pose<Forward>() * vertices[i];
      sum.add<Forward>(placed, placed - offset, (1 / std::sqrt(squared)) * offset, weight);
    }
  }
}

double sum_of_squares(const Offsets& offsets) {
  return std::transform_reduce(offsets.x.begin(), offsets.x.end(), offsets.x.begin(), 0.0) +
         std::transform_reduce(offsets.y.begin(), offsets.y.end(), offsets.y.begin(), 0.0);
}

}  // namespace

Placement HullCost::project_both(Placement placement) {
  using Clock = std::chrono::steady_clock;
  if (const ConvexPolygon* moving = &pair_.moving.hull(std::exchange(placement.mirrored, false));
      moving != moving_) {
    moving_ = moving;
    forward_ = backward_ = {};
  }
  const Pose pose = placement.pose();
  KernelUse* use = pair_.kernel_use;
  const Clock::time_point start = use != nullptr ? Clock::now() : Clock::time_point();
  project(*moving_, pose, pair_.fixed.hull(), pair_.kernel, forward_);
  project(pair_.fixed.hull(), pose.inverse(), *moving_, pair_.kernel, backward_);
  if (use != nullptr) {
    use->calls += 2;
    use->steps += forward_.steps + backward_.steps;
    use->seconds += std::chrono::duration<double>(Clock::now() - start).count();
  }
  return placement;
}

double HullCost::weight() const {
  return 1 / static_cast<double>(moving_->vertices().size() + pair_.fixed.hull().vertices().size());
}

Quadratic HullCost::operator()(const Placement& placement) {
  Summation sum(project_both(placement), {}, pair_.size());
  add_hull_term<true>(*moving_, forward_, weight(), sum);
  add_hull_term<false>(pair_.fixed.hull(), backward_, weight(), sum);
  return sum.finish();
}

double HullCost::value(const Placement& placement) {
  const double scale = project_both(placement).scale;
  return weight() * (sum_of_squares(forward_) / scale + sum_of_squares(backward_) * scale);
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
