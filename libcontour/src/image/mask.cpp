#include "image/mask.hpp"

#include <cstring>
#include <unordered_map>

#include "image/plane.hpp"
#include "masks.hpp"

namespace contourmatch {
namespace detail {
namespace {

std::vector<cv::Mat> colour_planes(const cv::Mat& picture) {
  std::vector<cv::Mat> planes;
  cv::split(picture, planes);
  planes.resize(planes.size() < 3 ? 1 : 3);
  return planes;
}

cv::Mat label_plane(const cv::Mat& picture) {
  const std::vector<cv::Mat> planes = colour_planes(picture);
  for (const cv::Mat& other : std::span(planes).subspan(1)) {
    if (cv::countNonZero(other != planes[0]) > 0) {
      throw InputError(
          "the mask has colours and no palette, so its labels have no numbers; save it in grey or "
          "with a palette");
    }
  }
  return planes[0];
}

cv::Rect window_in(const cv::Mat& mask, const std::optional<cv::Rect>& roi) {
  const cv::Rect whole({}, mask.size());
  return roi.value_or(whole) & whole;
}

/// Whether the pixel equals the next in its row and in its column.
bool is_flat(const cv::Mat& picture, int x, int y) {
  const auto equals = [&](const uchar* other) {
    return std::memcmp(picture.ptr(y, x), other, picture.elemSize()) == 0;
  };
  return equals(picture.ptr(y, x + 1)) && equals(picture.ptr(y + 1, x));
}

/// How many values a picture has, and how many of those fill a flat region somewhere.
struct ValueCensus {
  std::size_t all = 0;
  std::size_t flat = 0;

  explicit ValueCensus(const cv::Mat& picture) {
    std::unordered_map<std::string_view, bool> is_flat_somewhere;
    for (int y = 0; y + 1 < picture.rows; ++y) {
      std::string_view last;
      bool* known = nullptr;
      for (int x = 0; x + 1 < picture.cols; ++x) {
        const std::string_view value(picture.ptr<char>(y, x), picture.elemSize());
        known = value == last ? known : &is_flat_somewhere[last = value];
        *known = *known || is_flat(picture, x, y);
      }
    }
    all = is_flat_somewhere.size();
    flat = std::ranges::count_if(is_flat_somewhere, [](const auto& entry) { return entry.second; });
  }

