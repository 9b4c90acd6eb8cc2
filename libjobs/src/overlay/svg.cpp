#include <fmt/format.h>

#include <array>

#include "files/encoders.hpp"
#include "files/svg_writer.hpp"
#include "files/writers.hpp"
#include "overlay/drawing.hpp"
#include "text/text.hpp"

namespace contourmatch::detail {
namespace {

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

std::string to_svg(const Drawing& drawing, bool is_in_html) {
  const Point size{static_cast<double>(drawing.size.width),
                   static_cast<double>(drawing.size.height)};
  const std::string width = to_text(size.x);
  const std::string height = to_text(size.y);
  SvgWriter::Attributes attributes{{"width", width},
                                   {"height", height},
                                   {"fill", "none"},
                                   {"font-family", "Helvetica, Arial, sans-serif"}};
  if (!is_in_html) {
    attributes.insert(attributes.begin(), {"xmlns:xlink", "http://www.w3.org/1999/xlink"});
  }
  SvgWriter svg({}, size, std::move(attributes), is_in_html);
  svg.add("rect", {{"width", width}, {"height", height}, {"fill", hex(drawing.background)}});
  for (const auto& any : drawing.elements) {
    std::visit([&](const auto& element) { write(svg, element); }, any);
  }
  return std::move(svg).finish();
}

}  // namespace contourmatch::detail
