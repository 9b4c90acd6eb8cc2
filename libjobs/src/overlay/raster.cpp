
#include "overlay/drawing.hpp"
#include "text/text.hpp"

#include "opencv_geometry.hpp"

namespace contourmatch::detail {
namespace {

// OpenCV draws lines of whole widths only, so all is drawn this much larger and then shrunk.
constexpr int oversampling = 4;
constexpr int fraction_bits = 4;
constexpr int font = cv::FONT_HERSHEY_SIMPLEX;
constexpr double font_size_at_scale_1 = 32;  // Gives the line lengths of a sans-serif in SVG.
constexpr double pen_per_font_size = 0.08;

cv::Scalar scalar(Colour colour) {
  return cv::Vec3d(colour.blue, colour.green, colour.red);
}

std::vector<cv::Point> fixed_point(const Path& path) {
  const auto convert = [](double x) {
    return cvRound((x * oversampling - 0.5) * (1 << fraction_bits));
  };
  std::vector<cv::Point> points;
  points.reserve(path.size());
  for (const Point point : path) {
    points.emplace_back(convert(point.x), convert(point.y));
  }
  return points;
}

void paint(cv::Mat& canvas, const Bitmap& picture) {
  const cv::Rect place(picture.corner * oversampling, picture.pixels.size() * oversampling);
  cv::resize(picture.pixels, canvas(place), place.size(), 0, 0, cv::INTER_NEAREST);
}

void paint(cv::Mat& canvas, const Stroke& stroke) {
  const bool is_dot = stroke.path.size() == 1;
  cv::polylines(canvas, fixed_point(stroke.path), is_dot, scalar(stroke.colour),
                std::max(1, cvRound(stroke.width * oversampling)), cv::LINE_8, fraction_bits);
}

void paint(cv::Mat& canvas, const Fill& fill) {
  std::vector<std::vector<cv::Point>> rings;
  cv::Rect box;
  for (const Path& ring : fill.rings) {
    box |= cv::boundingRect(rings.emplace_back(fixed_point(ring)));
  }
  const int unit = 1 << fraction_bits;
  box = cv::Rect(box.tl() / unit - cv::Point(1, 1), box.br() / unit + cv::Point(1, 1)) &
        cv::Rect({}, canvas.size());
  if (rings.empty() || box.empty()) {
    return;
  }
  cv::Mat under = canvas(box);
  cv::Mat painted = under.clone();
  for (std::vector<cv::Point>& ring : rings) {
    cv::subtract(ring, cv::Scalar(box.x * unit, box.y * unit), ring);
  }
  cv::fillPoly(painted, rings, scalar(fill.colour), cv::LINE_8, fraction_bits);
  cv::addWeighted(painted, fill.opacity, under, 1 - fill.opacity, 0, under);
}

/// OpenCV's fonts have only ASCII. A degree sign and a square are set as small raised letters, and
/// any other character as one question mark.
struct Run {
  std::string letters;
  bool raised = false;
};

std::vector<Run> runs_of(const std::string& text) {
  std::vector<Run> runs(1);
  const std::string clean = printable(text);
  for (std::size_t i = 0; i < clean.size(); ++i) {
    const std::string_view rest = std::string_view(clean).substr(i);
    const auto byte = static_cast<unsigned char>(rest.front());
    if (rest.starts_with("°") || rest.starts_with("²")) {
      runs.push_back({rest.starts_with("°") ? "o" : "2", true});
      runs.emplace_back();
    } else if (byte < 0x80 || byte >= 0xC0) {
      runs.back().letters += byte < 0x80 ? rest.front() : '?';
    }
  }
  return runs;
}

void paint(cv::Mat& canvas, const Text& text) {
  constexpr double raised_size = 0.65;
  constexpr double raised_by = 0.38;
  const double size = text.size * oversampling;
  const int pen = std::max(1, cvRound(size * pen_per_font_size));
  const auto scale = [&](const Run& run) {
    return size / font_size_at_scale_1 * (run.raised ? raised_size : 1);
  };
  const auto width = [&](const Run& run) {
    return cv::getTextSize(run.letters, font, scale(run), 0, nullptr).width;
  };
  const std::vector<Run> runs = runs_of(text.text);
  Point at = oversampling * text.baseline;
  for (const Run& run : runs) {
    at.x -= width(run) * (text.align == Align::left ? 0 : text.align == Align::centre ? 0.5 : 1);
  }
  for (const Run& run : runs) {
    const cv::Point origin(cvRound(at.x), cvRound(at.y - (run.raised ? raised_by * size : 0)));
    cv::putText(canvas, run.letters, origin, font, scale(run), scalar(text.colour), pen);
    at.x += width(run);
  }
}

}  // namespace

cv::Mat to_pixels(const Drawing& drawing) {
  cv::Mat canvas(drawing.size * oversampling, CV_8UC3, scalar(drawing.background));
  for (const auto& any : drawing.elements) {
    std::visit([&](const auto& one) { paint(canvas, one); }, any);
  }
  cv::Mat shrunk;
  cv::resize(canvas, shrunk, drawing.size, 0, 0, cv::INTER_AREA);
  return shrunk;
}

}  // namespace contourmatch::detail
