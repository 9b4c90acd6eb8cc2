#include "scene/rectified_locator.hpp"

#include "support/parallel.hpp"

namespace contourmatch::detail {
namespace {

/// Two homographies that differ by less distortion than this differ by a similarity.
constexpr double least_distortion = 0.05;

Rectification rectified_about(const Homography& homography, const Slants& slants, bool is_rough) {
  const Placement placement = nearest_placement(homography);
  return slants.rectify(homography * Homography::from(placement.pose().inverse()), placement,
                        is_rough);
}

/// A stretch moves the rim by up to ten tolerances, and perspective by five, in either of two ways.
double log_tilts_of(Motion motion) {
  return 2 * std::log(motion == Motion::perspective ? 10 * 5 : 10);
}

/// How much longer the edges are in the scene than in the view. A warp keeps areas, but not
/// lengths.
double edge_stretch(const Support& edges, const Homography& warp, Point origin) {
  double in_scene = 0;
  double in_view = 0;
  for (const Support::Vote& vote : edges.votes) {
    in_scene += norm(linear(warp.tangent_at(vote.point - origin), perpendicular(vote.normal)));
    in_view += norm(vote.normal);
  }
  return in_view > 0 ? in_scene / in_view : 1;
}

Evidence weigh_rectified(const Rectification& view, Motion motion, const Candidate& candidate,
                         const Weighing& weighing) {
  Evidence evidence = view.locator->weigh(candidate, weighing);
  const Point origin = view.locator->scene_origin();
  evidence.amount *= view.amount_factor * edge_stretch(evidence.edges, view.warp, origin);
  for (Support* support : {&evidence.edges, &evidence.pixels}) {
    for (Support::Vote& vote : support->votes) {
      vote.point = bounded_image(view.warp, vote.point - origin) + origin;
    }
  }
  evidence.terms[Term::log_places] += view.more_log_places;
  evidence.terms[Term::log_tilts] = log_tilts_of(motion);
  return evidence;
}

class RectifiedLocator final : public Locator {
 public:
  RectifiedLocator(const TiltCandidate& own, std::vector<Homography> stretched_ties,
                   const Slants& slants)
      : own_{nearest_placement(own.homography), own.inverted, own.support},
        view_(rectified_about(own.homography, slants, false)),
        stretched_ties_(std::move(stretched_ties)),
        motion_(slants.freedom.motion),
        polish_(slants.polish) {}

  Point model_origin() const override { return view_.locator->model_origin(); }
  Point scene_origin() const override { return view_.locator->scene_origin(); }
  double radius() const override { return view_.locator->radius(); }

  /// Its own candidate and that one's twins. The view holds only near this place.
  std::vector<Candidate> propose(const Least& least, std::span<const Placement> /*guesses*/,
                                 const Context& context) const override {
    const Placement& own = own_.placement;
    std::vector<Candidate> near = view_.locator->propose(least, {&own, 1}, context);
    std::erase_if(near, [&](const Candidate& one) {
      return norm(one.placement.shift - own.shift) > own.scale * radius() / 2;
    });
    return near;
  }

  Evidence weigh(const Candidate& candidate, const Weighing& weighing) const override {
    Evidence evidence = weigh_rectified(view_, motion_, candidate, weighing);
    evidence.distortion = distortion_of(in_scene(candidate.placement), radius());
    return evidence;
  }

  Located refine(const Candidate& candidate, std::span<const Candidate> others) const override {
    return view_.locator->refine(candidate, others);
  }

  void resolve_ties(Located& located, std::optional<double> guessed_angle) const override {
    view_.locator->resolve_ties(located, guessed_angle);
    if (!located.tilt) {
      for (Correspondence& one : located.correspondences) {
        one.point = view_.warp * one.point;
      }
    }
    located.tilt = std::make_shared<const PolishedTilt>(
        polish_({in_scene(located.candidate.placement), located.candidate.inverted}));
    located.tilt_ties = stretched_ties_;
    for (const Placement& tie : located.ties) {
      located.tilt_ties.push_back(in_scene(tie));
      const Pose symmetry = located.candidate.placement.pose().inverse() * tie.pose();
      for (const Homography& stretched : stretched_ties_) {
        located.tilt_ties.push_back(stretched * Homography::from(symmetry));
      }
    }
  }

  std::vector<Correspondence> correspondences(const Located& /*located*/) const override {
    return {};
  }

  Locators rectified(Motion /*motion*/, const Least& /*least*/,
                     std::span<const Placement> /*guesses*/,
                     const Context& /*context*/) const override {
    return {};
  }

