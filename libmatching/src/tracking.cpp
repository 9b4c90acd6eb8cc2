#include "tracking.hpp"

#include "options.hpp"

namespace contourmatch::detail {

std::vector<Guess> guesses_of(const FindOptions& options) {
  std::vector<Guess> guesses = options.guesses;
  if (options.track) {
    std::ranges::transform(options.track->matches, std::back_inserter(guesses),
                           &Instance::as_guess);
  }
  return guesses;
}

std::vector<LastSeen> parts_to_track(std::span<const Model> models, const FindOptions& options) {
  constexpr int whole_search_period =
      10;  // A part that comes into view is seen within so many frames.
  std::vector<LastSeen> parts;
  if (options.track && options.track->tracked + 1 < whole_search_period) {
    for (const Detection& part : options.track->matches) {
      refuse_if(part.model >= models.size() ||
                    !(part.pose.scale() > 0 && part.pose.scale() < infinity) ||
                    !std::isfinite(part.pose.tx + part.pose.ty),
                "`track` must be what a search for these same models gave");
      parts.push_back({&models[part.model], part.pose});
    }
  }
  return parts;
}

bool continue_tracks(const Detections& last, Detections& found) {
  const auto is_lost = [&](const Detection& part) {
    return std::ranges::count(found.matches, part.model, &Detection::model) <
           std::ranges::count(last.matches, part.model, &Detection::model);
  };
  if (std::ranges::any_of(last.matches, is_lost)) {
    return false;
  }
  for (Detection& part : found.matches) {
    const Detection& before =
        *std::ranges::min_element(last.matches, {}, [&](const Detection& one) {
          return std::pair(one.model != part.model, squared_norm(one.position - part.position));
        });
    if (before.ties.size() > part.ties.size()) {
      part.ties = before.ties;
      std::ranges::for_each(part.ties,
                            [&](Pose& tie) { tie = part.pose * before.pose.inverse() * tie; });
    }
  }
  found.tracked = last.tracked + 1;
  return true;
}

}  // namespace contourmatch::detail
