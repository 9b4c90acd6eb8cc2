// Two pictures of one part help each other: among their object proposals, the right two are alike.
#pragma once

#include <array>

#include "extractor.hpp"

namespace contourmatch::detail {

/// A picture, and the outline that it gave by itself.
struct Segmented {
  Extractor* extractor;  ///< Null if its outline is to stay.
  JudgedExtraction& extraction;
};

/// Replaces an outline that is in doubt by another of its picture's, if the two outlines are then
/// far more alike under a similarity, which may `mirror`.
/// A replaced one says so in a warning.
void cosegment(const std::array<Segmented, 2>& pictures, bool mirror);

}  // namespace contourmatch::detail
