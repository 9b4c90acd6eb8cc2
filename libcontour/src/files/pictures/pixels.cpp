#include "files/pictures/pixels.hpp"

#include <algorithm>
#include <limits>
#include <opencv2/core.hpp>
#include <string>

#include "contourmatch/error.hpp"
#include "files/limits.hpp"

namespace contourmatch::detail {
namespace {

template <typename Index>
Palette colours_in_use(const cv::Mat_<Index>& indices, const Palette& palette) {
  std::vector<char> used(std::size_t{std::numeric_limits<Index>::max()} + 1);
  for (int y = 0; y < indices.rows; ++y) {
    std::for_each_n(indices[y], indices.cols, [&](Index index) { used[index] = 1; });
  }
  Palette colours;
  for (std::size_t index = 0; index < used.size(); ++index) {
    if (used[index] != 0 && index >= palette.size()) {
      fail_damaged("picture", "a pixel's colour is not in the palette");
    }
    if (used[index] != 0) {
      colours.push_back(palette[index]);
    }
  }
  return colours;
}

/// Looks up the given channels of each pixel's colour.
template <int... Channels, typename Index>
cv::Mat look_up(const cv::Mat_<Index>& indices, const Palette& palette) {
  using Pixel = cv::Vec<uchar, sizeof...(Channels)>;
  cv::Mat picture(indices.size(), CV_8UC(Pixel::channels));
  for (int y = 0; y < indices.rows; ++y) {
    std::transform(indices[y], indices[y] + indices.cols, picture.ptr<Pixel>(y),
                   [&](Index index) { return Pixel(palette[index][Channels]...); });
  }
  return picture;
}

template <typename Index>
cv::Mat colours_of(const cv::Mat_<Index>& indices, const Palette& palette) {
  const Palette used = colours_in_use(indices, palette);
  const auto all = [&](auto holds) { return std::all_of(used.begin(), used.end(), holds); };
  if (used.size() > 1 && all([&](const cv::Vec4b& colour) { return colour == used.front(); })) {
    return indices;
  }
  const bool opaque = all([](const cv::Vec4b& colour) { return colour[3] == UINT8_MAX; });
  if (all([](const cv::Vec4b& colour) {
        return colour[0] == colour[1] && colour[1] == colour[2];
      })) {
    return opaque ? look_up<0>(indices, palette) : look_up<0, 3>(indices, palette);
  }
  return opaque ? look_up<0, 1, 2>(indices, palette) : look_up<0, 1, 2, 3>(indices, palette);
}

}  // namespace

void check_picture_size(std::uint64_t width, std::uint64_t height) {
  if (width == 0 || height == 0) {
    fail_damaged("picture", "it has no pixels");
  }
  if (width > max_pixels / height) {
    throw InputError("has " + std::to_string(width) + " by " + std::to_string(height) +
                     " pixels, over the limit of " + std::to_string(max_pixels / 1'000'000) +
                     " megapixels; crop it or scale it down");
  }
}

cv::Mat allocate_picture(std::uint64_t width, std::uint64_t height, int type) {
  check_picture_size(width, height);
  return cv::Mat(static_cast<int>(height), static_cast<int>(width), type);
}

Contents apply_palette(const cv::Mat& indices, const Palette& palette) {
  return {.picture = indices.depth() == CV_8U ? colours_of<uchar>(indices, palette)
                                              : colours_of<ushort>(indices, palette),
          .indices = indices};
}

Contents with_pages(Contents first, bool has_more) {
  if (has_more) {
    first.doubts.emplace_back(
        "more-pages",
        "only its first page or frame was read; save the one that you mean as a file of its own");
  }
  return first;
}

void fail_damaged(std::string_view format, std::string_view cause) {
  throw InputError("cannot be decoded as a " + std::string(format) + " (" + std::string(cause) +
                   "); copy or save it again");
}

}  // namespace contourmatch::detail
