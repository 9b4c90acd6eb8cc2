// The ways into and out of a Shape.
#include <nanobind/stl/pair.h>

#include <cstring>

#include "conversions.hpp"
#include "convex/stable_hull.hpp"
#include "files/doubts.hpp"
#include "files/json_outline.hpp"
#include "files/labels.hpp"
#include "files/listing.hpp"
#include "files/writers.hpp"
#include "shape/validation.hpp"

namespace contourmatch::python {
namespace {

/// Paths cross as the bytes of their doubles, which NumPy and pickle both take as they are.
Path path_of(const nb::bytes& bytes) {
  Path path(bytes.size() / sizeof(Point));
  if (!path.empty()) {
    std::memcpy(static_cast<void*>(path.data()), bytes.data(), path.size() * sizeof(Point));
  }
  return path;
}

nb::bytes packed(const Path& path) {
  return nb::bytes(static_cast<const void*>(path.data()), path.size() * sizeof(Point));
}

nb::list packed(const std::vector<Path>& paths) {
  nb::list list;
  for (const Path& path : paths) {
    list.append(packed(path));
  }
  return list;
}

std::vector<Path> paths_of(const std::vector<nb::bytes>& list) {
  std::vector<Path> paths(list.size());
  std::ranges::transform(list, paths.begin(), path_of);
  return paths;
}

Shape unpack(const std::vector<std::vector<nb::bytes>>& polygons,
             const std::vector<nb::bytes>& chains, const nb::bytes& points) {
  Shape shape{.chains = paths_of(chains), .points = path_of(points)};
  for (const std::vector<nb::bytes>& rings : polygons) {
    shape.polygons.push_back({paths_of(rings)});
  }
  if (!shape.empty()) {
    detail::validate(shape, "the shape");
  }
  return shape;
}

nb::tuple pack(const Shape& shape) {
  nb::list polygons;
  for (const Polygon& polygon : shape.polygons) {
    polygons.append(packed(polygon.rings));
  }
  return nb::make_tuple(polygons, packed(shape.chains), packed(shape.points));
}

OutlineOptions outline_options(const nb::dict& keywords) {
  OutlineOptions options;
  Keywords(keywords)
      .read("points_as", options.points_as)
      .read("flip_y", options.flip_y)
      .read("layer", options.layers)
      .read("drawing_unit", options.drawing_unit);
  return options;
}

/// An array of pixels, or a Shape; the warnings; and for a drawing, whether its y points up.
nb::tuple read(const nb::bytes& path, const nb::dict& keywords) {
  const OutlineOptions options = outline_options(keywords);
  Contents contents = without_gil([&, name = bytes_of(path)] { return read_file(name, options); });
  const cv::Mat pixels =
      detail::pixels_for(contents.picture, contents.indices, extract_options(keywords));
  return nb::make_tuple(
      pixels.empty() ? nb::cast(std::move(contents.outline)) : array_of(pixels), contents.warnings,
      contents.drawing ? std::optional(contents.drawing->has_y_up) : std::nullopt);
}

Shape shape_of_contours(const std::vector<std::vector<std::array<int, 2>>>& contours,
                        const std::vector<std::array<int, 4>>& hierarchy) {
  std::vector<std::vector<cv::Point>> points;
  for (const auto& contour : contours) {
    points.emplace_back();
    for (const auto [x, y] : contour) {
      points.back().emplace_back(x, y);
    }
  }
  std::vector<cv::Vec4i> links;
  links.reserve(hierarchy.size());
  for (const std::array<int, 4>& link : hierarchy) {
    links.emplace_back(link.data());
  }
  return from_contours(points, links);
}

nb::list list_files(const nb::bytes& folder) {
  nb::list files;
  for (const detail::ListedFile& file : detail::list_files({bytes_of(folder)})) {
    files.append(nb::make_tuple(decoded(file.path), file.is_stray));
  }
  return files;
}

}  // namespace

void bind_shapes(nb::module_& module) {
  const auto released = nb::call_guard<nb::gil_scoped_release>();
  nb::class_<Shape>(module, "Shape")
      .def_static("unpack", unpack)
      .def("pack", pack)
      .def("vertex_count", &Shape::vertex_count)
      .def("area", &Shape::area, released)
      .def("perimeter", &Shape::perimeter, released)
      .def("equals", [](const Shape& a, const Shape& b) { return a == b; })
      .def("moved", [](const Shape& shape, const Matrix& m) { return pose_of(m) * shape; })
      .def(
          "hull", [](const Shape& shape) { return detail::hull_of(shape); }, released)
      .def(
          "to_geojson",
          [](const Shape& shape) { return detail::to_geojson(shape, detail::Winding::as_given); },
          released)
      .def("write", [](const Shape& shape, const nb::bytes& path) {
        without_gil([&, name = bytes_of(path)] { write_shape(name, shape); });
      });

  module.def("read", read);
  module.def(
      "from_geojson",
      [](const std::string& text) { return detail::parse_json_outline(text, {}).outline; },
      released);
  module.def("doubt_about_list", [](const nb::bytes& list, const nb::dict& keywords) {
    return detail::doubt_about_list(path_of(list), outline_options(keywords).points_as);
  });
  module.def("doubt_about_degrees", detail::doubt_about_degrees);
  module.def("from_contours", shape_of_contours, released);
  module.def("list_files", list_files);
}

}  // namespace contourmatch::python