  /// The values along an anti-aliased edge are flat nowhere. A few labels may be as thin.
  bool are_labels() const { return static_cast<double>(flat) >= 0.8 * static_cast<double>(all); }
};

/// Whether all of the foreground has one value, as nearly every mask's has. This is the quick test.
bool is_binary(const cv::Mat& picture, const cv::Mat1b& foreground) {
  return std::ranges::all_of(colour_planes(picture), [&](const cv::Mat& plane) {
    double low = 0;
    double high = 0;
    cv::minMaxIdx(plane, &low, &high, nullptr, nullptr, foreground);
    return low == high;
  });
}

}  // namespace

std::optional<Warning> doubt_about_values(const cv::Mat& picture, const cv::Mat1b& foreground) {
  constexpr std::size_t fewest_soft_values = 6;  // Fewer may all be thin labels.
  if (picture.depth() == CV_16F || is_binary(picture, foreground)) {
    return std::nullopt;
  }
  const ValueCensus values(picture);
  cv::Mat whole;
  picture.convertTo(whole, CV_32S);
  whole.convertTo(whole, picture.depth());
  const bool has_fractions = cv::countNonZero(cv::Mat(cv::abs(picture - whole)).reshape(1) > 0) > 0;
  if (has_fractions || (values.all >= fewest_soft_values && !values.are_labels())) {
    return Warning("soft-mask",
                   "its values fade, as a probability map's or a JPEG's do, and all that is not "
                   "zero was kept; give `threshold`");
  }
  if (cv::countNonZero(foreground) == static_cast<int>(foreground.total())) {
    return Warning("no-background",
                   "no pixel is zero, as with a colour map, so `mask` kept the whole picture; give "
                   "`threshold` or `label`, or save the mask's own values");
  }
  return std::nullopt;
}

cv::Mat1b foreground_of(const cv::Mat& picture, const ExtractOptions& options) {
  if (options.label) {
    return label_plane(picture) == *options.label;
  }
  cv::Mat1b mask(picture.size(), 0);
  for (const cv::Mat& plane : colour_planes(picture)) {
    mask |= options.threshold ? plane > *options.threshold
                              : (plane > 0) | (plane < 0);  // NaN is neither.
  }
  const cv::Mat1b opaque = opaque_pixels(picture);
  if (opaque.empty()) {
    return mask;
  }
  mask &= opaque;
  return options.threshold || cv::countNonZero(mask) > 0 ? mask : opaque;
}

bool is_noiseless(const cv::Mat& picture) {
  constexpr int grid = 32;
  constexpr double least_flat_share = 0.6;
  int flat = 0;
  for (int i = 0; i < grid * grid && picture.rows > 1 && picture.cols > 1; ++i) {
    flat +=
        is_flat(picture, i % grid * (picture.cols - 1) / grid, i / grid * (picture.rows - 1) / grid)
            ? 1
            : 0;
  }
  return flat >= least_flat_share * grid * grid;
}

bool has_several_labels(const cv::Mat& picture) {
  if (!is_noiseless(picture)) {
    return false;
  }
  const ValueCensus values(picture);
  const cv::Mat1b mask = foreground_of(picture);
  cv::Mat1b border;
  cv::vconcat(std::vector<cv::Mat>{mask.row(0).t(), mask.row(mask.rows - 1).t(), mask.col(0),
                                   mask.col(mask.cols - 1)},
              border);
  return values.flat > 2 && values.are_labels() && cv::countNonZero(border) < border.rows / 2;
}

std::map<int, cv::Rect> label_boxes(const cv::Mat& mask, const std::optional<cv::Rect>& roi) {
  const cv::Rect window = window_in(mask, roi);
  std::map<int, cv::Rect> boxes;
  if (window.empty()) {
    return boxes;
  }
  const cv::Mat plane = label_plane(mask(window));
  cv::Mat1d row;
  for (int y = 0; y < plane.rows; ++y) {
    plane.row(y).convertTo(row, CV_64F);
    for (int start = 0, end = 1; start < plane.cols; start = end++) {
      const double value = row(start);
      while (end < plane.cols && row(end) == value) {
        ++end;
      }
      if (value != 0 && !std::isnan(value)) {
        if (value != cv::saturate_cast<int>(value)) {
          throw InputError("the mask has a value that is no whole number, and so no label");
        }
        boxes[static_cast<int>(value)] |= cv::Rect(start, y, end - start, 1) + window.tl();
      }
    }
  }
  return boxes;
}

PixelOverlap pixel_overlap(const cv::Mat& a, const ExtractOptions& of_a, const cv::Mat& b,
                           const ExtractOptions& of_b) {
  const cv::Rect in_a = window_in(a, of_a.roi);
  const cv::Rect in_b = window_in(b, of_b.roi);
  const cv::Mat1b first = foreground_of(a(in_a), of_a);
  const cv::Mat1b second = foreground_of(b(in_b), of_b);
  const cv::Rect in_both = in_a & in_b;
  const double shared =
      in_both.empty() ? 0
                      : cv::countNonZero(first(in_both - in_a.tl()) & second(in_both - in_b.tl()));
  const double sum = 1.0 * cv::countNonZero(first) + cv::countNonZero(second);
  return sum == 0 ? PixelOverlap() : PixelOverlap{2 * shared / sum, shared / (sum - shared)};
}

}  // namespace detail

std::vector<int> labels_of(const cv::Mat& mask) {
  std::vector<int> labels;
  for (const auto& [label, box] : detail::label_boxes(mask, std::nullopt)) {
    labels.push_back(label);
  }
  return labels;
}

}  // namespace contourmatch