 private:
  Homography in_scene(const Placement& placement) const {
    return view_.warp * Homography::from(placement.pose());
  }

  Candidate own_;
  Rectification view_;
  std::vector<Homography> stretched_ties_;
  Motion motion_;
  std::function<PolishedTilt(const TiltCandidate&)> polish_;
};

/// The candidates that share a place with a better one go with that one.
std::vector<std::vector<TiltCandidate>> by_place(std::span<const TiltCandidate> candidates,
                                                 double radius) {
  std::vector<std::vector<TiltCandidate>> places;
  for (const TiltCandidate& candidate : candidates) {
    const auto place = std::ranges::find_if(places, [&](const std::vector<TiltCandidate>& some) {
      return share_a_place(some[0].homography, candidate.homography, radius);
    });
    (place == places.end() ? places.emplace_back() : *place).push_back(candidate);
  }
  return places;
}

/// The candidates of one place that are neither far behind the first, nor a rigid twin of an
/// earlier one, which the rectified view will propose anyway.
std::vector<TiltCandidate> contenders_of(std::span<const TiltCandidate> place, double radius) {
  constexpr double support_margin = 0.12;  // Twice the standard error of 64 probes.
  constexpr std::size_t most_contenders = 6;
  std::vector<TiltCandidate> kept;
  for (const TiltCandidate& one : place) {
    const auto is_twin = [&](const TiltCandidate& other) {
      const Homography between = other.homography.inverse() * one.homography;
      return distortion_of(between, radius) < least_distortion &&
             std::abs(area_scale(between) - 1) < least_distortion;
    };
    if (one.support >= place[0].support - support_margin && kept.size() < most_contenders &&
        std::ranges::none_of(kept, is_twin)) {
      kept.push_back(one);
    }
  }
  return kept;
}

/// Of the contenders that fit as well as the best, the least distorted is taken, and the rest tie.
std::unique_ptr<const Locator> locator_among(std::vector<TiltCandidate> contenders,
                                             const Slants& slants) {
  const double radius = slants.freedom.radius;
  for (TiltCandidate& one : contenders) {
    const PolishedTilt polished = slants.polish(one);
    one = {polished.homography, one.inverted, polished.agreement()};
  }
  std::ranges::stable_sort(contenders, std::greater(), &TiltCandidate::support);
  contenders = contenders_of(contenders, radius);
  // Noise costs the seen edges some agreement, and up to a tenth of that by chance.
  const double least = contenders[0].support - 0.01 - (1 - contenders[0].support) / 10;
  std::erase_if(contenders, [&](const TiltCandidate& one) { return one.support < least; });
  std::ranges::stable_sort(contenders, {}, [&](const TiltCandidate& one) {
    return std::pair(one.homography.tangent_at({}).mirrored(),
                     distortion_of(one.homography, radius));
  });
  std::vector<Homography> ties;
  std::transform(contenders.begin() + 1, contenders.end(), std::back_inserter(ties),
                 std::mem_fn(&TiltCandidate::homography));
  return std::make_unique<const RectifiedLocator>(contenders[0], std::move(ties), slants);
}

}  // namespace

Locators rectified_locators(std::span<const TiltCandidate> candidates, const Slants& slants,
                            const Least& least, const Context& context) {
  /// Places are tried in their order, until so many in a row are hopeless.
  constexpr std::size_t places_at_once = 8;
  const double radius = slants.freedom.radius;
  const auto is_hopeless = [&](const TiltCandidate& one) {
    const Evidence evidence =
        weigh_rectified(rectified_about(one.homography, slants, true), slants.freedom.motion,
                        {nearest_placement(one.homography), one.inverted}, {.is_rough = true});
    return log_odds_of(evidence.terms) - least.log_odds < hopeless_lead;
  };
  const std::vector<std::vector<TiltCandidate>> places = by_place(candidates, radius);
  Locators locators;
  for (std::size_t next = 0; next < places.size() && !context.is_out_of_time();
       next += places_at_once) {
    Locators found(std::min(places_at_once, places.size() - next));
    parallel_for(found.size(), context.threads(), [&](std::size_t i) {
      std::vector<TiltCandidate> contenders = contenders_of(places[next + i], radius);
      std::erase_if(contenders, is_hopeless);
      found[i] = contenders.empty() ? nullptr : locator_among(std::move(contenders), slants);
    });
    std::erase(found, nullptr);
    if (found.empty()) {
      break;
    }
    std::ranges::move(found, std::back_inserter(locators));
  }
  return locators;
}

}  // namespace contourmatch::detail
