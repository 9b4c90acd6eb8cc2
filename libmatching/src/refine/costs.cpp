#include "refine/costs.hpp"

#include <chrono>
#include <utility>

#include "convex/kernel.hpp"
#include "refine/tracker.hpp"

namespace contourmatch::detail {
namespace {

/// In radii: under a pixel, for a part of the usual size in a picture.
constexpr double trusted_walk = 0.005;

/// The point of an outline that a point is paired with. See Residuals::add for the normal.
struct Partner {
  Point point;
  Point normal;
};

/// One placement, and the residuals of its two directions, brought into the fixed frame.
class Summation {
 public:
  Summation(const Placement& placement, const Loss& loss)
      : pose_(placement.pose()),
        inverse_(pose_.inverse()),
        scale_(placement.scale),
        residuals_(loss) {}

  const Pose& pose() const { return pose_; }
  const Pose& inverse() const { return inverse_; }
  Quadratic finish() const { return residuals_.finish(scale_); }

  /// For a point of the moving outline, once it has been moved.
  void add_forward(Point moved, const Partner& partner, double weight) {
    residuals_.add(moved - pose_.translation(), moved - partner.point, partner.normal, weight);
  }
  /// For a point of the fixed outline, once it has been brought into the moving frame.
  void add_backward(Point brought, const Partner& partner, double weight) {
    residuals_.add(linear(pose_, partner.point), linear(pose_, partner.point - brought),
                   (1 / scale_) * linear(pose_, partner.normal), weight);
  }
  void add_outlier(double weight) { residuals_.add_outlier(weight); }

 private:
  Pose pose_;
  Pose inverse_;
  double scale_;
  Residuals residuals_;
};

Partner partner_on(const Sketch& sketch, Point point) {
  const Sample& sample = sketch.near(point);
  const Point tangent = perpendicular(sample.normal);
  const double along = dot(point - sample.point, tangent);
  const double reached = std::min(std::max(along, -sketch.reach()), sketch.reach());
  return {sample.point + reached * tangent, sample.normal};
}

Partner partner_at(const Outline& outline, const Nearest& nearest) {
  const Segment& segment = outline.index().segments()[nearest.segment];
  return {nearest.point, is_corner(nearest) ? Point{} : normal_of(segment)};
}

/// Calls add(point, partner) for each sample, under `pose`, that is not inside a filled target.
template <typename Add>
void pair_up(std::span<const Sample> samples, const Pose& pose, const Outline& target, bool filled,
             Add add) {
  Tracker track(target.index(), trusted_walk * target.radius());
  for (const Sample& sample : samples) {
    const Point point = pose * sample.point;
    const Nearest nearest = track(point);
    if (!filled || !target.encloses(point, nearest)) {
      add(point, partner_at(target, nearest));
    }
  }
}

/// Calls add(vertex, partner) for each vertex of `from`, under `pose`, that lies outside `onto`.
template <typename Add>
void pair_up(const ConvexPolygon& from, const Pose& pose, const ConvexPolygon& onto,
             const Pair& pair, Offsets& offsets, Add add) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point start = pair.kernel_use != nullptr ? Clock::now() : Clock::time_point();
  project(from, pose, onto, pair.kernel, offsets);
  if (pair.kernel_use != nullptr) {
    pair.kernel_use->calls += 1;
    pair.kernel_use->seconds += std::chrono::duration<double>(Clock::now() - start).count();
  }
  const Path& vertices = from.vertices();
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const Point offset{offsets.x[i], offsets.y[i]};
    if (const double distance = norm(offset); distance > 0) {
      const Point vertex = pose * vertices[i];
      add(vertex, Partner{vertex - offset, (1 / distance) * offset});
    }
  }
}

}  // namespace

