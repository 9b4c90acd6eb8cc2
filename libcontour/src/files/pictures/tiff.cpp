#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <opencv2/core.hpp>
#include <string>
#include <vector>

#include "files/pictures/decoders.hpp"
#include "files/pictures/exif.hpp"
#include "files/pictures/pixels.hpp"
#include "files/pictures/tiff_file.hpp"

namespace contourmatch::detail {
namespace {

struct Format {
  explicit Format(const TiffFile& file)
      : width(file.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH)),
        height(file.field<std::uint32_t>(TIFFTAG_IMAGELENGTH)),
        bits(file.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE, 1)),
        samples(file.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1)),
        kind(file.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT)),
        photometric(file.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK)),
        planar(file.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE) {
    bands = is_cmyk()      ? std::vector{2, 1, 0, 3}
            : samples >= 3 ? std::vector{2, 1, 0}
                           : std::vector{0};
    if (const std::optional<int> alpha = file.alpha_band(static_cast<int>(bands.size()));
        alpha && !is_cmyk()) {
      bands.push_back(*alpha);
    }
  }

  bool is_cmyk() const { return photometric == PHOTOMETRIC_SEPARATED && samples >= 4; }

  bool is_unsigned() const { return kind == SAMPLEFORMAT_UINT || kind == SAMPLEFORMAT_VOID; }
  bool is_packed() const { return bits != 8 && bits < 16; }

  std::uint32_t width;
  std::uint32_t height;
  int bits;
  int samples;
  int kind;
  int photometric;
  bool planar;
  std::vector<int> bands;  ///< That of each channel.
};

/// The depth that holds the samples exactly. OpenCV has none for wide integers but doubles.
int depth_of(const Format& format) {
  const int bits = format.bits;
  const bool floating = format.kind == SAMPLEFORMAT_IEEEFP;
  const bool is_signed = format.kind == SAMPLEFORMAT_INT;
  if (format.is_unsigned() && bits >= 1 && bits <= 16) {
    return bits <= 8 ? CV_8U : CV_16U;
  }
  if (is_signed && (bits == 8 || bits == 16 || bits == 32)) {
    return bits == 8 ? CV_8S : bits == 16 ? CV_16S : CV_32S;
  }
  if (floating && (bits == 16 || bits == 32)) {
    return CV_32F;
  }
  if ((floating || is_signed || format.is_unsigned()) && (bits == 32 || bits == 64)) {
    return CV_64F;
  }
  fail_damaged("TIFF", "its kind of " + std::to_string(bits) + "-bit samples is not supported");
}

template <typename Stored, typename Sample>
void widen(const uchar* stored, cv::Mat& row) {
  std::copy_n(reinterpret_cast<const Stored*>(stored), row.total() * row.channels(),
              row.ptr<Sample>());
}

/// Fills `row` with samples as they are stored.
void convert_row(const uchar* stored, const Format& format, cv::Mat& row) {
  const std::size_t count = row.total() * row.channels();
  if (format.is_packed() && format.bits < 8) {
    unpack_samples(stored, format.bits, count, row.ptr<uchar>());
  } else if (format.is_packed()) {
    unpack_samples(stored, format.bits, count, row.ptr<ushort>());
  } else if (format.kind == SAMPLEFORMAT_IEEEFP && format.bits == 16) {
    cv::Mat(row.size(), CV_16FC(row.channels()), const_cast<uchar*>(stored)).convertTo(row, CV_32F);
  } else if (format.is_unsigned() && format.bits == 32) {
    widen<std::uint32_t, double>(stored, row);
  } else if (format.is_unsigned() && format.bits == 64) {
    widen<std::uint64_t, double>(stored, row);
  } else if (format.kind == SAMPLEFORMAT_INT && format.bits == 64) {
    widen<std::int64_t, double>(stored, row);
  } else {
    std::memcpy(row.data, stored, count * row.elemSize1());
  }
}

/// Reads one plane, or all samples if they are interleaved, a tile or a row at a time.
void read_plane(const TiffFile& file, const Format& format, std::uint16_t plane, cv::Mat& picture) {
  TIFF* const tiff = file.get();
  const bool tiled = TIFFIsTiled(tiff) != 0;
  const std::uint32_t block_width = file.field(TIFFTAG_TILEWIDTH, format.width);
  const std::uint32_t block_height = file.field<std::uint32_t>(TIFFTAG_TILELENGTH, 1);
  const int samples = format.planar ? 1 : format.samples;
  const cv::Mat block = allocate_picture(
      block_width, block_height, CV_8UC((samples * format.bits + 7) / 8));  // Enough for any row.
  const tmsize_t row_bytes = tiled ? TIFFTileRowSize(tiff) : TIFFScanlineSize(tiff);
  file.check(row_bytes > 0 && row_bytes <= static_cast<tmsize_t>(block.step[0]));

  std::vector<int> from_to;
  for (int channel = 0; channel < picture.channels(); ++channel) {
    if (const int band = format.bands[channel] - plane; band >= 0 && band < samples) {
      from_to.insert(from_to.end(), {band, channel});
    }
  }
  cv::Mat row;
  for (std::uint32_t top = 0; top < format.height; top += block_height) {
    for (std::uint32_t left = 0; left < format.width; left += block_width) {
      file.check(tiled ? TIFFReadTile(tiff, block.data, left, top, 0, plane) >= 0
                       : TIFFReadScanline(tiff, block.data, top, plane) >= 0);
      const cv::Rect place = cv::Rect(cv::Rect_<std::uint32_t>(left, top, block.cols, block.rows)) &
                             cv::Rect({}, picture.size());
      row.create(1, place.width, CV_MAKETYPE(picture.depth(), samples));
      for (int y = 0; y < place.height; ++y) {
        convert_row(block.data + y * row_bytes, format, row);
        cv::Mat target = picture(place).row(y);
        cv::mixChannels(&row, 1, &target, 1, from_to.data(), from_to.size() / 2);
      }
    }
  }
}

