// What each job draws.
#pragma once

#include "overlay/drawing.hpp"
#include "present/outcomes.hpp"

namespace contourmatch::detail {

/// Both outlines on the fixed picture, coloured by deviation, with the worst point enlarged.
Drawing draw(const MatchOutcome& outcome);

/// Both shapes, and the witness points where the metric has them.
Drawing draw(const DistanceOutcome& outcome);

/// The instances on the scene, numbered or named, with the model's axes at each position.
Drawing draw(const FindOutcome& outcome);

/// The part as it is saved, with its outline, its taught edges and its pick point.
Drawing draw(const TeachOutcome& outcome);

/// The part on a signed colour scale, with its defects numbered and the worst enlarged.
Drawing draw(const InspectOutcome& outcome);

/// A contact sheet: the query, and then each hit with the query laid on it.
Drawing draw(const SearchOutcome& outcome);

Drawing draw(const ExtractOutcome& outcome);

/// The first picture with its corners, their residuals and the plane's axes.
Drawing draw(const CalibrateOutcome& outcome);

}  // namespace contourmatch::detail
