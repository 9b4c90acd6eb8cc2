// Windows and OS/2 bitmaps: indexed, run-length coded, or in 16, 24 or 32 bits with any masks.
#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <vector>

#include "files/pictures/decoders.hpp"
#include "files/pictures/exif.hpp"
#include "files/pictures/pixels.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::uint32_t file_header_bytes = 14;
constexpr std::uint32_t core_header_bytes = 12;  // OS/2's, with 16-bit sizes.
constexpr std::uint32_t info_header_bytes = 40;
constexpr std::uint32_t header_bytes_with_alpha = 56;

enum Compression : std::uint32_t {
  uncompressed = 0,
  runs_of_8_bits = 1,
  runs_of_4_bits = 2,
  bit_fields = 3,
  alpha_bit_fields = 6,
};

struct Header {
  std::uint32_t pixels_offset = 0;
  std::uint32_t size = 0;
  std::int64_t width = 0;
  std::int64_t height = 0;  ///< Negative if the top row comes first.
  int bits = 0;
  std::uint32_t compression = uncompressed;
  std::uint32_t colours = 0;
  std::array<std::uint32_t, 4> masks{};  ///< Blue, green, red and alpha.

  bool has_runs() const { return compression == runs_of_8_bits || compression == runs_of_4_bits; }
  std::size_t row_bytes() const { return static_cast<std::size_t>((width * bits + 31) / 32 * 4); }
};

[[noreturn]] void fail_bmp(std::string_view cause) {
  fail_damaged("BMP", cause);
}

std::uint32_t little_endian(const uchar* bytes, int count) {
  std::uint32_t value = 0;
  for (int i = count - 1; i >= 0; --i) {
    value = value << 8 | bytes[i];
  }
  return value;
}

std::uint32_t read_number(Source& source, int count) {
  std::array<uchar, 4> bytes{};
  source.read(bytes.data(), count);
  return little_endian(bytes.data(), count);
}

/// Without masks, the fourth byte of a pixel is reserved, and is not alpha.
void read_masks(Source& source, Header& header) {
  if (header.compression == uncompressed) {
    header.masks = header.bits == 16 ? std::array{0x1FU, 0x3E0U, 0x7C00U, 0U}
                                     : std::array{0xFFU, 0xFF00U, 0xFF0000U, 0U};
    return;
  }
  source.seek(file_header_bytes + info_header_bytes);
  for (const int channel : {2, 1, 0}) {
    header.masks[channel] = read_number(source, 4);
  }
  if (header.size >= header_bytes_with_alpha || header.compression == alpha_bit_fields) {
    header.masks[3] = read_number(source, 4);
  }
}

bool is_known_coding(const Header& header) {
  switch (header.compression) {
    case uncompressed:
      return header.bits == 24 ||
             (header.bits <= 32 && std::has_single_bit(static_cast<unsigned>(header.bits)));
    case runs_of_8_bits:
      return header.bits == 8;
    case runs_of_4_bits:
      return header.bits == 4;
    case bit_fields:
    case alpha_bit_fields:
      return header.bits == 16 || header.bits == 32;
    default:
      return false;
  }
}

Header read_header(Source& source) {
  Header header;
  source.seek(file_header_bytes - 4);
  header.pixels_offset = read_number(source, 4);
  header.size = read_number(source, 4);
  const int size_bytes = header.size == core_header_bytes ? 2 : 4;
  header.width = static_cast<std::int32_t>(read_number(source, size_bytes));
  header.height = static_cast<std::int32_t>(read_number(source, size_bytes));
  read_number(source, 2);  // Planes.
  header.bits = static_cast<int>(read_number(source, 2));
  if (header.size >= info_header_bytes) {
    header.compression = read_number(source, 4);
    source.seek(file_header_bytes + info_header_bytes - 8);
    header.colours = read_number(source, 4);
  }
  if (header.size < core_header_bytes || header.width < 0 || !is_known_coding(header) ||
      header.pixels_offset < file_header_bytes + std::uint64_t{header.size}) {
    fail_bmp("its header is damaged, or of an unknown kind");
  }
  if (header.bits > 8) {
    read_masks(source, header);
  }
  return header;
}

