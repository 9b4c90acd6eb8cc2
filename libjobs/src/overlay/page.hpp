#pragma once

#include <string>

#include "overlay/panel.hpp"

namespace contourmatch::detail {

inline constexpr double page_margin = 20;
inline constexpr double heading_height = 76;

/// A title, and under it the result in one line.
void add_heading(Drawing& drawing, const std::string& title, const std::string& summary);

/// The layout of most overlays: a heading, a large panel, and beside it a column of small panels
/// and legends that fills from the top.
class Page {
 public:
  /// The large panel is high enough to stand beside `insets` small ones, each with a legend.
  Page(const std::string& title, const std::string& summary, const Box& view, int insets = 1,
       const Operand* backdrop = nullptr);
  Page(const Page&) = delete;
  Page& operator=(const Page&) = delete;

  Drawing& drawing() { return drawing_; }
  const Panel& main() const { return main_; }

  Panel add_inset(const std::string& caption, const Box& view, const Operand* backdrop = nullptr);
  void add_caption(const std::string& caption, Colour colour = colours::faint);
  /// A line of the legend: a sample of a stroke, and what it stands for.
  void add_key(Colour colour, double width, const std::string& meaning);
  /// The bar of a colour scale, with the words for its ends.
  void add_colour_bar(const std::string& low, const std::string& high,
                      Colour (*colour_at)(double) = deviation_colour);

  /// Fits the page's height to what it holds.
  Drawing finish();

 private:
  Drawing drawing_;
  Panel main_;
  double column_end_ = heading_height;
};

}  // namespace contourmatch::detail
