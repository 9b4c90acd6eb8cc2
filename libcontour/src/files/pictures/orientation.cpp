#include "files/pictures/orientation.hpp"

#include <cstdint>
#include <opencv2/core.hpp>

namespace contourmatch::detail {

int exif_orientation(std::string_view exif) {
  constexpr std::string_view prefix("Exif\0\0", 6);
  constexpr std::size_t orientation_tag = 0x0112;
  constexpr std::size_t long_type = 4;
  constexpr std::size_t entry_bytes = 12;  // Tag (2), type (2), count (4) and value (4).
  if (exif.starts_with(prefix)) {
    exif.remove_prefix(prefix.size());
  }
  const bool big_endian = exif.starts_with("MM");
  const auto number = [&](std::size_t offset, std::size_t bytes) {
    std::size_t value = 0;
    for (std::size_t i = 0; i < bytes && offset + bytes <= exif.size(); ++i) {
      value = value << 8 | static_cast<uchar>(exif[offset + (big_endian ? i : bytes - 1 - i)]);
    }
    return value;
  };
  const std::size_t directory = number(4, 4);
  const std::size_t entries = number(directory, 2);
  for (std::size_t i = 0; i < entries; ++i) {
    const std::size_t entry = directory + 2 + i * entry_bytes;
    if (number(entry, 2) == orientation_tag) {
      const std::size_t value = number(entry + 8, number(entry + 2, 2) == long_type ? 4 : 2);
      return value >= 1 && value <= 8 ? static_cast<int>(value) : 1;
    }
  }
  return 1;
}

cv::Mat turn_upright(cv::Mat stored, int orientation) {
  // 5 to 8 are 1 to 4 with rows and columns exchanged.
  if (orientation >= 5 && orientation <= 8) {
    stored = cv::Mat(stored.t());
    orientation -= 4;
  }
  // 2 is mirrored left to right, 3 both ways and 4 top to bottom: cv::flip's 1, -1 and 0.
  if (orientation >= 2 && orientation <= 4) {
    cv::flip(stored, stored, orientation == 2 ? 1 : orientation - 4);
  }
  return stored;
}

}  // namespace contourmatch::detail
