#include "files/pictures/exif.hpp"

#include <cstdint>
#include <opencv2/core.hpp>

namespace contourmatch::detail {

namespace {

/// The directories of TIFF tags that EXIF data are made of. What is missing or damaged reads as 0.
class ExifTags {
 public:
  explicit ExifTags(std::string_view exif) : exif_(exif) {
    if (constexpr std::string_view prefix("Exif\0\0", 6); exif_.starts_with(prefix)) {
      exif_.remove_prefix(prefix.size());
    }
  }

  std::size_t first_directory() const { return number(4, 4); }

  /// Of a short, a long or a rational.
  double value(std::size_t directory, std::size_t tag) const {
    constexpr std::size_t entry_bytes = 12;  // Tag (2), type (2), count (4) and value (4).
    constexpr std::size_t long_type = 4;
    constexpr std::size_t rational_type = 5;
    for (std::size_t i = 0, entries = number(directory, 2); i < entries; ++i) {
      const std::size_t entry = directory + 2 + i * entry_bytes;
      if (number(entry, 2) == tag) {
        const std::size_t type = number(entry + 2, 2);
        const std::size_t at =
            number(entry + 8, type == long_type || type == rational_type ? 4 : 2);
        return type != rational_type ? static_cast<double>(at)
                                     : static_cast<double>(number(at, 4)) /
                                           std::max(static_cast<double>(number(at + 4, 4)), 1.0);
      }
    }
    return 0;
  }

 private:
  std::size_t number(std::size_t offset, std::size_t bytes) const {
    const bool big_endian = exif_.starts_with("MM");
    std::size_t value = 0;
    for (std::size_t i = 0; i < bytes && offset + bytes <= exif_.size(); ++i) {
      value = value << 8 | static_cast<uchar>(exif_[offset + (big_endian ? i : bytes - 1 - i)]);
    }
    return value;
  }

  std::string_view exif_;
};

}  // namespace

int exif_orientation(std::string_view exif) {
  constexpr std::size_t orientation_tag = 0x0112;
  const ExifTags tags(exif);
  const double value = tags.value(tags.first_directory(), orientation_tag);
  return value >= 1 && value <= 8 ? static_cast<int>(value) : 1;
}

std::optional<double> exif_focal_length(std::string_view exif, cv::Size picture) {
  constexpr std::size_t camera_directory = 0x8769;
  constexpr std::size_t on_35_mm_film = 0xA405;
  constexpr std::size_t in_millimetres = 0x920A;
  constexpr std::size_t sensor_resolution = 0xA20E;
  constexpr std::size_t resolution_unit = 0xA210;
  constexpr std::size_t sensor_width = 0xA002;
  constexpr double film_diagonal = 43.267;
  const ExifTags tags(exif);
  const auto directory =
      static_cast<std::size_t>(tags.value(tags.first_directory(), camera_directory));
  const auto value = [&](std::size_t tag) {
    return directory == 0 ? 0 : tags.value(directory, tag);
  };
  double focal_length =
      value(on_35_mm_film) * std::hypot(picture.width, picture.height) / film_diagonal;
  if (focal_length == 0) {
    const double unit = value(resolution_unit) == 3 ? 10 : value(resolution_unit) == 4 ? 1 : 25.4;
    const double resized = value(sensor_width) > 0 ? picture.width / value(sensor_width) : 1;
    focal_length = value(in_millimetres) * value(sensor_resolution) / unit * resized;
  }
  return focal_length > 0 ? std::optional(focal_length) : std::nullopt;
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
