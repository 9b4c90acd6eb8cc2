// From one frame's parts to the next one's search.
#pragma once

#include "scene/scene.hpp"

namespace contourmatch::detail {

/// The options' own guesses, and one for each tracked part, so that a symmetric one keeps its turn.
std::vector<Guess> guesses_of(const FindOptions& options);

/// The parts to look near; none if the whole picture is to be searched. Throws OptionError.
std::vector<LastSeen> parts_to_track(std::span<const Model> models, const FindOptions& options);

/// Whether each model was found as often as in the last frame. If so, each part gets the ties that
/// it had there, which a search of few turns cannot see.
bool continue_tracks(const Detections& last, Detections& found);

}  // namespace contourmatch::detail
