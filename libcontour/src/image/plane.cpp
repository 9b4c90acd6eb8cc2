#include "image/plane.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "image/colour.hpp"
#include "image/quantise.hpp"
#include "image/statistics.hpp"

namespace contourmatch::detail {
namespace {

/// Alpha carries the shape if this share of the picture is transparent. Rounded corners are less.
constexpr double least_transparent_share = 0.02;

/// Eight-bit levels that span less than this, as labels do, are spread over the whole range.
constexpr double narrow_range = 64;

double brightness(const double* pixel, int channels) {
  return channels >= 3 ? luma(pixel) : pixel[0];
}

/// The reading that takes value(pixel) at each pixel.
template <typename Value>
Reading each_pixel(int channels, Value value) {
  return [=](int /*y*/, const double* pixel, std::span<double> values) {
    for (double& result : values) {
      result = value(pixel);
      pixel += channels;
    }
  };
}

Plane quantised(const cv::Mat& picture, const Reading& reading, std::optional<double> threshold) {
  return {.grey = quantise(picture, reading, threshold),
          .threshold = threshold ? std::optional(quantised_threshold) : std::nullopt};
}

/// The fast path for what has 256 levels already.
Plane from_bytes(const cv::Mat1b& grey, std::optional<double> threshold) {
  Plane plane{.grey = grey, .threshold = threshold};
  double low = 0;
  double high = 0;
  cv::minMaxIdx(grey, &low, &high);
  if (!threshold && high > low && high - low < narrow_range) {
    plane.grey = cv::Mat1b();
    grey.convertTo(plane.grey, CV_8U, 255 / (high - low), -255 * low / (high - low));
  }
  return plane;
}

Plane channel_plane(const cv::Mat& picture, int channel, std::optional<double> threshold) {
  if (picture.depth() != CV_8U) {
    const auto pick = [channel](const double* pixel) { return pixel[channel]; };
    return quantised(picture, each_pixel(picture.channels(), pick), threshold);
  }
  if (picture.channels() == 1) {
    return from_bytes(picture, threshold);
  }
  cv::Mat1b grey;
  cv::extractChannel(picture, grey, channel);
  return from_bytes(grey, threshold);
}

Plane brightness_plane(const cv::Mat& picture, std::optional<double> threshold) {
  if (picture.channels() < 3) {
    return channel_plane(picture, 0, threshold);
  }
  if (picture.depth() != CV_8U) {
    return quantised(picture, each_pixel(picture.channels(), luma), threshold);
  }
  cv::Mat1b grey;
  cv::cvtColor(picture, grey, cv::COLOR_BGR2GRAY);
  return from_bytes(grey, threshold);
}

/// The alpha of what is opaque, if alpha carries a shape.
std::optional<double> opaque_alpha(const cv::Mat& picture, const Sampling& sampling) {
  const int channel = picture.channels() - 1;
  cv::Mat alpha;
  cv::extractChannel(sampling.pixels, alpha, channel);
  double opaque = 0;
  cv::minMaxIdx(alpha, nullptr, &opaque);
  const double transparent = cv::countNonZero(alpha <= opaque / 2);
  if (transparent < least_transparent_share * static_cast<double>(alpha.total())) {
    return std::nullopt;
  }
  // No sample is opaque: either the part is small, or the channel is unused and zero throughout.
  for (int y = 0; y < picture.rows && opaque <= 0; ++y) {
    cv::Mat row;
    picture.row(y).convertTo(row, CV_64F);
    cv::minMaxIdx(row.reshape(1, picture.cols).col(channel), nullptr, &opaque);
  }
  return opaque > 0 ? std::optional(opaque) : std::nullopt;
}

/// The level that transparent pixels get: white for a dark part, else black. But where most of
/// what is opaque is a background for the rest, as in a screenshot with a margin, it is that
/// background's.
double backdrop_of(const Sampling& sampling, double opaque, Foreground foreground) {
  constexpr double clear_contrast = 0.25;
  const int channels = sampling.pixels.channels();
  const double extreme = foreground == Foreground::dark ? opaque : 0;
  std::vector<double> depths;
  for (std::size_t i = 0; i < sampling.pixels.total(); ++i) {
    const double* pixel = sampling.pixel(i);
    if (pixel[channels - 1] > opaque / 2 && std::isfinite(brightness(pixel, channels))) {
      depths.push_back(std::abs(brightness(pixel, channels) - extreme));
    }
  }
  const double usual = median(depths);
  const bool is_background =
      usual < opaque / 2 && quantile(depths, 0.99) > usual + clear_contrast * opaque;
  return is_background ? std::abs(extreme - usual) : extreme;
}

/// The brightness of a picture with transparency, laid on a backdrop.
Plane composite_plane(const cv::Mat& picture, double opaque, double backdrop,
                      std::optional<double> threshold) {
  const int channels = picture.channels();
  const auto blend = [=](const double* pixel) {
    return backdrop +
           std::min(pixel[channels - 1] / opaque, 1.0) * (brightness(pixel, channels) - backdrop);
  };
  return quantised(picture, each_pixel(channels, blend), threshold);
}

Plane with_roles(Plane plane, Foreground polarity, Foreground source = Foreground::automatic) {
  plane.polarity = polarity;
  plane.source = source;
  return plane;
}

}  // namespace

Plane plane_of(const cv::Mat& picture, Foreground foreground, std::optional<double> threshold) {
  const int channels = picture.channels();
  const bool has_alpha = channels % 2 == 0;
  const bool is_automatic = foreground == Foreground::automatic;
  if (foreground == Foreground::alpha && !has_alpha) {
    throw OptionError(
        "the picture has no alpha channel: set `foreground` to dark or light, or leave it out");
  }
  const Sampling sampling = channels > 1 ? sample_pixels(picture) : Sampling{};
  const std::optional<double> opaque = has_alpha ? opaque_alpha(picture, sampling) : std::nullopt;
  if (foreground == Foreground::alpha || (opaque && is_automatic)) {
    return with_roles(channel_plane(picture, channels - 1, threshold), Foreground::light,
                      Foreground::alpha);
  }
  if (opaque) {
    const double backdrop = backdrop_of(sampling, *opaque, foreground);
    return with_roles(composite_plane(picture, *opaque, backdrop, threshold), foreground);
  }
  const bool has_colour = channels >= 3 && !threshold && !is_grey(sampling);
  const std::optional<ColourContrast> colour =
      has_colour && is_automatic ? find_colour_contrast(picture, sampling) : std::nullopt;
  Plane plane = colour ? with_roles(from_bytes(colour->distance, std::nullopt), Foreground::light,
                                    colour->is_lighter ? Foreground::light : Foreground::dark)
                       : with_roles(brightness_plane(picture, threshold), foreground);
  plane.has_colour = has_colour;
  return plane;
}

cv::Mat1b brightness_of(const cv::Mat& picture) {
  return brightness_plane(picture, std::nullopt).grey;
}

cv::Mat1b opaque_pixels(const cv::Mat& picture) {
  if (picture.channels() % 2 != 0) {
    return {};
  }
  cv::Mat1b opaque = channel_plane(picture, picture.channels() - 1, std::nullopt).grey;
  double low = 0;
  double high = 0;
  cv::minMaxIdx(opaque, &low, &high);
  if (low >= high / 2) {
    return {};
  }
  cv::compare(opaque, high / 2, opaque, cv::CMP_GT);
  return opaque;
}

}  // namespace contourmatch::detail
