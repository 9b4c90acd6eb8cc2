#include "extraction.hpp"

#include <cmath>

#include "camera/projection.hpp"

namespace contourmatch::detail {
namespace {

std::string text_of(cv::Size sides) {
  return std::to_string(sides.width) + " by " + std::to_string(sides.height);
}

void validate_camera(const Calibration& calibration, cv::Size size, Point pixel_size) {
  validate(calibration);
  if (!calibration.picture_size.empty() && calibration.picture_size != size) {
    const bool is_turned = calibration.picture_size == cv::Size(size.height, size.width);
    throw InputError("the picture has " + text_of(size) + " pixels, and `calibration` is for " +
                     text_of(calibration.picture_size) +
                     (is_turned ? "; it has been turned, perhaps by its EXIF orientation, so save "
                                  "it as the sensor gave it"
                                : "; give the whole frame, and crop it with `roi`"));
  }
  if (calibration.plane && pixel_size != Point{1, 1}) {
    throw OptionError("`calibration` has a plane, which sets the unit; leave out `pixel_size`");
  }
}

void validate_picture(const cv::Mat& picture, const ExtractOptions& options) {
  if (picture.empty()) {
    throw InputError("the picture has no pixels");
  }
  if (picture.dims != 2 || picture.channels() > 4) {
    throw InputError(
        "a picture must have rows and columns of 1 to 4 channels: grey, grey and alpha, BGR or "
        "BGRA");
  }
  validate_pixel_size(options.pixel_size, "pixel_size");
  if (options.calibration) {
    validate_camera(*options.calibration, picture.size(), options.pixel_size);
  }
  if ((options.mask || options.label) && options.foreground != Foreground::automatic) {
    throw OptionError("with `mask` or `label` the foreground is given; leave out `foreground`");
  }
  if (options.label && options.threshold) {
    throw OptionError("with `label` the foreground is given; leave out `threshold`");
  }
  if ((options.mask || options.label) &&
      (options.box || !options.hint.empty() || options.network)) {
    throw OptionError(
        "with `mask` or `label` the foreground is given; leave out `box`, `hint` and `network`");
  }
  if (options.threshold && !std::isfinite(*options.threshold)) {
    throw OptionError("`threshold` must be a finite number");
  }
  for (const auto& [name, value] : {std::pair("`min_area`", options.min_area.value_or(0)),
                                    std::pair("`simplify`", options.simplify)}) {
    if (!std::isfinite(value) || value < 0) {
      throw OptionError(std::string(name) + " must be a finite number, zero or more");
    }
  }
}

/// The part of a box, the option `name`, that lies in `frame`.
cv::Rect clipped(cv::Rect box, cv::Rect frame, const std::string& name) {
  const cv::Rect2d inside = cv::Rect2d(box) & cv::Rect2d(frame);  // Doubles do not overflow.
  if (inside.empty()) {
    throw OptionError(
        "`" + name +
        "` has no pixel of the picture in it: give x, y, width and height within its " +
        text_of(frame.size()) + " pixels");
  }
  return inside;
}

}  // namespace

void validate_pixel_size(Point size, const std::string& name) {
  // The squares of all coordinates then neither overflow nor vanish.
  const auto is_valid = [](double side) { return side >= 1e-100 && side <= 1e100; };
  if (!is_valid(size.x) || !is_valid(size.y)) {
    throw OptionError("`" + name + "` must be positive, between 1e-100 and 1e100");
  }
}

cv::Rect validated_window(const cv::Mat& picture, const ExtractOptions& options) {
  validate_picture(picture, options);
  const cv::Rect whole({}, picture.size());
  return clipped(options.roi.value_or(whole), whole, "roi");
}

ExtractOptions with_priors_in(cv::Rect window, cv::Size picture, ExtractOptions options) {
  if (options.box) {
    const cv::Rect box = clipped(*options.box, cv::Rect({}, picture), "box") & window;
    if (box.empty()) {
      throw OptionError("`box` lies outside `roi`; both are in the whole picture's pixels");
    }
    options.box = box - window.tl();
  }
  if (cv::Mat& hint = options.hint; !hint.empty()) {
    if (hint.dims != 2 || hint.channels() > 4 || hint.size() != picture) {
      throw InputError("`hint` has " + text_of({hint.cols, hint.rows}) +
                       " pixels, and the picture " + text_of(picture) +
                       "; give a mask of the picture's size");
    }
    hint = hint(window);
  }
  return options;
}

}  // namespace contourmatch::detail
