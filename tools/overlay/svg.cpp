#include <fmt/core.h>

#include <array>

#include "files/png.hpp"
#include "overlay/drawing.hpp"
#include "report/text.hpp"

namespace contourmatch::tools {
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

std::string escaped(std::string_view text) {
  std::string xml;
  for (const char c : printable(text)) {
    xml += c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : std::string(1, c);
  }
  return xml;
}

std::string hex(Colour colour) {
  return fmt::format("#{:02x}{:02x}{:02x}", colour.red, colour.green, colour.blue);
}

std::string path_data(const Path& path) {
  std::string data;
  for (const Point point : path) {
    data += fmt::format("{}{:.2f},{:.2f}", data.empty() ? 'M' : ' ', point.x, point.y);
  }
  return path.size() == 1 ? data + "h0" : data;
}

std::string element(const Picture& picture) {
  return fmt::format(
      R"(<image x="{}" y="{}" width="{}" height="{}" xlink:href="data:image/png;base64,{}"/>)",
      picture.corner.x, picture.corner.y, picture.pixels.cols, picture.pixels.rows,
      base64(detail::encode_png(picture.pixels)));
}

std::string element(const Stroke& stroke) {
  return fmt::format(R"(<path d="{}" stroke="{}" stroke-width="{:g}"/>)", path_data(stroke.path),
                     hex(stroke.colour), stroke.width);
}

std::string element(const Fill& fill) {
  std::string data;
  for (const Path& ring : fill.rings) {
    data += path_data(ring) + "Z";
  }
  return fmt::format(R"(<path d="{}" fill="{}" fill-opacity="{:g}"/>)", data, hex(fill.colour),
                     fill.opacity);
}

std::string element(const Text& text) {
  constexpr std::array anchors{"start", "middle", "end"};
  return fmt::format(
      R"(<text x="{:.2f}" y="{:.2f}" font-size="{:g}" fill="{}" text-anchor="{}">{}</text>)",
      text.baseline.x, text.baseline.y, text.size, hex(text.colour),
      anchors[static_cast<std::size_t>(text.align)], escaped(text.text));
}

}  // namespace

std::string to_svg(const Drawing& drawing) {
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
 width="{0}" height="{1}" viewBox="0 0 {0} {1}" fill="none" fill-rule="evenodd"
 stroke-linecap="round" stroke-linejoin="round" font-family="Helvetica, Arial, sans-serif">
<rect width="{0}" height="{1}" fill="{2}"/>
)",
      drawing.size.width, drawing.size.height, hex(drawing.background));
  for (const auto& any : drawing.elements) {
    svg += std::visit([](const auto& one) { return element(one); }, any) + "\n";
  }
  return svg + "</svg>\n";
}

}  // namespace contourmatch::tools
