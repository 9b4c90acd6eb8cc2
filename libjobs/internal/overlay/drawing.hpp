// A drawing, described once and written as PNG or as SVG. Coordinates are the drawing's own pixels,
// from its top left corner.
#pragma once

#include <cstdint>
#include <opencv2/core/mat.hpp>
#include <string>
#include <variant>
#include <vector>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

struct Colour {
  std::uint8_t red = 0;
  std::uint8_t green = 0;
  std::uint8_t blue = 0;

  friend bool operator==(Colour, Colour) = default;
};

struct Bitmap {
  cv::Point corner;
  cv::Mat pixels;  ///< 8-bit BGR.
};

struct Stroke {
  Path path;  ///< A single point makes a dot.
  Colour colour;
  double width = 1;
};

struct Fill {
  std::vector<Path> rings;  ///< Even-odd.
  Colour colour;
  double opacity = 1;
};

enum class Align { left, centre, right };

struct Text {
  Point baseline;
  std::string text;
  Colour colour;
  double size = 14;
  Align align = Align::left;
};

struct Drawing {
  cv::Size size;
  Colour background;
  std::vector<std::variant<Bitmap, Stroke, Fill, Text>> elements;  ///< The last lies on top.

  template <typename Element>
  void add(Element element) {
    elements.emplace_back(std::move(element));
  }
};

/// 8-bit BGR.
cv::Mat to_pixels(const Drawing& drawing);
std::string to_svg(const Drawing& drawing, bool is_in_html = false);

}  // namespace contourmatch::detail
