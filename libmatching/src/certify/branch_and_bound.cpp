#include "certify/branch_and_bound.hpp"

#include <algorithm>
#include <queue>

namespace contourmatch::detail {
namespace {

/// A box from the queue is split this many times over before its parts go back. Neighbours then
/// follow each other, which keeps the bounds' hints warm.
constexpr int dive_depth = 6;
/// About 20 MB. While the queue is full the search runs depth first, which takes no more.
constexpr std::size_t most_queued = std::size_t{1} << 18U;

std::array<PoseBox, 2> halves(const PoseBox& box, double turn_arm) {
  std::array<PoseBox, 2> parts{box, box};
  const std::size_t longer =
      squared_norm(box.half_sides[1]) > squared_norm(box.half_sides[0]) ? 1 : 0;
  const bool splits_turn = box.half_turn * turn_arm > norm(box.half_sides[longer]);
  double side = -1;
  for (PoseBox& part : parts) {
    if (splits_turn) {
      part.half_turn /= 2;
      part.centre.angle += side * part.half_turn;
    } else {
      part.half_sides[longer] = 0.5 * part.half_sides[longer];
      part.centre.shift += side * part.half_sides[longer];
    }
    side = 1;
  }
  return parts;
}

class BoxSearch {
 public:
  BoxSearch(const Problem& problem, const Fit& incumbent, Context& context)
      : problem_(problem), context_(context) {
    accept(incumbent);
  }

  Proof run() {
    for (const PoseBox& root : problem_.roots) {
      queue_.push(root);
    }
    while (!queue_.empty() && !stop_ && queue_.top().bound < enough_) {
      const PoseBox box = queue_.top();
      queue_.pop();
      diving_ = box.bound;
      explore(box, dive_depth);
      diving_ = infinity;
    }
    return {best_, lower_bound(), stop_.value_or(Stop::finished)};
  }

 private:
  struct HigherBound {
    bool operator()(const PoseBox& a, const PoseBox& b) const { return a.bound > b.bound; }
  };

  void accept(const Fit& fit) {
    best_ = fit;
    integral_error_ = integral_error(problem_.pair, fit.score);
    if (const std::optional<double> goal = problem_.goal(fit.score)) {
      // No bound can be asked to come nearer to the score than its allowance lets it.
      const double raised = std::sqrt(std::pow(*goal + problem_.allowance, 2) + integral_error_);
      enough_ = *goal <= 0 ? 0 : std::min(raised, fit.score - problem_.allowance / 2);
    } else {
      stop_ = Stop::decided;
    }
  }

  void explore(const PoseBox& box, int depth) {
    if (box.bound >= enough_ || stop_) {
      set_aside_ = std::min(set_aside_, box.bound);
    } else if (depth <= 0 && queue_.size() < most_queued) {
      queue_.push(box);
    } else {
      for (PoseBox& part : halves(box, problem_.bound.turn_arm())) {
        tighten(part);
        explore(part, depth - 1);
      }
    }
  }

  void tighten(PoseBox& box) {
    if (!stop_) {
      if (const auto interruption = context_.poll([&] { return progress(); })) {
        stop_ = interruption == Interruption::cancelled ? Stop::cancelled : Stop::time_limit;
      }
    }
    if (stop_) {
      return;
    }
    const Estimate estimate = problem_.bound.estimate(box, enough_, best_.score);
    box.bound = std::max(box.bound, estimate.lower);

    if (estimate.at_centre && *estimate.at_centre < best_.score) {
      accept(problem_.improve({box.centre, *estimate.at_centre}));
    }
  }

  double lower_bound() const {
    const double queued = queue_.empty() ? best_.score : queue_.top().bound;
    const double least = std::min({set_aside_, queued, diving_, best_.score});
    return std::max(std::sqrt(std::max(least * least - integral_error_, 0.0)) - problem_.allowance,
                    0.0);
  }

  Progress progress() const {
    const double lower = lower_bound();
    return {std::min(lower / enough_, 1.0), value_of(problem_.pair, best_.score),
            value_of(problem_.pair, lower)};
  }

  const Problem& problem_;
  Context& context_;
  Fit best_;
  double integral_error_ = 0;
  double enough_ = 0;            ///< A box whose bound reaches this needs no more work.
  double set_aside_ = infinity;  ///< The least bound of the boxes that have left the search.
  double diving_ = infinity;     ///< The bound of the box that is being split.
  std::priority_queue<PoseBox, std::vector<PoseBox>, HigherBound> queue_;
  std::optional<Stop> stop_;
};

}  // namespace

Proof branch_and_bound(const Problem& problem, const Fit& incumbent, Context& context) {
  return BoxSearch(problem, incumbent, context).run();
}

}  // namespace contourmatch::detail
