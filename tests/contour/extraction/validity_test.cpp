// Whatever is traced is a valid polygon set, as a test of every pair of edges and rings finds it.
#include "catch.hpp"

#include "contour/extraction/pictures.hpp"
#include "outline/nesting.hpp"
#include "shape/predicates.hpp"
#include "trace/outline.hpp"
#include "trace/ring_index.hpp"
#include "trace/stairs.hpp"
#include "trace/untangle.hpp"

namespace contourmatch::testing {
namespace {

bool lies_on_edge(Point point, Point a, Point b) {
  return std::min(a.x, b.x) <= point.x && point.x <= std::max(a.x, b.x) &&
         std::min(a.y, b.y) <= point.y && point.y <= std::max(a.y, b.y) &&
         detail::orientation(a, b, point) == 0;
}

/// Counts the pairs of edges that cross, and the vertices on an edge that is not their own.
int count_contacts(const Path& one, const Path& other) {
  using detail::orientation;
  const bool is_same = &one == &other;
  int count = 0;
  for (std::size_t i = 0; i < one.size(); ++i) {
    const std::size_t next = (i + 1) % one.size();
    const Point a = one[i];
    const Point b = one[next];
    for (std::size_t j = 0; j < other.size(); ++j) {
      const Point c = other[j];
      const Point d = other[j + 1 == other.size() ? 0 : j + 1];
      if (std::max(c.x, d.x) < std::min(a.x, b.x) || std::max(a.x, b.x) < std::min(c.x, d.x) ||
          (is_same && (j == i || j == next))) {
        continue;
      }
      const bool crosses = orientation(a, b, c) * orientation(a, b, d) < 0 &&
                           orientation(c, d, a) * orientation(c, d, b) < 0;
      count += crosses || lies_on_edge(c, a, b) ? 1 : 0;
    }
  }
  return count;
}

bool ring_holds(const Path& ring, Point point) {
  bool is_inside = false;
  Point a = ring.back();
  for (const Point b : ring) {
    if ((a.y > point.y) != (b.y > point.y) &&
        (detail::orientation(a, b, point) > 0) == (b.y > a.y)) {
      is_inside = !is_inside;
    }
    a = b;
  }
  return is_inside;
}

int count_faults(const Shape& shape) {
  int faults = 0;
  for (const Polygon& polygon : shape.polygons) {
    for (const Path& ring : polygon.rings) {
      faults += ring.size() < 3 ? 1 : 0;
      for (const Polygon& other : shape.polygons) {
        bool is_inside = false;
        for (const Path& other_ring : other.rings) {
          faults += count_contacts(ring, other_ring);
          if (&other_ring != &ring && ring_holds(other_ring, ring.front())) {
            is_inside = !is_inside;
          }
        }
        // A hole lies in what the other rings of its polygon enclose, and no other ring does.
        const bool is_own_hole = &other == &polygon && &ring != &polygon.rings.front();
        faults += is_inside != is_own_hole ? 1 : 0;
      }
    }
  }
  return faults;
}

void check_valid_outlines(const cv::Mat1b& picture) {
  CHECK(count_faults(extract(picture).shape) == 0);
  CHECK(count_faults(extract(picture, {.min_area = 0, .all_parts = true}).shape) == 0);
  CHECK(count_faults(extract(picture, {.threshold = 128}).shape) == 0);
  CHECK(count_faults(
            extract(picture, {.threshold = 128, .min_area = 0, .all_parts = true}).shape) == 0);
  const cv::Mat mask = picture < 128;
  CHECK(count_faults(extract(mask, {.mask = true}).shape) == 0);
  std::vector<std::vector<cv::Point>> contours;
  std::vector<cv::Vec4i> hierarchy;
  cv::findContours(mask, contours, hierarchy, cv::RETR_TREE, cv::CHAIN_APPROX_SIMPLE);
  CHECK(count_faults(from_contours(contours, hierarchy)) == 0);
  CHECK(count_faults(from_contours(contours)) == 0);
}

cv::Mat1b photographed(const cv::Mat1b& drawing, double blur, double noise, cv::RNG& random) {
  cv::Mat1f grain(drawing.size());
  random.fill(grain, cv::RNG::NORMAL, 0, noise);
  cv::Mat1b picture;
  cv::Mat(blurred(cv::Mat1f(drawing), blur) + grain).convertTo(picture, CV_8U);
  return picture;
}

cv::Mat1b mask_of_blocks(cv::Size size, std::initializer_list<cv::Rect> blocks) {
  cv::Mat1b mask = cv::Mat1b::zeros(size);
  for (const cv::Rect& block : blocks) {
    mask(block) = 255;
  }
  return mask;
}

TEST_CASE("blurred and noisy strokes give valid polygons") {
  for (int seed = 1; seed <= 30; ++seed) {
    CAPTURE(seed);
    cv::RNG random(seed);
    cv::Mat1b drawing(80, 80, 220);
    for (int stroke = 0; stroke < 14; ++stroke) {
      const cv::Point from{random.uniform(0, 80), random.uniform(0, 80)};
      const cv::Point to{random.uniform(0, 80), random.uniform(0, 80)};
      const int level = stroke % 4 == 3 ? 220 : random.uniform(10, 90);
      cv::line(drawing, from, to, level, random.uniform(1, 7), cv::LINE_AA);
    }
    const double blur = random.uniform(0.3, 2.5);
    const double noise = random.uniform(0.0, 20.0);
    check_valid_outlines(photographed(drawing, blur, noise, random));
  }
}

TEST_CASE("random masks give valid polygons") {
  for (int seed = 1; seed <= 30; ++seed) {
    CAPTURE(seed);
    cv::RNG random(seed);
    const int zoom = 1 + seed % 3;
    cv::Mat1b levels(36 / zoom, 36 / zoom);
    random.fill(levels, cv::RNG::UNIFORM, 0, 256);
    cv::Mat1b mask;
    cv::resize(levels > random.uniform(60, 200), mask, {}, zoom, zoom, cv::INTER_NEAREST);
    check_valid_outlines(mask);
  }
}

TEST_CASE("blocks that meet at a corner give rings that do not touch") {
  for (int width = 1; width <= 8; ++width) {
    CAPTURE(width);
    const cv::Mat1b mask =
        mask_of_blocks({30, 30}, {{5, 5, width, width}, {5 + width, 5 + width, width, width}});
    check_valid_outlines(mask);
    check_valid_outlines(255 - mask);
  }
}

TEST_CASE("a glint just inside a dark tool's edge leaves its ring simple") {
  for (int seed = 1; seed <= 24; ++seed) {
    CAPTURE(seed);
    cv::RNG random(seed);
    // The tool is drawn four times as large, so that its rim can be thinner than a pixel.
    cv::Mat1b large(400, 800, 235);
    const double angle = random.uniform(-8.0, 8.0);
    const int width = random.uniform(4, 12);
    const int depth = width / 2 + random.uniform(3, 9);
    cv::ellipse(large, {400, 200}, {340, 120}, angle, 0, 360, 25, cv::FILLED);
    cv::ellipse(large, {400, 200}, {340 - depth, 120 - depth}, angle, 20, 250,
                random.uniform(170, 255), width);
    cv::Mat1b drawing;
    cv::resize(large, drawing, {200, 100}, 0, 0, cv::INTER_AREA);
    check_valid_outlines(photographed(drawing, random.uniform(0.6, 1.4), 5, random));
  }
}

TEST_CASE("the index of rings finds the parents that a test of every pair finds") {
  for (int seed = 1; seed <= 20; ++seed) {
    CAPTURE(seed);
    cv::Mat1f levels(90, 90);
    cv::RNG(seed).fill(levels, cv::RNG::NORMAL, 0, 1);
    const cv::Mat mask = cv::abs(blurred(levels, 0.2 * seed)) < 1.0 / seed;
    Polygon all;
    const Shape shape = extract(mask, {.mask = true}).shape;
    for (const Polygon& polygon : shape.polygons) {
      all.rings.insert(all.rings.end(), polygon.rings.begin(), polygon.rings.end());
    }
    CHECK(std::ranges::equal(detail::RingIndex(all.rings).parents(),
                             detail::nest_rings_by_pairs(all), {}, {},
                             &detail::RingNesting::parent));
  }
}

TEST_CASE("only the stretch of a ring that passed over a hole falls back") {
  cv::Mat1b mask = mask_of_blocks({60, 60}, {{5, 5, 50, 50}});
  mask(7, 30) = 0;
  mask(cv::Rect(20, 30, 9, 9)) = 0;
  const detail::Region region = detail::trace_regions(mask, 0).front();
  std::vector<detail::LocatedRing> rings;
  for (const detail::Boundary& boundary : region) {
    rings.push_back(detail::ring_of_stairs(boundary));
  }
  const Shape valid = detail::outline_of_mask({&region, 1});
  CHECK(valid.polygons[0].rings[0] == rings[0].vertices);
  for (Point& vertex : rings[0].vertices) {
    vertex.y += vertex.y < 5 && std::abs(vertex.x - 30) < 6 ? 5 : 0;
  }
  detail::Untangler untangler;
  untangler.add(region, rings);
  const Shape shape = std::move(untangler).untangled().shape;
  CHECK(count_faults(shape) == 0);
  CHECK(shape.polygons[0].rings[2] == rings[2].vertices);
  for (const Point vertex : rings[0].vertices) {
    if (std::abs(vertex.x - 30) > 12) {
      CHECK(std::ranges::count(shape.polygons[0].rings[0], vertex) == 1);
    }
  }
}

TEST_CASE("parts of two planes that abut or overlap are parted") {
  const cv::Mat1b mask = mask_of_blocks({20, 20}, {{5, 5, 10, 10}});
  const auto outline_with_second_at = [&](cv::Point corner) {
    std::vector<detail::TracedPart> parts;
    for (const cv::Point at : {cv::Point(), corner}) {
      parts.push_back({detail::trace_regions(mask, 0).front(),
                       std::make_shared<detail::EdgePlane>(detail::EdgePlane{mask, {}, at})});
    }
    return detail::outline_of(parts, 128);
  };
  for (const cv::Point corner : {cv::Point(10, 3), {10, 10}, {9, 9}, {4, 3}, {-4, 0}}) {
    CAPTURE(corner);
    const Shape shape = outline_with_second_at(corner);
    CHECK(shape.polygons.size() == 2);
    CHECK(count_faults(shape) == 0);
  }
  CHECK(outline_with_second_at({0, 0}).polygons.size() == 1);
}

TEST_CASE("contours that are piled on one another are all kept") {
  const std::vector<std::vector<cv::Point>> contours(3000, {{0, 0}, {0, 9}, {9, 9}, {9, 0}});
  CHECK(from_contours(contours).polygons.size() == contours.size());
}

}  // namespace
}  // namespace contourmatch::testing
