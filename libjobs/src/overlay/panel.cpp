#include "overlay/panel.hpp"

#include "camera/projection.hpp"

#include <cmath>
#include <opencv2/imgproc.hpp>
#include <optional>

namespace contourmatch::detail {
namespace {

constexpr double finest_step = 0.7;    // In the drawing's pixels: closer vertices add nothing.
constexpr double colour_step = 1.5;    // How often a colour is asked for along an edge.
constexpr double dot_per_width = 2.5;  // A lone point must be larger than a line is wide.
constexpr double margin_share = 0.08;
constexpr double least_share_of_picture = 0.6;  // Smaller shapes are shown closer up.
constexpr double picture_brightness = 0.62;     // Leaves the brightest tones to the outlines.
constexpr double zoom_that_shows_pixels = 4;

/// The part of a segment that lies in `frame`, by Liang and Barsky's method.
std::optional<std::array<Point, 2>> clip(Point start, Point end, const Box& frame) {
  const Point step = end - start;
  double enter = 0;
  double leave = 1;
  for (double Point::*axis : {&Point::x, &Point::y}) {
    const double to_low = frame.low.*axis - start.*axis;
    const double to_high = frame.high.*axis - start.*axis;
    if (step.*axis != 0) {
      enter = std::max(enter, std::min(to_low / step.*axis, to_high / step.*axis));
      leave = std::min(leave, std::max(to_low / step.*axis, to_high / step.*axis));
    } else if (to_low > 0 || to_high < 0) {
      return std::nullopt;
    }
  }
  if (enter > leave) {
    return std::nullopt;
  }
  return std::array{start + enter * step, start + leave * step};
}

/// 8-bit BGR on the picture's own range, with what is transparent shown against mid-grey.
cv::Mat displayable(const cv::Mat& picture, cv::Rect crop, cv::Size size) {
  cv::Mat levels = picture(crop);
  if (levels.depth() != CV_8U && levels.depth() != CV_16U) {
    levels.convertTo(levels, CV_32F);
    levels = levels.clone();
    cv::patchNaNs(levels);
  }
  cv::Mat shrunk;
  cv::resize(levels, shrunk, size, 0, 0, cv::INTER_AREA);
  std::vector<cv::Mat> planes;
  cv::split(shrunk, planes);
  cv::Mat opacity(size, CV_32F, 1.0);
  if (planes.size() % 2 == 0) {
    cv::normalize(planes.back(), opacity, 1, 0, cv::NORM_INF, CV_32F);
    planes.pop_back();
  }
  planes.resize(3, cv::Mat(planes.front()));
  cv::Mat colour;
  cv::merge(planes, colour);
  // Label masks and 12-bit cameras use little of their type's range.
  constexpr double darkest_white = 64;
  if (picture.depth() != CV_8U || cv::norm(picture, cv::NORM_INF) < darkest_white) {
    cv::normalize(colour, colour, 0, 255, cv::NORM_MINMAX, CV_8U);
  }
  cv::Mat blended;
  cv::blendLinear(colour, cv::Mat(size, CV_8UC3, cv::Scalar::all(128)), opacity, 1 - opacity,
                  blended);
  return blended;
}

}  // namespace

Panel::Panel(Drawing& drawing, const Box& frame, const Box& view, const Operand* backdrop)
    : drawing_(drawing),
      frame_(frame),
      camera_(backdrop != nullptr ? camera_of(backdrop->options) : std::nullopt) {
  Box shown = view;
  if (camera_) {
    const cv::Size size = backdrop->picture.size();
    camera_pixel_ = pixel_size_of(*camera_, size);
    Path pixels;
    for (const Point corner : rectangle(view)) {
      const Point pixel = camera_->to_picture(corner);
      pixels.push_back({std::clamp<double>(pixel.x, 0, size.width),
                        std::clamp<double>(pixel.y, 0, size.height)});
    }
    const bool is_whole = view.size().x >= whole_picture(*backdrop).size().x;
    shown = is_whole ? Box::from_corner({}, {1.0 * size.width, 1.0 * size.height})
                     : with_margin(Box::around(pixels));
  }
  centre_ = shown.centre();
  scale_ = std::min(frame.size().x / shown.size().x, frame.size().y / shown.size().y);
  drawing_.add(Fill{{rectangle(frame)}, colours::panel});
}

Point Panel::to_shapes(Point point) const {
  return camera_ ? try_to_plane(*camera_, unframed(point)).value_or(Point{}) : unframed(point);
}

void Panel::add_backdrop(const Operand& input) const {
  if (input.picture.empty()) {
    add_body(input.shape(), colours::faint);
  } else {
    add_picture(input.photograph, camera_ ? Point{1, 1} : input.options.pixel_size);
  }
}

void Panel::add_picture(const cv::Mat& picture, Point pixel_size) const {
  const auto pixel_at = [&](Point in_drawing) {
    const Point point = unframed(in_drawing);
    return cv::Point(cvRound(std::clamp<double>(point.x / pixel_size.x, 0, picture.cols)),
                     cvRound(std::clamp<double>(point.y / pixel_size.y, 0, picture.rows)));
  };
  const cv::Rect crop =
      cv::Rect(pixel_at(frame_.low) - cv::Point(2, 2), pixel_at(frame_.high) + cv::Point(2, 2)) &
      cv::Rect({}, picture.size());
  // warpAffine only samples, so a picture that is shown smaller is averaged down first.
  const Point zoom = scale_ * pixel_size;
  const cv::Size size(cvCeil(crop.width * std::min(1.0, zoom.x)),
                      cvCeil(crop.height * std::min(1.0, zoom.y)));
  const cv::Mat source = displayable(picture, crop, size) * picture_brightness;

  const Point step{zoom.x * crop.width / size.width, zoom.y * crop.height / size.height};
  const Point corner = framed({(crop.x - 0.5) * pixel_size.x, (crop.y - 0.5) * pixel_size.y});
  const Point shift = corner + step / 2 - frame_.low - Point{0.5, 0.5};
  const Colour ground = colours::panel;
  Bitmap shown{cv::Point(cvRound(frame_.low.x), cvRound(frame_.low.y))};
  cv::warpAffine(source, shown.pixels, cv::Matx23d(step.x, 0, shift.x, 0, step.y, shift.y),
                 cv::Size(cvRound(frame_.size().x), cvRound(frame_.size().y)),
                 step.x < zoom_that_shows_pixels ? cv::INTER_LINEAR : cv::INTER_NEAREST,
                 cv::BORDER_CONSTANT, cv::Scalar(ground.blue, ground.green, ground.red));
  drawing_.add(std::move(shown));
}

std::vector<Path> Panel::visible_pieces(const Path& path, bool closed) const {
  std::vector<Path> pieces;
  bool goes_on = false;
  const auto add_edge = [&](Point start, Point end) {
    const auto visible = clip(to_drawing(start), to_drawing(end), frame_);
    if (visible && !goes_on) {
      pieces.push_back({(*visible)[0]});
    }
    if (visible) {
      Path& piece = pieces.back();
      if (piece.size() > 1 && norm(piece.back() - piece[piece.size() - 2]) < finest_step) {
        piece.pop_back();
      }
      piece.push_back((*visible)[1]);
    }
    goes_on = visible && frame_.contains(to_drawing(end));
  };
  for_each_edge(path, closed || path.size() == 1, [&](Point start, Point end) {
    // A lens bends long edges.
    const int steps =
        camera_ ? 1 + static_cast<int>(std::min(scale() * norm(end - start) / 20, 64.0)) : 1;
    for (int step = steps; step > 0; --step) {
      const Point next = step == 1 ? end : start + (end - start) / step;
      add_edge(std::exchange(start, next), next);
    }
  });
  return pieces;
}

void Panel::add_body(const Shape& shape, Colour colour) const {
  for (const Polygon& polygon : shape.polygons) {
    Fill fill{.colour = colour, .opacity = body_opacity};
    bool is_whole = true;
    for (const Path& ring : polygon.rings) {
      is_whole &=
          std::ranges::all_of(ring, [&](Point p) { return frame_.contains(to_drawing(p)); });
      std::ranges::move(visible_pieces(ring, true), std::back_inserter(fill.rings));
    }
    if (is_whole) {  // The pieces of a ring that is cut do not bound its body.
      drawing_.add(std::move(fill));
    }
  }
}

void Panel::add_outline(const Shape& shape, Colour colour, double width) const {
  for_each_path(shape, [&](const Path& path, bool closed) {
    for (Path& piece : visible_pieces(path, closed)) {
      drawing_.add(Stroke{std::move(piece), colour, width});
    }
  });
  add_outline(
      Shape::from_points(shape.points), [=](Point) { return colour; }, width);
}

void Panel::add_outline(const Shape& shape, const std::function<Colour(Point)>& colour_at,
                        double width) const {
  for_each_path(shape, [&](const Path& path, bool closed) {
    for (const Path& piece : visible_pieces(path, closed)) {
      Stroke run{{piece.front()}, colour_at(to_shapes(piece.front())), width};
      for_each_edge(piece, false, [&](Point start, Point end) {
        const int steps = cvCeil(norm(end - start) / colour_step);
        for (int step = 1; step <= steps; ++step) {
          const Point point = start + (static_cast<double>(step) / steps) * (end - start);
          const Colour colour = colour_at(to_shapes(point));
          if (colour != run.colour || step == steps) {
            run.path.push_back(point);
          }
          if (colour != run.colour) {
            drawing_.add(std::exchange(run, {{point}, colour, width}));
          }
        }
      });
      drawing_.add(std::move(run));
    }
  });
  for (const Point point : shape.points) {
    if (frame_.contains(to_drawing(point))) {
      drawing_.add(Stroke{{to_drawing(point)}, colour_at(point), dot_per_width * width});
    }
  }
}

Box with_margin(const Box& bounds) {
  // A single point, or a speck far from the origin, still needs a view that doubles can tell apart.
  const double least = 1e-12 * norm(bounds.centre());
  const double margin = std::max(margin_share * bounds.longer_side(), least);
  return Box::about(bounds.centre(), bounds.size() + (margin > 0 ? 2 * margin : 1) * Point{1, 1});
}

Box whole_picture(const Operand& input) {
  if (const std::optional<Calibration> camera = camera_of(input.options)) {
    return plane_view(*camera, {{}, input.picture.size()});
  }
  const Point pixel = input.options.pixel_size;
  return Box::from_corner(-pixel / 2, {pixel.x * input.picture.cols, pixel.y * input.picture.rows});
}

Box view_of(const Operand& input, const Box& shapes) {
  if (input.picture.empty()) {
    return with_margin(shapes);
  }
  const Box whole = whole_picture(input);
  const bool is_small = shapes.size().x < least_share_of_picture * whole.size().x &&
                        shapes.size().y < least_share_of_picture * whole.size().y;
  return is_small ? with_margin(shapes) : whole.joined(shapes);
}

}  // namespace contourmatch::detail