Palette read_palette(Source& source, const Header& header) {
  const std::uint32_t entry_bytes = header.size == core_header_bytes ? 3 : 4;
  const std::uint32_t start = file_header_bytes + header.size;
  const std::uint32_t most =
      std::min(1U << header.bits, (header.pixels_offset - start) / entry_bytes);
  Palette palette(header.colours == 0 ? most : std::min(header.colours, most));
  source.seek(start);
  for (cv::Vec4b& colour : palette) {
    source.read(colour.val, entry_bytes);
    colour[3] = UINT8_MAX;
  }
  return palette;
}

/// Pixels that the runs leave out have index 0. Encoders pad rows, so runs are clipped at the side.
cv::Mat read_runs(Source& source, const Header& header) {
  enum Escape { end_of_row, end_of_picture, jump };
  cv::Mat indices = allocate_picture(header.width, std::abs(header.height), CV_8UC1);
  std::array<uchar, UINT8_MAX + 1> packed{};
  std::size_t done = 0;  // Zeros are filled in late, so that a cut-off file takes no memory.
  for (std::int64_t x = 0, y = 0; y < indices.rows;) {
    std::uint32_t count = read_number(source, 1);
    const std::uint32_t value = read_number(source, 1);
    if (count > 0) {
      packed.fill(static_cast<uchar>(value));
    } else if (value > jump) {
      count = value;
      source.read(packed.data(), (count * header.bits + 15) / 16 * 2);
    } else {
      x = value == jump ? x + read_number(source, 1) : 0;
      y += value == jump ? read_number(source, 1) : value == end_of_row ? 1 : indices.rows;
    }
    if (const std::int64_t kept = std::min<std::int64_t>(count, indices.cols - x); kept > 0) {
      uchar* const start = indices.ptr(static_cast<int>(y)) + x;
      std::fill(indices.data + done, start, 0);
      unpack_samples(packed.data(), header.bits, kept, start);
      done = start + kept - indices.data;
    }
    x += count;
  }
  std::fill(indices.data + done, indices.data + indices.total(), 0);
  return indices;
}

void unmask_row(const uchar* stored, const Header& header, int channels, uchar* row) {
  const int bytes = header.bits / 8;
  for (int channel = 0; channel < channels; ++channel) {
    const std::uint64_t mask = std::max(header.masks[channel], 1U);
    for (std::int64_t x = 0; x < header.width; ++x) {
      const std::uint64_t level = little_endian(stored + x * bytes, bytes) & header.masks[channel];
      row[x * channels + channel] = static_cast<uchar>(level * UINT8_MAX / mask);
    }
  }
}

cv::Mat read_rows(Source& source, const Header& header) {
  check_picture_size(header.width, std::abs(header.height));
  if (source.remaining() / header.row_bytes() < static_cast<std::size_t>(std::abs(header.height))) {
    fail_cut_off();
  }
  const int channels = header.bits <= 8 ? 1 : header.masks[3] == 0 ? 3 : 4;
  cv::Mat picture = allocate_picture(header.width, std::abs(header.height), CV_8UC(channels));
  std::vector<uchar> stored(header.row_bytes());
  for (int y = 0; y < picture.rows; ++y) {
    source.read(stored.data(), stored.size());
    if (header.bits == 8 || header.bits == 24) {
      std::copy_n(stored.data(), picture.cols * channels, picture.ptr(y));
    } else if (header.bits < 8) {
      unpack_samples(stored.data(), header.bits, picture.cols, picture.ptr(y));
    } else {
      unmask_row(stored.data(), header, channels, picture.ptr(y));
    }
  }
  return picture;
}

}  // namespace

Contents decode_bmp(Source& source) {
  const Header header = read_header(source);
  const Palette palette = header.bits <= 8 ? read_palette(source, header) : Palette();
  source.seek(header.pixels_offset);
  cv::Mat picture = header.has_runs() ? read_runs(source, header) : read_rows(source, header);
  picture = header.height > 0 ? turn_upright(picture, bottom_up) : picture;
  return header.bits <= 8 ? apply_palette(picture, palette) : Contents{picture};
}

}  // namespace contourmatch::detail
