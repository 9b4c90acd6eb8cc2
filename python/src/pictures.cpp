// Between NumPy's arrays and pictures.
#include "contourmatch/extract.hpp"
#include "conversions.hpp"
#include "network_bytes.hpp"

namespace contourmatch::python {
namespace {

/// By OpenCV's number for the depth.
const std::array pixel_types{nb::dtype<std::uint8_t>(),  nb::dtype<std::int8_t>(),
                             nb::dtype<std::uint16_t>(), nb::dtype<std::int16_t>(),
                             nb::dtype<std::int32_t>(),  nb::dtype<float>(),
                             nb::dtype<double>()};

nb::tuple extract_from(const Pixels& pixels, const nb::dict& keywords) {
  const ExtractOptions options = extract_options(keywords);
  Extraction extraction =
      without_gil([&, picture = picture_of(pixels)] { return extract(picture, options); });
  return nb::make_tuple(std::move(extraction.shape), detail::name_of(extraction.foreground),
                        extraction.warnings);
}

nb::dict calibrate_from(std::size_t count, const nb::callable& picture, std::array<int, 2> board,
                        const nb::dict& keywords) {
  CalibrateOptions options{.board = {board[0], board[1]}};
  Keywords(keywords).read("square", options.square).read("lens", options.lens);
  const auto pixels_of = [&](std::size_t index) {
    const nb::gil_scoped_acquire acquire;
    return picture_of(nb::cast<Pixels>(picture(index))).clone();
  };
  const CalibrationFit fit = without_gil([&] { return calibrate(count, pixels_of, options); });
  std::vector<int> is_used(fit.views.size());
  std::ranges::transform(fit.views, is_used.begin(),
                         [](const BoardView& view) { return !view.corners.empty(); });
  nb::dict fields;
  fields["text"] = detail::to_yaml(fit.calibration);
  fields["rms"] = fit.rms;
  fields["pixel_size"] = fit.pixel_size;
  fields["is_used"] = is_used;
  fields["warnings"] = fit.warnings;
  return fields;
}

}  // namespace

cv::Mat picture_of(const Pixels& pixels) {
  const auto* const type = std::ranges::find(pixel_types, pixels.dtype());
  if (type == pixel_types.end()) {
    throw nb::type_error("OpenCV has no pixels of this type");
  }
  return {
      static_cast<int>(pixels.shape(0)), static_cast<int>(pixels.shape(1)),
      CV_MAKETYPE(static_cast<int>(type - pixel_types.begin()), static_cast<int>(pixels.shape(2))),
      const_cast<void*>(pixels.data())};
}

ExtractOptions extract_options(const nb::dict& keywords) {
  ExtractOptions options;
  Keywords(keywords)
      .read("foreground", options.foreground)
      .read("threshold", options.threshold)
      .read("roi", options.roi)
      .read("min_area", options.min_area)
      .read("all_parts", options.all_parts)
      .read("no_holes", options.no_holes)
      .read("pixel_size", options.pixel_size)
      .read("hull", options.hull)
      .read("simplify", options.simplify)
      .read("mask", options.mask)
      .read("label", options.label)
      .read("calibration", options.calibration)
      .read("box", options.box)
      .read("hint", options.hint)
      .read("network", options.network);
  return options;
}

nb::object array_of(const cv::Mat& picture) {
  auto kept = std::make_unique<cv::Mat>(picture.isContinuous() ? picture : picture.clone());
  void* const data = kept->data;
  const nb::capsule owner(kept.release(),
                          [](void* mat) noexcept { delete static_cast<cv::Mat*>(mat); });
  const auto size = [](int count) { return static_cast<std::size_t>(count); };
  return nb::cast(nb::ndarray<nb::numpy>(
      data, {size(picture.rows), size(picture.cols), size(picture.channels())}, owner, {},
      pixel_types.at(picture.depth())));
}

void bind_pictures(nb::module_& module) {
  const nb::class_<Picture> picture(module, "Picture");
  const nb::class_<Network> network(module, "Network");
  module.def("parse_network", [](const nb::bytes& content, const nb::bytes& name) {
    const std::string_view bytes(content.c_str(), content.size());
    return without_gil([&, file = bytes_of(name)] { return detail::parse_network(bytes, file); });
  });
  module.def("extract", extract_from);
  module.def("calibrate", calibrate_from);
  module.def("read_calibration", [](const nb::bytes& path) {
    const Calibration calibration = read_calibration(bytes_of(path));
    return nb::make_tuple(detail::to_yaml(calibration), calibration.warnings);
  });
  module.def("write_calibration", [](const nb::bytes& path, std::string_view text) {
    write_calibration(bytes_of(path), detail::parse_calibration(text));
  });
  module.def("labels_of", [](const Pixels& pixels) { return labels_of(picture_of(pixels)); });
  module.def("mask_warnings",
             [](const Pixels& pixels, const nb::dict& keywords, const Shape& shape) {
               return mask_warnings(picture_of(pixels), extract_options(keywords), shape);
             });
  module.def(
      "prepare",
      [](const Pixels& pixels, const nb::dict& keywords) {
        return prepare(picture_of(pixels), extract_options(keywords));
      },
      nb::keep_alive<0, 1>());
}

}  // namespace contourmatch::python
