#include "contourmatch/files.hpp"

#include <string>

#include "files/contents.hpp"
#include "files/frames.hpp"
#include "files/naming.hpp"
#include "files/outlines/text.hpp"
#include "files/parse.hpp"
#include "files/pictures/decoders.hpp"
#include "files/tables/touched_points.hpp"
#include "files/write_whole.hpp"
#include "files/writers.hpp"
#include "shape/validation.hpp"

namespace contourmatch {
namespace {

std::string format_shape(const Shape& shape, const std::string& extension,
                         const WriteOptions& options) {
  detail::validate(shape, "the shape");
  if (extension == ".wkt") {
    return detail::to_wkt(shape) + '\n';
  }
  if (extension == ".geojson" || extension == ".json") {
    return detail::to_geojson(shape) + '\n';
  }
  if (extension == ".csv") {
    return detail::to_csv(shape);
  }
  const auto with_y = [&](YAxis axis) {
    return options.y_axis == axis || options.y_axis == YAxis::unknown ? shape
                                                                      : Pose{.yy = -1} * shape;
  };
  if (extension == ".svg") {
    return detail::to_svg(with_y(YAxis::down), options.in_millimetres);
  }
  if (extension == ".dxf") {
    return detail::to_dxf(with_y(YAxis::up), options.in_millimetres);
  }
  throw OptionError(
      "the name gives no outline format; end it in .wkt, .geojson, .csv, .svg or .dxf");
}

Contents first_frame(const std::filesystem::path& path, const OutlineOptions& options) {
  detail::FrameSplitter frames(path);
  Contents contents = detail::parse_contents(frames.next().value_or(""), options);
  if (frames.has_more()) {
    const Warning more("more-pages",
                       "more follows its first frame, and was left out; find and inspect take all");
    contents.doubts.push_back(more);
    contents.warnings.push_back(more.text());
  }
  return contents;
}

}  // namespace

std::string format_geometry(const Shape& shape) {
  return detail::to_geojson(shape, detail::Winding::as_given);
}

Contents read_file(const std::filesystem::path& path, const OutlineOptions& options) {
  return detail::naming(path, [&] {
    if (path.string().starts_with("/dev/video")) {
      detail::fail_video();
    }
    return detail::may_hold_frames(path)
               ? first_frame(path, options)
               : detail::read_contents(detail::Source::open(path), options);
  });
}

void write_shape(const std::filesystem::path& path, const Shape& shape,
                 const WriteOptions& options) {
  const std::string extension = detail::lower_case(path.extension().string());
  detail::write_whole(
      path, detail::naming(path, [&] { return format_shape(shape, extension, options); }));
}

Calibration read_calibration(const std::filesystem::path& path) {
  return detail::naming(path, [&] {
    return parse_calibration(detail::decode_text(detail::Source::open(path).whole()));
  });
}

std::vector<TouchedPoint> read_touched_points(const std::filesystem::path& path) {
  return detail::naming(path, [&] {
    return detail::parse_touched_points(detail::decode_text(detail::Source::open(path).whole()));
  });
}

void write_calibration(const std::filesystem::path& path, const Calibration& calibration) {
  // A shell's pattern after a forgotten name puts a picture here.
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored) &&
      detail::find_decoder(detail::Source::open(path).head(detail::signature_bytes)) != nullptr) {
    throw OptionError(
        path.string() +
        ": is a picture, which a calibration must not replace; give `output` a name of its own");
  }
  detail::write_whole(path, format_calibration(calibration));
}

}  // namespace contourmatch