Cost sketch_cost(const Pair& pair, std::size_t stride, const Loss& loss) {
  return [&moving = pair.moving.sketch(), &fixed = pair.fixed.sketch(), stride,
          loss](const Placement& placement) {
    Summation sum(placement, loss);
    const auto for_samples = [stride](std::span<const Sample> samples, auto add) {
      const std::size_t step = samples.size() == Sketch::sample_count ? stride : 1;
      const double weight = 0.5 * static_cast<double>(step) / static_cast<double>(samples.size());
      for (std::size_t i = 0; i < samples.size(); i += step) {
        add(samples[i].point, weight);
      }
    };
    for_samples(moving.samples(), [&](Point point, double weight) {
      const Point moved = sum.pose() * point;
      sum.add_forward(moved, partner_on(fixed, moved), weight);
    });
    for_samples(fixed.samples(), [&](Point point, double weight) {
      const Point brought = sum.inverse() * point;
      sum.add_backward(brought, partner_on(moving, brought), weight);
    });
    return sum.finish();
  };
}

Cost hull_cost(const Pair& pair) {
  // The kernel takes no mirroring pose, so a mirrored placement moves a mirrored hull.
  constexpr Pose flip{.xx = -1};
  return [pair, flip, mirrored_hull = std::optional<ConvexPolygon>(),
          offsets = std::array<Offsets, 4>()](Placement placement) mutable {
    const bool mirrored = std::exchange(placement.mirrored, false);
    if (mirrored && !mirrored_hull) {
      mirrored_hull.emplace(flip * Shape::from_ring(pair.moving.hull().vertices()));
    }
    const ConvexPolygon& moving = mirrored ? *mirrored_hull : pair.moving.hull();
    const ConvexPolygon& fixed = pair.fixed.hull();
    const double weight =
        1 / static_cast<double>(moving.vertices().size() + fixed.vertices().size());

    Summation sum(placement, {});
    pair_up(moving, sum.pose(), fixed, pair, offsets[mirrored ? 2 : 0],
            [&](Point moved, const Partner& partner) { sum.add_forward(moved, partner, weight); });
    pair_up(
        fixed, sum.inverse(), moving, pair, offsets[mirrored ? 3 : 1],
        [&](Point brought, const Partner& partner) { sum.add_backward(brought, partner, weight); });
    return sum.finish();
  };
}

Cost outline_cost(const Pair& pair, std::size_t count, const Loss& loss) {
  const bool by_vertex = pair.metric == Metric::cmmr;
  const auto take = by_vertex ? sample_vertices : sample_evenly;
  const OutlineIndex& moving_seen = pair.moving_seen.index();
  const OutlineIndex& fixed_seen = pair.fixed_seen.index();
  const auto moving_count = static_cast<double>(pair.moving_seen.vertex_count());
  const auto fixed_count = static_cast<double>(pair.fixed_seen.vertex_count());
  const double moving_share = by_vertex ? moving_count / (moving_count + fixed_count) : 0.5;

  return [pair, loss, moving_share, forward = take(moving_seen, count),
          backward = take(fixed_seen, count)](const Placement& placement) {
    const double forward_weight = moving_share / static_cast<double>(forward.size());
    const double backward_weight = (1 - moving_share) / static_cast<double>(backward.size());
    Summation sum(placement, loss);
    pair_up(forward, sum.pose(), pair.fixed, pair.hulls, [&](Point moved, const Partner& partner) {
      sum.add_forward(moved, partner, forward_weight);
    });
    pair_up(backward, sum.inverse(), pair.moving, pair.hulls,
            [&](Point brought, const Partner& partner) {
              sum.add_backward(brought, partner, backward_weight);
            });
    return sum.finish();
  };
}

Cost scene_cost(std::span<const Sample> samples, const Outline& model, const Outline& scene,
                bool inverted, double cutoff) {
  return [samples, &model, &scene, inverted, cutoff](const Placement& placement) {
    const double weight = 1 / static_cast<double>(samples.size());
    const double facing = (inverted ? -1 : 1) / placement.scale;
    Summation sum(placement, Loss::robust(cutoff));
    Tracker track(scene.index(), cutoff / 2);
    for (const Sample& sample : samples) {
      const Point moved = sum.pose() * sample.point;
      const Nearest nearest = track(moved);
      const Point normal = normal_of(scene.index().segments()[nearest.segment]);
      const bool sided = model.is_sided(sample.segment) && scene.is_sided(nearest.segment);
      if (face_alike(facing * linear(sum.pose(), sample.normal), normal, sided)) {
        sum.add_forward(moved, {nearest.point, normal}, weight);
      } else {
        sum.add_outlier(weight);
      }
    }
    return sum.finish();
  };
}

}  // namespace contourmatch::detail
