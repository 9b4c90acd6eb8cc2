// Objects and the first guess together. Proposals see an object whole, but on a reduced picture; a
// threshold is easily misled, but sees every pixel.
#pragma once

#include <optional>
#include <vector>

#include "segment/objects.hpp"
#include "segment/part.hpp"

namespace contourmatch::detail {

/// The object at full size, with those true holes of `guessed` that it lacks, such as fine ones.
/// Nothing, if it has under `min_area` pixels.
std::optional<Part> trace_object(const cv::Mat& photograph, const Object& object,
                                 const std::vector<Part>& guessed, double min_area);

struct Fusion {
  std::vector<Part> parts;
  bool strays_from_edges = false;  ///< One of the objects does.
};

/// All parts, the largest first: the overview's objects, each in place of the guessed parts that it
/// covers. A guessed part stays if it lies on edges, if it is an object already, or if the objects
/// do not account for it.
Fusion fuse_parts(const cv::Mat& photograph, const Overview& overview, std::vector<Part> guessed,
                  double min_area, const ExtractOptions& options);

}  // namespace contourmatch::detail
