#include <fmt/format.h>

#include <array>

#include "files/png.hpp"
#include "files/svg_writer.hpp"
#include "files/writers.hpp"
#include "overlay/drawing.hpp"
#include "text/text.hpp"

namespace contourmatch::detail {
namespace {

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::string_view group = bytes.substr(start, 3);
    unsigned bits = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      bits = bits << 8U | (i < group.size() ? static_cast<unsigned char>(group[i]) : 0U);
    }
    for (std::size_t i = 0; i < 4; ++i) {
      text += i <= group.size() ? digits[bits >> (18 - 6 * i) & 63U] : '=';
    }
  }
  return text;
}

std::string hex(Colour colour) {
  return fmt::format("#{:02x}{:02x}{:02x}", colour.red, colour.green, colour.blue);
}

/// A hundredth of a pixel is as fine as can be seen.
Point rounded(Point point) {
  return Point{std::round(100 * point.x), std::round(100 * point.y)} / 100;
}

std::string path_data(Path path, bool closed) {
  std::ranges::transform(path, path.begin(), rounded);
  return svg_path_data(path, closed);
}

void write(SvgWriter& svg, const Bitmap& picture) {
  svg.add("image", {{"x", to_text(picture.corner.x)},
                    {"y", to_text(picture.corner.y)},
                    {"width", to_text(picture.pixels.cols)},
                    {"height", to_text(picture.pixels.rows)},
                    {"xlink:href", "data:image/png;base64," + base64(encode_png(picture.pixels))}});
}

void write(SvgWriter& svg, const Stroke& stroke) {
  svg.add("path", {{"d", path_data(stroke.path, false)},
                   {"stroke", hex(stroke.colour)},
                   {"stroke-width", to_text(stroke.width)}});
}

void write(SvgWriter& svg, const Fill& fill) {
  std::string data;
  for (const Path& ring : fill.rings) {
    data += path_data(ring, true);
  }
  svg.add("path",
          {{"d", data}, {"fill", hex(fill.colour)}, {"fill-opacity", to_text(fill.opacity)}});
}

void write(SvgWriter& svg, const Text& text) {
  constexpr std::array anchors{"start", "middle", "end"};
  const Point at = rounded(text.baseline);
  svg.add("text",
          {{"x", to_text(at.x)},
           {"y", to_text(at.y)},
           {"font-size", to_text(text.size)},
           {"fill", hex(text.colour)},
           {"text-anchor", anchors[static_cast<std::size_t>(text.align)]}},
          printable(text.text));
}

}  // namespace

std::string to_svg(const Drawing& drawing) {
  const Point size{static_cast<double>(drawing.size.width),
                   static_cast<double>(drawing.size.height)};
  const std::string width = to_text(size.x);
  const std::string height = to_text(size.y);
  SvgWriter svg({}, size,
                {{"xmlns:xlink", "http://www.w3.org/1999/xlink"},
                 {"width", width},
                 {"height", height},
                 {"fill", "none"},
                 {"font-family", "Helvetica, Arial, sans-serif"}});
  svg.add("rect", {{"width", width}, {"height", height}, {"fill", hex(drawing.background)}});
  for (const auto& any : drawing.elements) {
    std::visit([&](const auto& element) { write(svg, element); }, any);
  }
  return std::move(svg).finish();
}

}  // namespace contourmatch::detail
