// Nearly degenerate pairs, made on purpose: shapes that share edges and vertices on a grid, then
// turned, moved far away and rounded, as people's files are.
#pragma once

#include <array>
#include <charconv>
#include <cstdlib>

#include "distance/outline/oracle.hpp"
#include "shape/box.hpp"

namespace contourmatch::testing {

/// `usual`, times CONTOURMATCH_TEST_SCALE if that is set, for a long run.
inline int scaled_count(int usual) {
  const char* const scale = std::getenv("CONTOURMATCH_TEST_SCALE");
  return scale != nullptr ? usual * static_cast<int>(std::strtol(scale, nullptr, 10)) : usual;
}

class AwkwardPairs {
 public:
  explicit AwkwardPairs(unsigned seed) : random_(seed) {}

  RandomShapes& random() { return random_; }

  /// With `mixed`, a shape may have lone points beside its lines.
  std::array<Shape, 2> next(bool mixed) {
    constexpr std::array<Point, 4> origins{
        {{0, 0}, {0, 0}, {-70.3, 41.9}, {512345.678, 5412345.678}}};
    const double degrees = random_.whole(0, 5) == 0 ? 0 : random_.whole(1, 359);
    const Pose frame = Pose::from_degrees(degrees, origins[random_.whole(0, 3)]);
    const int decimals = random_.whole(2, 17);
    std::array<Shape, 2> pair;
    for (Shape& shape : pair) {
      shape = frame * on_grid(mixed);
      detail::for_each_vertex(shape, [&](Point& p) {
        p = {rounded(p.x, decimals), rounded(p.y, decimals)};
      });
      if (random_.whole(0, 3) == 0) {
        add_twin(shape);
      }
    }
    return pair;
  }

 private:
  static double rounded(double value, int decimals) {
    std::array<char, 64> text{};
    std::to_chars(text.data(), &text.back(), value, std::chars_format::fixed, decimals);
    return std::strtod(text.data(), nullptr);
  }

  Point node() { return {1.0 * random_.whole(0, 5), 1.0 * random_.whole(0, 5)}; }
  Path nodes(int least, int most) {
    Path path(random_.whole(least, most));
    std::ranges::generate(path, [&] { return node(); });
    return path.size() > 1 && path[0] == path[1] ? nodes(least, most) : path;
  }
  Path box() {
    const Point low = node();
    return rectangle(low, low + Point{1.0 * random_.whole(1, 4), 1.0 * random_.whole(1, 4)});
  }

  Shape on_grid(bool mixed) {
    switch (random_.whole(0, mixed ? 9 : 7)) {
      case 0:
      case 1:
      case 2:
        return Shape::from_ring(box());
      case 3:
        return {.polygons = {{{box(), box()}}}};
      case 4:
        return {.polygons = {{{box()}}, {{nodes(3, 4)}}}};
      case 5:
        return Shape::from_ring(nodes(3, 8));
      case 6:
        return Shape::from_chain(nodes(2, 5));
      case 7:
        return Shape::from_points(nodes(1, 6));
      case 8:
        return {.polygons = {{{box()}}}, .points = nodes(1, 3)};
      default: {
        const Point start = node();
        return {.chains = {{start, start + Point{0.02, 0}}}, .points = nodes(1, 4)};
      }
    }
  }

  /// Gives one vertex a neighbour that is one rounding away.
  void add_twin(Shape& shape) {
    Path& path = !shape.points.empty()   ? shape.points
                 : !shape.chains.empty() ? shape.chains[0]
                                         : shape.polygons[0].rings[0];
    const auto place = path.begin() + random_.whole(0, static_cast<int>(path.size()) - 1);
    const Point twin{place->x + std::max(std::abs(place->x), 1e-3) * 0x1p-52, place->y};
    path.insert(place, twin);
  }

  RandomShapes random_;
};

}  // namespace contourmatch::testing
