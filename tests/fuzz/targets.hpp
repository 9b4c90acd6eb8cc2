// On any bytes, a parser must either throw InputError or give a result that is fit for use.
#pragma once

#include <libdeflate.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <utility>

#include "contourmatch/camera.hpp"
#include "files/drawings/drawings.hpp"
#include "files/drawings/dxf_records.hpp"
#include "files/frames.hpp"
#include "files/json_outline.hpp"
#include "files/outlines/text.hpp"
#include "files/outlines/wkt.hpp"
#include "files/pictures/decoders.hpp"
#include "files/pictures/exif.hpp"
#include "files/pictures/plain_png.hpp"
#include "files/tables/table.hpp"
#include "files/tables/touched_points.hpp"
#include "files/writers.hpp"

namespace contourmatch::detail {

inline void require(bool holds) {
  if (!holds) {
    std::abort();
  }
}

inline Shape parse_wkt(std::string_view text) {
  OutlineBuilder builder({});
  read_wkt(text, builder);
  return std::move(builder).finish().outline;
}

/// Whatever was read can be written, and both formats read back alike with no vertex lost.
inline void check_outline(
    const Shape& shape) noexcept {  // NOLINT(bugprone-exception-escape): a finding.
  constexpr std::size_t max_checked_vertices = 500;  // Arcs make thousands from a few bytes.
  if (shape.vertex_count() <= max_checked_vertices) {
    const Shape again = parse_wkt(to_wkt(shape));
    require(again == parse_json_outline(to_geojson(shape, Winding::as_given), {}).outline);
    require(again.vertex_count() >= shape.vertex_count());
  }
}

inline void check_picture(Decoder decode, std::string bytes) {
  Source source = Source::from_bytes(std::move(bytes));
  const cv::Mat picture = decode(source).picture;
  require(!picture.empty() && picture.channels() <= 4);
}

inline void fuzz_wkt(std::string bytes) {
  const std::string text = decode_text(std::move(bytes));
  if (looks_like_wkt(text)) {
    check_outline(parse_wkt(text));
  }
}

inline void fuzz_json(std::string bytes) {
  const std::string text = decode_text(std::move(bytes));
  if (looks_like_json(text)) {
    check_outline(parse_json_outline(text, {}).outline);
  }
}

inline void fuzz_table(std::string bytes) {
  if (bytes.starts_with('u')) {
    parse_touched_points(decode_text(bytes));
  }
  OutlineBuilder builder({});
  read_table(decode_text(std::move(bytes)), builder);
  check_outline(std::move(builder).finish().outline);
}

inline void fuzz_dxf(const std::string& bytes) {
  check_outline(
      read_dxf(bytes.starts_with(binary_dxf_signature) ? bytes : decode_text(bytes), {}).outline);
}

inline void fuzz_svg(std::string bytes) {
  check_outline(read_svg(decode_text(std::move(bytes)), {}).outline);
}

/// Whatever was read can be written, and reads back the same.
inline void fuzz_camera(std::string bytes) {
  const Calibration calibration = parse_calibration(decode_text(std::move(bytes)));
  const std::string text = format_calibration(calibration);
  require(format_calibration(parse_calibration(text)) == text);
}

inline void fuzz_bmp(std::string bytes) {
  check_picture(decode_bmp, std::move(bytes));
}

/// Mends the checksums first, or no change would get past them.
inline void fuzz_png(std::string bytes) {
  for (std::size_t start = 8; start + 12 <= bytes.size();) {
    const std::size_t length =
        static_cast<uchar>(bytes[start + 2]) << 8 | static_cast<uchar>(bytes[start + 3]);
    const std::uint32_t sum =
        libdeflate_crc32(0, &bytes[start + 4], std::min(length + 4, bytes.size() - start - 4));
    start += length + 12;
    for (std::size_t i = 0; i < 4 && start <= bytes.size(); ++i) {
      bytes[start - 1 - i] = static_cast<char>(sum >> (8 * i));
    }
  }
  Source source = Source::from_bytes(std::move(bytes));
  require(try_decode_plain_png(source).channels() <= 4);
}

inline void fuzz_pnm(std::string bytes) {
  check_picture(decode_pnm, std::move(bytes));
}

inline void fuzz_tiff(std::string bytes) {
  check_picture(decode_tiff, std::move(bytes));
}

inline void fuzz_exif(const std::string& bytes) {
  const int orientation = exif_orientation(bytes);
  require(orientation >= 1 && orientation <= 8);
  require(exif_focal_length(bytes, {640, 480}).value_or(1) > 0);
}

/// The frames are pieces of the stream, so together they are no longer.
inline void fuzz_frames(std::string bytes) {
  const Source source = Source::from_bytes(std::move(bytes));
  FrameSplitter frames(source.file());
  std::size_t total = 0;
  while (const std::optional<std::string> frame = frames.next()) {
    total += frame->size();
  }
  require(total <= source.size());
}

}  // namespace contourmatch::detail
