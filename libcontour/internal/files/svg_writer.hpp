// The one place where SVG is spelt: for shapes, overlays and plots.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

class SvgWriter {
 public:
  using Attributes = std::vector<std::pair<std::string_view, std::string>>;

  /// Shows the box of `size` at `corner`. Its elements inherit `attributes`, fill even-odd, and
  /// have round pens. Within HTML it names no namespace.
  SvgWriter(Point corner, Point size, Attributes attributes, bool is_in_html = false);

  /// `text` and the values stay text, whatever markup they hold.
  void add(std::string_view tag, const Attributes& attributes, std::string_view text = {});
  std::string finish() && { return std::move(svg_) + "</svg>\n"; }

 private:
  void open(std::string_view tag, const Attributes& attributes);

  std::string svg_;
};

/// Text as XML and HTML must have it, between tags or in double quotes.
std::string escaped_markup(std::string_view text);

/// The value of a path's `d`. A lone point is closed, which a round pen draws as a dot.
std::string svg_path_data(const Path& path, bool closed);

}  // namespace contourmatch::detail
