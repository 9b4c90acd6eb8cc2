// From files, text and arrays to Sources, and the files that options name.
#include "conversions.hpp"

namespace contourmatch::python {
namespace {

Source read(const nb::bytes& path, const nb::dict& keywords) {
  const jobs::ReadOptions options = read_options(keywords);
  return {without_gil([&, name = bytes_of(path)] { return jobs::Input::read(name, options); })};
}

Source parse(const nb::bytes& content, const nb::dict& keywords) {
  const jobs::ReadOptions options = read_options(keywords);
  return {
      without_gil([&, bytes = bytes_of(content)] { return jobs::Input::parse(bytes, options); })};
}

Source from_pixels(const cv::Mat& pixels, const nb::dict& keywords) {
  const ExtractOptions options = read_options(keywords).picture;
  return {without_gil([&] { return jobs::Input(pixels, options); })};
}

}  // namespace

jobs::ReadOptions read_options(const nb::dict& keywords) {
  jobs::ReadOptions options;
  ExtractOptions& picture = options.picture;
  Keywords(keywords)
      .read("foreground", picture.foreground)
      .read("threshold", picture.threshold)
      .read("roi", picture.roi)
      .read("min_area", picture.min_area)
      .read("all_parts", picture.all_parts)
      .read("no_holes", picture.no_holes)
      .read("pixel_size", picture.pixel_size)
      .read("hull", picture.hull)
      .read("simplify", picture.simplify)
      .read("mask", picture.mask)
      .read("label", picture.label)
      .read("calibration", picture.calibration)
      .read("box", picture.box)
      .read("hint", picture.hint)
      .read("network", picture.network)
      .read("sheet", picture.sheet)
      .read("lens", picture.lens)
      .read("height", picture.height)
      .read("points_as", options.outline.points_as)
      .read("flip_y", options.outline.flip_y)
      .read("layer", options.outline.layers)
      .read("drawing_unit", options.outline.drawing_unit);
  if (std::optional<Calibration>& camera = picture.lens ? picture.lens : picture.calibration) {
    Keywords(keywords).read("warnings", camera->doubts);
  }
  return options;
}

void bind_reading(nb::module_& module) {
  module.def("read", read);
  module.def("parse", parse);
  module.def(
      "view_pixels",
      [](const Pixels& pixels, const nb::dict& keywords) {
        return from_pixels(picture_of(pixels), keywords);
      },
      nb::keep_alive<0, 1>());
  module.def("copy_pixels", [](const Pixels& pixels, const nb::dict& keywords) {
    return from_pixels(picture_of(pixels).clone(), keywords);
  });
  const nb::class_<Network> network(module, "Network");
  module.def("parse_network", [](const nb::bytes& content, const nb::bytes& name) {
    const std::string_view bytes(content.c_str(), content.size());
    return without_gil([&, file = bytes_of(name)] { return parse_network(bytes, file); });
  });
  module.def("read_calibration", [](const nb::bytes& path) {
    const Calibration calibration = read_calibration(bytes_of(path));
    return nb::make_tuple(format_calibration(calibration), list_of(calibration.doubts));
  });
  module.def("map_points", [](std::string_view text, const nb::bytes& given, bool to_plane) {
    const Calibration calibration = parse_calibration(text);
    Path points = path_of(given);
    for (Point& point : points) {
      point = to_plane ? calibration.to_plane(point) : calibration.to_picture(point);
    }
    return packed(points);
  });
  module.def("read_touched_points", [](const nb::bytes& path) {
    std::vector<std::array<double, 4>> rows;
    for (const auto& [pixel, place] : read_touched_points(bytes_of(path))) {
      rows.push_back({pixel.x, pixel.y, place.x, place.y});
    }
    return rows;
  });
  module.def("write_calibration", [](const nb::bytes& path, std::string_view text) {
    write_calibration(bytes_of(path), parse_calibration(text));
  });
}

}  // namespace contourmatch::python
