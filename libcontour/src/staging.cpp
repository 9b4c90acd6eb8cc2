#include "staging.hpp"

#include "camera/projection.hpp"
#include "extraction.hpp"
#include "image/colour.hpp"
#include "image/plane.hpp"
#include "opencv_geometry.hpp"
#include "paper/isolate.hpp"
#include "paper/paper_plane.hpp"
#include "segment/priors/guides.hpp"

namespace contourmatch::detail {
namespace {

void validate_sheet(PaperSize size, const cv::Mat& picture, const ExtractOptions& options) {
  if (!(std::min(size.width, size.height) > 1e-6 && size.width + size.height < 1e9)) {
    throw OptionError("`sheet` needs two positive sides, in millimetres");
  }
  if (options.calibration || options.pixel_size != Point{1, 1}) {
    throw OptionError(
        "`sheet` sets the plane and the unit; leave out `pixel_size`, and give a `calibration` as "
        "`lens`");
  }
  if (options.mask || options.label) {
    throw OptionError("`sheet` is for photographs; leave out `mask` and `label`");
  }
  if (options.threshold && picture.depth() != CV_8U) {
    throw OptionError("with `sheet`, `threshold` takes only a picture of 8 bits; leave it out");
  }
}

/// 8-bit grey or BGR.
cv::Mat plain_photograph(const cv::Mat& picture) {
  if (picture.channels() < 3) {
    return brightness_of(picture);
  }
  cv::Mat bytes = as_bytes(picture);
  if (bytes.channels() == 4) {
    cv::cvtColor(bytes, bytes, cv::COLOR_BGRA2BGR);
  }
  return bytes;
}

/// The least of the channels: wood may be as bright as paper, but is less blue.
cv::Mat1b whiteness_of(const cv::Mat& photograph) {
  std::vector<cv::Mat> channels;
  cv::split(photograph, channels);
  for (const cv::Mat& channel : channels) {
    cv::min(channels[0], channel, channels[0]);
  }
  return channels[0];
}

Staged on_sheet(const cv::Mat& picture, ExtractOptions options, PaperSize size, Calibration lens) {
  validate_sheet(size, picture, options);
  lens.plane.reset();
  options.calibration = lens;
  const cv::Rect window = validated_window(picture, options);
  lens.picture_size = picture.size();
  const cv::Mat photograph = plain_photograph(picture);
  const std::optional<PaperSides> sides = find_paper(whiteness_of(photograph), lens);
  if (!sides) {
    throw InputError(
        "no `sheet` was found; show some of all four sides of the paper, on a darker ground");
  }
  Calibration camera = plane_of_paper(*sides, size, lens);
  Staged result{picture, std::move(options), std::exchange(camera.doubts, {})};
  result.options.calibration = std::move(camera);
  if (!has_guides(result.options)) {
    const Isolated isolated = isolate_on_paper(photograph, *sides, lens);
    result.picture = isolated.picture;
    result.options.roi = (isolated.window & window).empty() ? window : isolated.window & window;
    if (isolated.has_lost_overhang) {
      result.doubts.emplace_back(
          "cut-off",
          "the part runs off the `sheet`, onto a ground like itself, and was "
          "cut there; move it onto the paper, or give `box`");
    }
  }
  return result;
}

}  // namespace

Staged staged(const cv::Mat& picture, ExtractOptions options, std::optional<double> focal_length) {
  const std::optional<PaperSize> sheet = std::exchange(options.sheet, {});
  std::optional<Calibration> lens = std::exchange(options.lens, {});
  const double height = std::exchange(options.height, 0);
  if (lens && !sheet) {
    throw OptionError("`lens` goes with `sheet`; without one, give it as `calibration`");
  }
  if (!lens && focal_length && height != 0) {
    lens.emplace().camera_matrix = {*focal_length,
                                    0,
                                    (picture.cols - 1) / 2.0,
                                    0,
                                    *focal_length,
                                    (picture.rows - 1) / 2.0,
                                    0,
                                    0,
                                    1};
  }
  Staged result = sheet ? with_opencv([&] {
    return on_sheet(picture, options, *sheet, lens.value_or(Calibration()));
  })
                        : Staged{picture, std::move(options)};
  if (height != 0) {
    result.options.calibration = raised(result.options.calibration.value_or(Calibration()), height);
  }
  return result;
}

}  // namespace contourmatch::detail
