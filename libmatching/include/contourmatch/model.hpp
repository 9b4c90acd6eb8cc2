// What matching, finding and searching share: the prepared shape, and the words for motions.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>

#include "contourmatch/homography.hpp"
#include "contourmatch/monitor.hpp"
#include "contourmatch/picture.hpp"
#include "contourmatch/shape.hpp"

namespace contourmatch {

struct Internals;

/// A shape prepared once for many matches. Immutable, cheap to copy, safe to share between threads.
class Model {
 public:
  explicit Model(Shape shape);

  /// Teaches the outline, the inner edges and the print of a part from a crop of it. The pixels are
  /// not kept. A picture with no edge is an InputError.
  explicit Model(const Picture& picture);

  /// For a picture, its silhouette as `extract` gives it, or failing that its edges.
  const Shape& shape() const;
  /// What `find` seeks in a picture: the taught edges, as chains, or else the shape.
  const Shape& edges() const;
  /// What `position` follows unless `pick` is given: the centroid of the outline, by arc length.
  /// For a picture with no clear silhouette, `find` follows the centre of the picture, and this is
  /// that.
  Point centre() const;
  /// The distance from the centre to the farthest vertex.
  double radius() const;

 private:
  friend struct Internals;
  struct Data;
  Model(const Internals& /*door*/, std::shared_ptr<const Data> data) : data_(std::move(data)) {}

  std::shared_ptr<const Data> data_;
};

enum class Motion {
  rigid,        ///< A turn and a shift.
  similarity,   ///< A turn, a shift and a uniform scale.
  translation,  ///< A shift.
  line,         ///< A shift along one direction, from where the moving shape lies.
  affine,  ///< A similarity and a stretch along any one direction, as a far, tilted view gives.
  perspective,  ///< A homography, as any view of a flat thing gives.
};

struct Range {
  double low = 0;
  double high = 0;
};

/// Where a part is expected, such as where it lay in the last frame.
struct Guess {
  double angle_deg = 0;
  Point position;  ///< Of the centre, or of `pick`.
};

/// Of the angle in radians, then of the position's x and y.
using Covariance = std::array<std::array<double, 3>, 3>;

/// Where a model lies, and how well that is known.
struct Instance {
  Pose pose;       ///< From the model's coordinates to those of the fixed shape or the scene.
  Point position;  ///< Where the centre, or `pick`, lands.
  /// From the outlines' own noise. An unobservable direction gets a very large variance.
  Covariance covariance{};
  double coverage = 1;  ///< The share of the model's outline that was seen.
  double rms = 0;       ///< Over the part that was seen.
  /// The whole motion, if that is affine or perspective. `pose` then touches it at the centre.
  std::optional<Homography> homography;

  /// The shape, from the model's coordinates, where this puts it.
  Shape placed(Shape shape) const {
    return homography ? *homography * std::move(shape) : pose * std::move(shape);
  }
  /// This placement as the guess for the next frame.
  Guess as_guess() const { return {pose.angle_deg(), position}; }
};

}  // namespace contourmatch