Palette read_palette(const TiffFile& file, int bits) {
  std::uint16_t* red = nullptr;
  std::uint16_t* green = nullptr;
  std::uint16_t* blue = nullptr;
  file.check(TIFFGetField(file.get(), TIFFTAG_COLORMAP, &red, &green, &blue) != 0);
  const int count = 1 << bits;
  // The colours should span 16 bits, but some programs write only 8.
  const auto is_wide = [&](const std::uint16_t* levels) {
    return *std::max_element(levels, levels + count) > UINT8_MAX;
  };
  const int shift = is_wide(red) || is_wide(green) || is_wide(blue) ? 8 : 0;
  Palette palette;
  for (int i = 0; i < count; ++i) {
    palette.emplace_back(blue[i] >> shift, green[i] >> shift, red[i] >> shift, UINT8_MAX);
  }
  return palette;
}

/// Makes white the highest level, and spreads samples of under 8 bits.
void set_levels(const Format& format, cv::Mat& picture) {
  const double white = format.is_unsigned() ? std::ldexp(1.0, format.bits) - 1 : 0;
  if (format.photometric == PHOTOMETRIC_MINISWHITE) {
    picture.convertTo(picture, -1, -1, format.bits <= 32 ? white : 0);
  }
  if (format.bits < 8) {
    picture.convertTo(picture, -1, UINT8_MAX / white);
  }
}

cv::Mat without_inks(const cv::Mat& inks, int bits) {
  const double full = std::ldexp(1.0, bits) - 1;
  std::vector<cv::Mat> planes;
  cv::split(cv::Scalar::all(full) - inks, planes);
  for (int i = 0; i < 3; ++i) {
    planes[i] = planes[i].mul(planes[3], 1 / full);
  }
  cv::Mat picture;
  cv::merge(planes.data(), 3, picture);
  return picture;
}

Contents read_samples(const TiffFile& file, const Format& format, int orientation) {
  const auto channels = static_cast<int>(format.bands.size());
  cv::Mat picture =
      allocate_picture(format.width, format.height, CV_MAKETYPE(depth_of(format), channels));
  for (const int plane : format.planar ? format.bands : std::vector{0}) {
    read_plane(file, format, static_cast<std::uint16_t>(plane), picture);
  }
  picture = turn_upright(picture, orientation);
  if (format.photometric == PHOTOMETRIC_PALETTE) {
    return apply_palette(picture, read_palette(file, format.bits));
  }
  const bool is_shown_otherwise =
      channels == 1 && (format.photometric == PHOTOMETRIC_MINISWHITE || format.bits < 8);
  const cv::Mat stored = is_shown_otherwise ? picture.clone() : cv::Mat();
  set_levels(format, picture);
  Contents contents{.picture = format.is_cmyk() ? without_inks(picture, format.bits) : picture,
                    .stored = stored};
  if (channels < format.samples) {
    contents.doubts.push_back(
        {"more-bands",
         "only {} of its {} bands were read; save another as a file of its own to use it",
         {std::to_string(channels), std::to_string(format.samples)}});
  }
  return contents;
}

/// CMYK, YCbCr, Lab and the like, which libtiff turns into 8-bit RGB.
cv::Mat read_other_colours(const TiffFile& file, const Format& format, int orientation) {
  const cv::Mat words = allocate_picture(format.width, format.height, CV_8UC4);
  // Asking for the file's own orientation leaves the rows as they are stored.
  file.check(TIFFReadRGBAImageOriented(file.get(), format.width, format.height,
                                       reinterpret_cast<std::uint32_t*>(words.data), orientation,
                                       1) != 0);
  constexpr bool red_first = std::endian::native == std::endian::little;
  cv::Mat picture(words.size(), CV_8UC3);
  cv::mixChannels(words, picture,
                  red_first ? std::vector{0, 2, 1, 1, 2, 0} : std::vector{3, 2, 2, 1, 1, 0});
  return picture;
}

bool has_plain_samples(const Format& format) {
  if (format.photometric == PHOTOMETRIC_PALETTE) {
    return format.samples == 1 && format.bits <= 16 && format.is_unsigned();
  }
  if (format.is_cmyk()) {
    return format.bits == 16 && format.is_unsigned();
  }
  return format.photometric == PHOTOMETRIC_MINISBLACK || format.photometric == PHOTOMETRIC_RGB ||
         (format.photometric == PHOTOMETRIC_MINISWHITE && format.samples == 1);
}

}  // namespace

Contents decode_tiff(Source& source) {
  const TiffFile file(source);
  const Format format(file);
  constexpr int most_bands = 64;  // A row of the widest samples then fits OpenCV's channels.
  if (format.samples > most_bands) {
    fail_damaged("TIFF",
                 "it has " + std::to_string(format.samples) + " bands, and at most 64 are read");
  }
  const int orientation = file.field<std::uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
  Contents first =
      has_plain_samples(format)
          ? read_samples(file, format, orientation)
          : Contents{turn_upright(read_other_colours(file, format, orientation), orientation)};
  first.orientation = orientation;
  return with_pages(first, file.skip_to_next_page());
}

}  // namespace contourmatch::detail
