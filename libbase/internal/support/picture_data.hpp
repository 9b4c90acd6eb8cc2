// What libcontour tells libmatching about a picture. Neither depends on the other, so the words
// that they share are here. Points are in the coordinates of the picture's shapes.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "contourmatch/picture.hpp"
#include "contourmatch/point.hpp"

namespace contourmatch {
struct Homography;  // libdistance defines it.
}

namespace contourmatch::detail {

/// One plane of 256 intensities, on a square grid.
struct Raster {
  const std::uint8_t* pixels = nullptr;
  int width = 0;
  int height = 0;
  std::ptrdiff_t stride = 0;
  Point origin;      ///< Where the first pixel's centre lies.
  double pitch = 1;  ///< From one pixel to the next.

  const std::uint8_t* at(int x, int y) const { return pixels + y * stride + x; }
  Point to_pixels(Point point) const { return (1 / pitch) * (point - origin); }
};

/// An edge element: one point of an edge.
struct Edgel {
  Point point;
  Point normal;         ///< Of unit length, toward the lighter side.
  double contrast = 0;  ///< The slope across the edge, in intensities a pixel.
};

/// The `contrast` of an edgel that was sought and is not there, or whose place is not in view.
inline constexpr double no_edge = 0;
inline constexpr double out_of_view = -1;

/// Edgels about a pixel apart, with the darker side on the left.
using EdgeChain = std::vector<Edgel>;

struct TracedEdges {
  std::vector<EdgeChain> clear;
  std::vector<EdgeChain> faint;  ///< Far weaker than those, yet well above the noise.
};

/// Lets `change` alter each chain, and drops those that it empties.
template <typename Change>
void for_each_chain(TracedEdges& edges, Change change) {
  for (std::vector<EdgeChain>* chains : {&edges.clear, &edges.faint}) {
    std::ranges::for_each(*chains, change);
    std::erase_if(*chains, [](const EdgeChain& chain) { return chain.empty(); });
  }
}

/// A search along an expected edge's normal.
struct Caliper {
  double reach = 1;  ///< To either side, in pixels; at most `longest_reach`.
  bool is_polar = true;

  static constexpr double longest_reach = 4;
};

/// A Gaussian pyramid (Burt and Adelson, 1983). Each level has twice the pitch of the one before.
class Pyramid {
 public:
  virtual ~Pyramid() = default;

  virtual std::span<const Raster> levels() const = 0;
  /// The edges of a level, but for those in transparent pixels.
  virtual TracedEdges trace_edges(std::size_t level) const = 0;
  /// Replaces each expected edgel by the likeliest real one that runs the same way. More contrast
  /// than the expected does not make an edge likelier.
  virtual void measure(std::size_t level, const Caliper& caliper,
                       std::span<Edgel> edgels) const = 0;
  /// Whether the level shows the picture itself there, and not transparent pixels.
  virtual bool is_opaque(std::size_t level, Point point) const = 0;
};

/// The weights of blue, green and red in a plane.
using ColourAxis = std::array<double, 3>;

/// What stands in for transparent pixels.
enum class Transparency {
  backdrop,  ///< A tone that the rest stands out from, so that a cut-out's outline is an edge.
  extended,  ///< The nearest opaque pixel, so that no level has an edge along the cut.
};

/// It holds a Shape, so libdistance defines it, in shape/silhouette.hpp.
struct Silhouette;

}  // namespace contourmatch::detail

class contourmatch::Picture::Data {
 public:
  virtual ~Data() = default;

  /// Along `axis`, or else of the brightness.
  virtual std::unique_ptr<const detail::Pyramid> pyramid(
      const std::optional<detail::ColourAxis>& axis, detail::Transparency transparency) const = 0;
  /// The same on a backdrop, but only about the box from `low` to `high`. It is null if the picture
  /// shows none of that.
  virtual std::unique_ptr<const detail::Pyramid> window(
      const std::optional<detail::ColourAxis>& axis, Point low, Point high) const = 0;
  /// The intensities and the chroma of that plane, on a grid of `side` by `side` pixels that is
  /// spread over the picture.
  virtual std::vector<std::pair<double, Point>> sample_tones(
      const std::optional<detail::ColourAxis>& axis, int side) const = 0;
  /// Another view of a square of `source`, which is one of those. `warp` leads from that view to
  /// the picture, and keeps the scale at `centre`. The square reaches `reach` to each side.
  virtual std::unique_ptr<const detail::Pyramid> warped(const detail::Pyramid& source,
                                                        const Homography& warp, Point centre,
                                                        double reach, double pitch) const = 0;
  /// Replaces each point by the chroma there, Cb and Cr in 8-bit levels. It is the mean of four
  /// pixels that lie `spread` pixels off in x and y.
  virtual void read_chroma(std::span<Point> points, int spread) const = 0;
  virtual bool has_colour() const = 0;
  /// The axis that shows the edges best, if brightness misses many of them.
  virtual std::optional<detail::ColourAxis> colour_axis() const = 0;
  virtual Point centre() const = 0;

  /// The part, in a picture of it.
  virtual detail::Silhouette silhouette() const = 0;
  /// All that a threshold parts from the background, in a scene.
  virtual detail::Silhouette silhouettes() const = 0;
};
