#include "overlay/page.hpp"

#include <cmath>

namespace contourmatch::detail {
namespace {

constexpr double main_width = 680;
constexpr double height_per_inset = 297;
constexpr double column_width = 220;
constexpr double column_left = 2 * page_margin + main_width;
constexpr double page_width = column_left + column_width + page_margin;
constexpr double inset_height = 200;
constexpr double line_height = 21;
constexpr double caption_size = 13;

Box main_frame(const Box& view, int insets) {
  const double height = std::round(main_width * view.size().y / view.size().x);
  return Box::from_corner({page_margin, heading_height},
                          {main_width, std::clamp(height, insets * height_per_inset, main_width)});
}

}  // namespace

void add_heading(Drawing& drawing, const std::string& title, const std::string& summary) {
  constexpr double title_size = 20;
  constexpr double summary_size = 15;
  const double room = drawing.size.width - 2 * page_margin;
  drawing.add(Text{{page_margin, 34}, elided(title, room, title_size), colours::ink, title_size});
  drawing.add(Text{{page_margin, 59}, summary, colours::faint, summary_size});
}

Page::Page(const std::string& title, const std::string& summary, const Box& view, int insets,
           const Operand* backdrop)
    : drawing_{{static_cast<int>(page_width), 0}, colours::page},
      main_(drawing_, main_frame(view, insets), view, backdrop) {
  add_heading(drawing_, title, summary);
}

Panel Page::add_inset(const std::string& caption, const Box& view, const Operand* backdrop) {
  const Box frame = Box::from_corner({column_left, column_end_}, {column_width, inset_height});
  column_end_ += inset_height;
  add_caption(caption);
  column_end_ += page_margin;
  return {drawing_, frame, view, backdrop};
}

void Page::add_caption(const std::string& caption, Colour colour) {
  column_end_ += line_height;
  drawing_.add(Text{{column_left, column_end_ - 3},
                    elided(caption, column_width, caption_size),
                    colour,
                    caption_size});
}

void Page::add_key(Colour colour, double width, const std::string& meaning) {
  constexpr double sample_length = 22;
  constexpr double indent = 34;
  column_end_ += line_height;
  const Point sample{column_left + 2, column_end_ - 8};
  drawing_.add(Stroke{{sample, sample + Point{sample_length, 0}}, colour, width});
  drawing_.add(Text{{column_left + indent, column_end_ - 3},
                    elided(meaning, column_width - indent, caption_size),
                    colours::faint,
                    caption_size});
}

void Page::add_colour_bar(const std::string& low, const std::string& high,
                          Colour (*colour_at)(double)) {
  constexpr int bar_height = 12;
  column_end_ += 6;
  Bitmap bar{cv::Point(cvRound(column_left), cvRound(column_end_)),
             cv::Mat(bar_height, cvRound(column_width), CV_8UC3)};
  for (int x = 0; x < bar.pixels.cols; ++x) {
    const Colour colour = colour_at(x / (column_width - 1));
    bar.pixels.col(x) = cv::Scalar(colour.blue, colour.green, colour.red);
  }
  drawing_.add(std::move(bar));
  column_end_ += bar_height;
  add_caption(low, colours::ink);
  drawing_.add(Text{{column_left + column_width, column_end_ - 3},
                    high,
                    colours::ink,
                    caption_size,
                    Align::right});
  column_end_ += page_margin / 2;
}

Drawing Page::finish() {
  drawing_.size.height = cvRound(std::max(column_end_, main_.frame().high.y) + page_margin);
  return std::move(drawing_);
}

}  // namespace contourmatch::detail
