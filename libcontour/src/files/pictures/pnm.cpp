// PBM, PGM and PPM, plain (P1 to P3) and raw (P4 to P6), and PFM (Pf and PF).
#include <algorithm>
#include <bit>
#include <charconv>
#include <climits>
#include <string>
#include <vector>

#include "files/outlines/text.hpp"
#include "files/pictures/decoders.hpp"
#include "files/pictures/exif.hpp"
#include "files/pictures/pixels.hpp"

namespace contourmatch::detail {
namespace {

[[noreturn]] void fail_pnm(std::string_view cause) {
  fail_damaged("PNM picture", cause);
}

/// The next character, or a line end in place of a comment; EOF at the end.
int next_character(Source& source) {
  int c = getc_unlocked(source.file());
  if (c == '#') {
    while (c != EOF && c != '\n' && c != '\r') {
      c = getc_unlocked(source.file());
    }
  }
  return c;
}

char next_visible(Source& source) {
  for (int c = next_character(source); c != EOF; c = next_character(source)) {
    if (!is_space(static_cast<char>(c))) {
      return static_cast<char>(c);
    }
  }
  fail_cut_off();
}

/// Also passes the one space that ends the word, after which raw samples begin.
std::string next_word(Source& source) {
  constexpr std::size_t max_length = 40;
  std::string word(1, next_visible(source));
  for (int c = next_character(source); c != EOF && !is_space(static_cast<char>(c));
       c = next_character(source)) {
    word += static_cast<char>(c);
    if (word.size() > max_length) {
      fail_pnm("a number is too long");
    }
  }
  return word;
}

std::uint32_t next_whole_number(Source& source, std::uint32_t most) {
  const std::string word = next_word(source);
  std::uint32_t value = 0;
  const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc() || stop != word.data() + word.size() || value > most) {
    fail_pnm("it needs a whole number up to " + std::to_string(most));
  }
  return value;
}

/// In a bitmap, 1 is black.
void read_bitmap(Source& source, bool raw, cv::Mat& picture) {
  std::vector<uchar> packed((picture.cols + 7) / 8);
  for (int y = 0; y < picture.rows; ++y) {
    uchar* const row = picture.ptr(y);
    if (raw) {
      source.read(packed.data(), packed.size());
      unpack_samples(packed.data(), 1, picture.cols, row);
    } else {
      std::generate_n(row, picture.cols, [&] { return next_visible(source) - '0'; });
    }
    std::transform(row, row + picture.cols, row, [](uchar bit) {
      if (bit > 1) {
        fail_pnm("a bit is neither 0 nor 1");
      }
      return bit == 1 ? 0 : UINT8_MAX;
    });
  }
}

/// Reverses each group of `size` items: the bytes of a sample, or RGB to BGR.
template <typename Item>
void reverse_groups(Item* items, std::size_t count, std::size_t size) {
  for (std::size_t i = 0; size > 1 && i < count; i += size) {
    std::reverse(items + i, items + i + size);
  }
}

template <typename Sample>
void read_raw(Source& source, std::endian order, cv::Mat& picture) {
  const std::size_t samples = picture.total() * picture.channels();
  source.read(picture.data, samples * sizeof(Sample));
  reverse_groups(picture.data, samples * sizeof(Sample),
                 order == std::endian::native ? 1 : sizeof(Sample));
  reverse_groups(picture.ptr<Sample>(), samples, picture.channels());
}

template <typename Sample>
void read_levels(Source& source, bool raw, std::uint32_t white, cv::Mat& picture) {
  if (raw) {
    read_raw<Sample>(source, std::endian::big, picture);
    return;
  }
  const std::size_t samples = picture.total() * picture.channels();
  std::generate_n(picture.ptr<Sample>(), samples, [&] { return next_whole_number(source, white); });
  reverse_groups(picture.ptr<Sample>(), samples, picture.channels());
}

/// Programs on Windows end the header with two characters where the format allows one, which would
/// shift every sample.
void skip_stray_line_feed(Source& source, std::uint64_t raster_bytes) {
  if (source.remaining() == raster_bytes + 1) {
    source.seek(source.size() - raster_bytes - 2);
    if (getc_unlocked(source.file()) == '\r') {
      getc_unlocked(source.file());
    }
  }
}

}  // namespace

Contents decode_pnm(Source& source) {
  const char kind = next_word(source).back();
  const std::uint64_t width = next_whole_number(source, UINT32_MAX);
  const std::uint64_t height = next_whole_number(source, UINT32_MAX);
  const bool raw = kind > '3';
  const int channels = kind == '3' || kind == '6' || kind == 'F' ? 3 : 1;
  const auto allocate = [&](int depth, int bits) {
    check_picture_size(width, height);
    // A plain sample takes a character at least.
    const std::uint64_t bytes = height * ((width * channels * (raw ? bits : CHAR_BIT) + 7) / 8);
    if (source.remaining() < bytes) {
      fail_cut_off();
    }
    if (raw) {
      skip_stray_line_feed(source, bytes);
    }
    return allocate_picture(width, height, CV_MAKETYPE(depth, channels));
  };

  cv::Mat picture;
  if (kind == '1' || kind == '4') {
    picture = allocate(CV_8U, 1);
    read_bitmap(source, raw, picture);
  } else if (kind == 'f' || kind == 'F') {
    const bool little_endian = next_word(source).starts_with('-');
    picture = allocate(CV_32F, 32);
    read_raw<float>(source, little_endian ? std::endian::little : std::endian::big, picture);
    picture = turn_upright(picture, bottom_up);
  } else if (const std::uint32_t white = next_whole_number(source, UINT16_MAX); white > UINT8_MAX) {
    picture = allocate(CV_16U, 16);
    read_levels<ushort>(source, raw, white, picture);
  } else {
    picture = allocate(CV_8U, 8);
    read_levels<uchar>(source, raw, white, picture);
  }
  const int next = source.remaining() > 2 ? std::getc(source.file()) : EOF;
  return with_pages({picture}, next == 'P');
}

}  // namespace contourmatch::detail
