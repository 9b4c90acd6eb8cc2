// What a scene says for and against one placement of a model.
#pragma once

#include <optional>
#include <vector>

#include "contourmatch/point.hpp"
#include "score.hpp"

namespace contourmatch::detail {

/// The samples of a scene that speak for a placement.
struct Support {
  struct Vote {
    Point point;
    double weight = 1;
    Point normal;  ///< Of an edge.
  };
  std::vector<Vote> votes;
  double reach = 0;  ///< Each stands for all that lies so near.
};

/// The line from a model's intensities to a scene's.
struct Light {
  double gain = 1;
  double offset = 0;
  Point cast;  ///< What it adds to the chroma.

  double of(double intensity) const { return gain * intensity + offset; }
};

/// How a placement is weighed.
struct Weighing {
  bool is_rough = false;             ///< On a few samples, and with no votes.
  std::optional<Light> scene_light;  ///< Where it is known to differ from the taught light.
  bool is_blurred = false;           ///< The part is out of focus, and is compared one level up.

  std::size_t coarsened(std::size_t level) const {
    return is_blurred && level > 0 ? level - 1 : level;
  }
};

struct Evidence {
  Terms terms;
  Support edges;
  Support pixels;
  std::optional<Light> light;  ///< That fits best, for a model whose own tones were compared.
  /// The evidence summed over the scene's area. Of two placements in one place, the one with more
  /// explains the scene better, be it of a larger model or a closer fit.
  double amount = 0;
  double distortion = 0;  ///< Of a model at a slant.
};

/// The amount that edges of this length give, as a band of this width. An unseen one takes back
/// half of what an exact one adds.
inline double edge_amount(double length, double width, const Terms& terms) {
  return length * width * (terms[Term::agreement] - (1 - terms[Term::coverage]) / 2);
}

}  // namespace contourmatch::detail
