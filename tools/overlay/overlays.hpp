// What each subcommand draws for --overlay.
#pragma once

#include <string>
#include <vector>

#include "contourmatch/match.hpp"
#include "contourmatch/search.hpp"
#include "input/input.hpp"
#include "overlay/drawing.hpp"

namespace contourmatch::tools {

/// Both outlines on the fixed picture, coloured by deviation, with the worst point enlarged.
Drawing draw_match(const Input& moving, const Input& fixed, const Match& match,
                   const MatchOptions& options);

/// Both shapes, and the witness points where the metric has them.
Drawing draw_distance(const Input& a, const Input& b, const Distance& distance,
                      const DistanceOptions& options);

/// The instances on the scene, numbered, with the model's axes at each position.
Drawing draw_find(const Input& model, const Input& scene, const std::vector<Instance>& instances);

/// A contact sheet: the query, and then each hit with the query laid on it.
Drawing draw_search(const Input& query, const Gallery& gallery, const std::vector<Input>& members,
                    const std::vector<Hit>& hits);

Drawing draw_extraction(const Input& input, const std::string& summary);

/// The first picture with its corners, their residuals and the plane's axes.
Drawing draw_calibration(const Input& first, const CalibrationFit& fit);

/// PNG or SVG, as the extension says, whole or not at all.
void write_drawing(const std::string& path, const Drawing& drawing);

}  // namespace contourmatch::tools
