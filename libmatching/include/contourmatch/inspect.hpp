// What is wrong with a part, measured against its reference: each defect, and each circle's size.
//
// The deviation at a point of either outline is its distance to the nearest edge of the other that
// faces the same way, within 60 degrees. Extra material counts plus. Where no such edge lies within
// the tolerance, it is the distance to the nearest edge of any kind, but at least the tolerance.
#pragma once

#include <optional>
#include <vector>

#include "contourmatch/model.hpp"

namespace contourmatch {

struct InspectOptions {
  Range tolerance;  ///< The deviations that pass. It must hold 0, and have no default width.
  /// A shorter stretch outside the tolerance is no defect. By default it is the tolerance's width.
  std::optional<double> min_length;
  double elastic = 0;      ///< The part may bend smoothly, by up to this much.
  double edge_offset = 0;  ///< Moves each measured edge outward from the material.
  Shape ignore;            ///< Regions of the reference in which nothing is judged.
  Shape datum;             ///< Regions of the reference whose edges fix the pose.
  bool mirror = false;     ///< The part may lie face down.
  Monitor monitor;         ///< A cancelled inspection finds no part.
};

enum class DefectKind {
  burr,          ///< Extra material on one edge.
  bridge,        ///< Extra material that joins two edges.
  island,        ///< Extra material that touches nothing.
  missing_hole,  ///< A hole that is filled.
  bite,          ///< Material missing from one edge, or a whole piece missing.
  breakage,      ///< Material missing from one edge to another. Its name is "break".
  hole,          ///< A hole where none should be.
};

struct Defect {
  DefectKind kind = DefectKind::burr;
  Point position;              ///< The middle of `box`, in the part's coordinates.
  std::array<Point, 2> box{};  ///< Its least and its greatest corner.
  Point reference_position;
  /// The worst deviation. For a whole ring, such as an island, it is the signed width: four times
  /// the area over the perimeter, which is a disc's diameter.
  double depth = 0;
  double length = 0;  ///< Outside the tolerance, along whichever outline has more.
  double area = 0;    ///< Between the two outlines, over that length.
};

/// A round ring of the reference, as the part has it.
struct Circle {
  Point reference_centre;
  double nominal_diameter = 0;
  bool is_hole = false;
  Range diameter_limits;    ///< The tolerance about the nominal, where plus is more material.
  double offset_limit = 0;  ///< Half of the tolerance's width.
  /// False if the part shows under half of the ring. The next three then mean nothing.
  bool is_measured = false;
  Point centre;  ///< In the part's coordinates.
  double diameter = 0;
  double offset = 0;  ///< From where the centre should be.

  bool diameter_passes() const {
    return is_measured && diameter >= diameter_limits.low && diameter <= diameter_limits.high;
  }
  bool offset_passes() const { return is_measured && offset <= offset_limit; }
  bool passes() const { return diameter_passes() && offset_passes(); }
};

struct ProfilePoint {
  Point point;  ///< In the part's coordinates.
  double deviation = 0;
};

enum class PartVerdict { pass, fail, not_found };

/// Nothing but the verdict is set for a part that was not found.
struct Inspection : Instance {
  PartVerdict verdict = PartVerdict::not_found;
  Range deviation;  ///< The least and the greatest, over all that was judged of both outlines.
  double deviation_rms = 0;
  std::vector<Defect> defects;  ///< The deepest first.
  std::vector<Circle> circles;  ///< In the order of the reference's rings.
  /// Along all that was judged of the part's outline, ring by ring.
  std::vector<ProfilePoint> profile;
};

/// Places the reference on the part so that defects do not move it, and judges both outlines. Only
/// their rings count. jobs::inspect also knows a picture's border and blur, and gives warnings.
Inspection inspect(const Model& reference, const Shape& part, const InspectOptions& options);

}  // namespace contourmatch
