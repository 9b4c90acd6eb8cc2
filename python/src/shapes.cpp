// The ways into and out of a Source.
#include "conversions.hpp"

namespace contourmatch::python {
namespace {

nb::list packed_all(const std::vector<Path>& paths) {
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

Source unpack(const std::vector<std::vector<nb::bytes>>& polygons,
              const std::vector<nb::bytes>& chains, const nb::bytes& points) {
  Shape shape{.chains = paths_of(chains), .points = path_of(points)};
  for (const std::vector<nb::bytes>& rings : polygons) {
    shape.polygons.push_back({paths_of(rings)});
  }
  return source_of(std::move(shape));
}

nb::tuple pack(const Source& source) {
  const Shape& shape = source.input.shape();
  nb::list polygons;
  for (const Polygon& polygon : shape.polygons) {
    polygons.append(packed_all(polygon.rings));
  }
  return nb::make_tuple(polygons, packed_all(shape.chains), packed(shape.points));
}

nb::dict provenance_fields(const Source& source) {
  const jobs::Provenance provenance = without_gil([&] { return source.input.provenance(); });
  nb::dict fields;
  fields["name"] = decoded(provenance.name);
  fields["pixel_size"] = nb::make_tuple(provenance.pixel_size.x, provenance.pixel_size.y);
  fields["foreground"] =
      provenance.foreground ? nb::cast(name_of(*provenance.foreground)) : nb::none();
  fields["has_y_up"] = provenance.has_y_up;
  fields["has_y_down"] = provenance.has_y_down;
  fields["has_unit"] = provenance.has_unit;
  fields["warnings"] = list_of(provenance.warnings);
  return fields;
}

Source with_provenance(const Source& source, const nb::dict& keywords, const nb::bytes& name) {
  jobs::Provenance provenance{bytes_of(name)};
  Keywords(keywords)
      .read("pixel_size", provenance.pixel_size)
      .read("foreground", provenance.foreground)
      .read("has_y_up", provenance.has_y_up)
      .read("has_y_down", provenance.has_y_down)
      .read("has_unit", provenance.has_unit)
      .read("warnings", provenance.warnings);
  return {jobs::Input(source.input.shape(), provenance)};
}

Source from_lists(const std::vector<nb::bytes>& lists, const nb::dict& keywords) {
  const OutlineOptions options = read_options(keywords).outline;
  std::vector<Path> paths = paths_of(lists);
  return without_gil([&] { return Source{jobs::Input::from_lists(std::move(paths), options)}; });
}

std::string_view kind_of(const Source& source) {
  using enum jobs::Input::Kind;
  const jobs::Input::Kind kind = source.input.kind();
  return kind == picture ? "picture" : kind == drawing ? "drawing" : "outline";
}

Source shape_of_contours(const std::vector<std::vector<std::array<int, 2>>>& contours,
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
  return source_of(from_contours(points, links));
}

}  // namespace

void bind_shapes(nb::module_& module) {
  const auto released = nb::call_guard<nb::gil_scoped_release>();
  using Self = const Source&;
  nb::class_<Source>(module, "Source")
      .def("kind", kind_of)
      .def("pixels", [](Self self) { return array_of(self.input.pixels()); })
      .def("saved_model",
           [](Self self) {
             return nb::bytes(self.input.saved_model().data(), self.input.saved_model().size());
           })
      .def("provenance", provenance_fields)
      .def("warnings", [](Self self) { return list_of(self.input.warnings()); })
      .def("with_provenance", with_provenance)
      .def(
          "outline",
          [](Self self) { return source_of(self.input.shape(), self.input.provenance()); },
          released)
      .def(
          "taught", [](Self self) { return Source{self.input.taught()}; }, released)
      .def("edges",
           [](Self self) {
             return source_of(self.input.model().edges(), {.pixel_size = self.input.pixel_size()});
           })
      .def("centre", [](Self self) { return pair_of(self.input.model().centre()); })
      .def("radius", [](Self self) { return self.input.model().radius(); })
      .def("pack", pack)
      .def("vertex_count", [](Self self) { return self.input.shape().vertex_count(); })
      .def(
          "area", [](Self self) { return self.input.shape().area(); }, released)
      .def(
          "perimeter", [](Self self) { return self.input.shape().perimeter(); }, released)
      .def("equals",
           [](Self self, Self other) { return self.input.shape() == other.input.shape(); })
      .def("moved",
           [](Self self, const Matrix& m) { return source_of(pose_of(m) * self.input.shape()); })
      .def("warped",
           [](Self self, const decltype(Homography::rows)& rows) {
             return source_of(Homography{rows} * self.input.shape());
           })
      .def(
          "to_geojson", [](Self self) { return format_geometry(self.input.shape()); }, released)
      .def("write", [](Self self, const nb::bytes& path) {
        without_gil([&, name = bytes_of(path)] {
          write_shape(name, self.input.shape(), self.input.write_options());
        });
      });
  module.def("unpack", unpack);
  module.def("from_lists", from_lists);
  module.def("from_contours", shape_of_contours, released);
}

}  // namespace contourmatch::python
