#include "files/pictures/plain_png.hpp"

#include <libdeflate.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace contourmatch::detail {
namespace {

/// The file and its inflated rows are held beside the picture. Larger ones are streamed.
constexpr std::uint64_t max_bytes = 20'000'000;

constexpr std::string_view start_of_file("\x89PNG\r\n\x1A\n\0\0\0\rIHDR", 16);
constexpr std::size_t signature_bytes = 8;
constexpr std::size_t header_bytes = start_of_file.size() + 13;
constexpr std::size_t frame_bytes = 12;  // A chunk's length, type and checksum.

enum Filter { unfiltered, by_left, by_above, by_average, by_paeth };

std::uint32_t big_endian(std::string_view bytes) {
  std::uint32_t value = 0;
  for (const char byte : bytes.substr(0, 4)) {
    value = value << 8 | static_cast<uchar>(byte);
  }
  return value;
}

/// The channels of the picture, or 0 if it is not a plain one.
int plain_channels(std::string_view head) {
  constexpr std::array<int, 7> channels_by_colour_type{1, 0, 3, 0, 2, 0, 4};
  if (head.size() < header_bytes || !head.starts_with(start_of_file)) {
    return 0;
  }
  const auto colour_type = static_cast<uchar>(head[25]);
  const bool plain = head[24] == 8 && head.substr(26, 3) == std::string_view("\0\0\0", 3);
  return plain && colour_type < channels_by_colour_type.size()
             ? channels_by_colour_type[colour_type]
             : 0;
}

/// Moves the compressed pixels to the front of the file's bytes, and gives them. Nothing if a chunk
/// is damaged, or bears on the picture.
std::string_view gather_pixel_chunks(std::string& file) {
  std::size_t gathered = 0;
  for (std::string_view rest = std::string_view(file).substr(signature_bytes);
       rest.size() >= frame_bytes;) {
    const std::size_t length = big_endian(rest);
    if (length > rest.size() - frame_bytes ||
        libdeflate_crc32(0, rest.data() + 4, length + 4) != big_endian(rest.substr(length + 8))) {
      break;
    }
    const std::string_view type = rest.substr(4, 4);
    const bool is_first = rest.data() == file.data() + signature_bytes;
    const bool is_optional = type.front() >= 'a' && type != "tRNS" && type != "eXIf";
    if (type == "IEND") {
      return {file.data(), gathered};
    }
    if (type == "IDAT") {
      std::memmove(file.data() + gathered, rest.data() + 8, length);
      gathered += length;
    } else if (!is_first && !is_optional) {
      break;
    }
    rest.remove_prefix(length + frame_bytes);
  }
  return {};
}

bool inflate_exactly(std::string_view compressed, cv::Mat& rows) {
  const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  return inflater &&
         libdeflate_zlib_decompress(inflater.get(), compressed.data(), compressed.size(), rows.data,
                                    rows.total(), nullptr) == LIBDEFLATE_SUCCESS;
}

/// The neighbour that is nearest to left + above - corner, chosen without a branch, as noise makes
/// the choice unpredictable.
int paeth(int left, int above, int corner) {
  const int from_left = std::abs(above - corner);
  const int from_above = std::abs(left - corner);
  const int from_corner = std::abs(left + above - 2 * corner);
  const int other = corner ^ ((corner ^ above) & -int{from_above <= from_corner});
  return other ^ ((other ^ left) & -int{from_left <= std::min(from_above, from_corner)});
}

/// Adds to each stored sample what its neighbours predict, and puts red and blue in OpenCV's order.
template <int Channels, typename Predict>
void restore(const uchar* stored, const uchar* above, uchar* row, int width, Predict predict) {
  std::array<int, Channels> left{};
  std::array<int, Channels> corner{};
  for (int x = 0; x < width * Channels; x += Channels) {
    for (int i = 0; i < Channels; ++i) {
      const int up = above[x + i];
      const int source = Channels >= 3 && i < 3 ? 2 - i : i;
      left[i] = static_cast<uchar>(stored[x + source] + predict(left[i], up, corner[i]));
      corner[i] = up;
      row[x + i] = static_cast<uchar>(left[i]);
    }
  }
}

/// Each of `rows` is a filter's number and then the samples. Nothing if a filter is unknown.
template <int Channels>
cv::Mat unfilter(const cv::Mat& rows) {
  cv::Mat picture(rows.rows, (rows.cols - 1) / Channels, CV_8UC(Channels));
  const std::vector<uchar> zeros(rows.cols);
  for (int y = 0; y < rows.rows; ++y) {
    const auto restore_by = [&](auto predict) {
      restore<Channels>(rows.ptr(y) + 1, y == 0 ? zeros.data() : picture.ptr(y - 1), picture.ptr(y),
                        picture.cols, predict);
    };
    switch (*rows.ptr(y)) {
      case unfiltered:
        restore_by([](int, int, int) { return 0; });
        break;
      case by_left:
        restore_by([](int left, int, int) { return left; });
        break;
      case by_above:
        restore_by([](int, int above, int) { return above; });
        break;
      case by_average:
        restore_by([](int left, int above, int) { return (left + above) >> 1; });
        break;
      case by_paeth:
        restore_by([](int left, int above, int corner) { return paeth(left, above, corner); });
        break;
      default:
        return {};
    }
  }
  return picture;
}

}  // namespace

cv::Mat try_decode_plain_png(Source& source) {
  const std::string head = source.head(header_bytes);
  const int channels = plain_channels(head);
  if (channels == 0 || source.size() > max_bytes) {
    return {};
  }
  const std::uint64_t width = big_endian(head.substr(start_of_file.size()));
  const std::uint64_t height = big_endian(head.substr(start_of_file.size() + 4));
  if (width == 0 || height == 0 || width * channels + 1 > max_bytes / height) {
    return {};
  }
  std::string file = source.whole();
  cv::Mat rows(static_cast<int>(height), static_cast<int>(width * channels + 1), CV_8UC1);
  const std::string_view compressed = gather_pixel_chunks(file);
  if (compressed.empty() || !inflate_exactly(compressed, rows)) {
    return {};
  }
  return std::array{unfilter<1>, unfilter<2>, unfilter<3>, unfilter<4>}[channels - 1](rows);
}

}  // namespace contourmatch::detail
