#include "contourmatch/files.hpp"

#include <string>

#include "files/contents.hpp"
#include "files/naming.hpp"
#include "files/outlines/text.hpp"
#include "files/pictures/decoders.hpp"
#include "files/write_whole.hpp"
#include "files/writers.hpp"
#include "shape/validation.hpp"

namespace contourmatch {
namespace {

std::string format_shape(const Shape& shape, const std::string& extension) {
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
  if (extension == ".svg") {
    return detail::to_svg(shape);
  }
  throw OptionError("the name gives no outline format; end it in .wkt, .geojson, .csv or .svg");
}

}  // namespace

std::string format_geometry(const Shape& shape) {
  return detail::to_geojson(shape, detail::Winding::as_given);
}

Contents read_file(const std::filesystem::path& path, const OutlineOptions& options) {
  return detail::naming(path,
                        [&] { return detail::read_contents(detail::Source::open(path), options); });
}

void write_shape(const std::filesystem::path& path, const Shape& shape) {
  const std::string extension = detail::lower_case(path.extension().string());
  detail::write_whole(path, detail::naming(path, [&] { return format_shape(shape, extension); }));
}

Calibration read_calibration(const std::filesystem::path& path) {
  return detail::naming(path, [&] {
    return parse_calibration(detail::decode_text(detail::Source::open(path).whole()));
  });
}

void write_calibration(const std::filesystem::path& path, const Calibration& calibration) {
  // A shell's pattern after a forgotten name puts a picture here.
  constexpr std::size_t signature_bytes = 512;
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored) &&
      detail::find_decoder(detail::Source::open(path).head(signature_bytes)) != nullptr) {
    throw OptionError(
        path.string() +
        ": is a picture, which a calibration must not replace; give `output` a name of its own");
  }
  detail::write_whole(path, format_calibration(calibration));
}

}  // namespace contourmatch
