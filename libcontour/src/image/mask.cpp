#include "image/mask.hpp"

#include <cstring>
#include <set>
#include <unordered_map>

#include "image/plane.hpp"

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

/// Whether the pixel equals the next in its row and in its column.
bool is_flat(const cv::Mat& picture, int x, int y) {
  const auto equals = [&](const uchar* other) {
    return std::memcmp(picture.ptr(y, x), other, picture.elemSize()) == 0;
  };
  return equals(picture.ptr(y, x + 1)) && equals(picture.ptr(y + 1, x));
}

}  // namespace

cv::Mat1b foreground_of(const cv::Mat& picture, std::optional<int> label) {
  if (label) {
    return label_plane(picture) == *label;
  }
  cv::Mat1b mask(picture.size(), 0);
  for (const cv::Mat& plane : colour_planes(picture)) {
    mask |= (plane > 0) | (plane < 0);  // NaN is neither.
  }
  const cv::Mat1b opaque = opaque_pixels(picture);
  if (opaque.empty()) {
    return mask;
  }
  mask &= opaque;
  return cv::countNonZero(mask) > 0 ? mask : opaque;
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
  // The values along an anti-aliased edge are flat nowhere. A few labels may be as thin.
  constexpr double least_flat_share = 0.8;
  if (!is_noiseless(picture)) {
    return false;
  }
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
  const auto flat =
      std::ranges::count_if(is_flat_somewhere, [](const auto& entry) { return entry.second; });
  const cv::Mat1b mask = foreground_of(picture, std::nullopt);
  cv::Mat1b border;
  cv::vconcat(std::vector<cv::Mat>{mask.row(0).t(), mask.row(mask.rows - 1).t(), mask.col(0),
                                   mask.col(mask.cols - 1)},
              border);
  return flat > 2 &&
         static_cast<double>(flat) >=
             least_flat_share * static_cast<double>(is_flat_somewhere.size()) &&
         cv::countNonZero(border) < border.rows / 2;
}

}  // namespace detail

std::vector<int> labels_of(const cv::Mat& mask) {
  const cv::Mat plane = detail::label_plane(mask);
  std::set<int> labels;
  cv::Mat1d row;
  for (int y = 0; y < plane.rows; ++y) {
    plane.row(y).convertTo(row, CV_64F);
    for (double last = 0; const double value : row) {
      if (value != last && value != 0 && !std::isnan(value)) {
        if (value != cv::saturate_cast<int>(value)) {
          throw InputError("the mask has a value that is no whole number, and so no label");
        }
        labels.insert(static_cast<int>(last = value));
      }
    }
  }
  return {labels.begin(), labels.end()};
}

}  // namespace contourmatch
