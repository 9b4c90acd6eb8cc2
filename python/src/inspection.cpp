// `inspect`, and the lot that gathers its reports.
#include "reports.hpp"

namespace contourmatch::python {
namespace {

nb::dict defect_fields(const Defect& defect) {
  const auto [low, high] = defect.box;
  nb::dict fields;
  fields["kind"] = name_of(defect.kind);
  fields["position"] = pair_of(defect.position);
  fields["box"] = std::array{low.x, low.y, high.x - low.x, high.y - low.y};
  fields["reference_position"] = pair_of(defect.reference_position);
  fields["depth"] = defect.depth;
  fields["length"] = defect.length;
  fields["area"] = defect.area;
  return fields;
}

nb::dict circle_fields(const Circle& circle) {
  const auto measured = [&](auto value) {
    return circle.is_measured ? nb::cast(value) : nb::none();
  };
  nb::dict fields;
  fields["centre"] = measured(pair_of(circle.centre));
  fields["diameter"] = measured(circle.diameter);
  fields["nominal_diameter"] = circle.nominal_diameter;
  fields["offset"] = measured(circle.offset);
  fields["reference_centre"] = pair_of(circle.reference_centre);
  fields["verdict"] = name_of(circle.passes() ? Verdict::pass : Verdict::fail);
  return fields;
}

InspectOptions inspect_options(const nb::dict& keywords) {
  InspectOptions options;
  Keywords(keywords)
      .read("tolerance", options.tolerance)
      .read("min_length", options.min_length)
      .read("elastic", options.elastic)
      .read("edge_offset", options.edge_offset)
      .read("mirror", options.mirror);
  for (const auto& [name, regions] :
       {std::pair("ignore", &options.ignore), {"datum", &options.datum}}) {
    if (!keywords[name].is_none()) {
      *regions = nb::cast<const Source&>(keywords[name]).input.shape();
    }
  }
  return options;
}

nb::dict call_inspect(const Source& reference, const Source& part, const nb::dict& keywords) {
  InspectOptions options = inspect_options(keywords);
  const jobs::InspectReport report = Watch(nb::none()).run(options.monitor, [&] {
    return jobs::inspect(reference.input, part.input, options);
  });
  // The GIL is held, so that threads may share a lot.
  if (!keywords["lot"].is_none()) {
    nb::cast<jobs::Lot&>(keywords["lot"]).add(report);
  }
  const Inspection& inspection = report.inspection;
  nb::dict fields = report_fields(report, keywords);
  fields["part"] = part.input.name().empty() ? nb::none() : decoded(part.input.name());
  fields["verdict"] = name_of(inspection.verdict);
  if (inspection.verdict == PartVerdict::not_found) {
    return fields;
  }
  fields.update(instance_fields(inspection, reference, part));
  fields["deviation"] =
      std::array{inspection.deviation.low, inspection.deviation.high, inspection.deviation_rms};
  nb::list defects;
  for (const Defect& defect : inspection.defects) {
    defects.append(defect_fields(defect));
  }
  nb::list circles;
  for (const Circle& circle : inspection.circles) {
    circles.append(circle_fields(circle));
  }
  fields["defects"] = defects;
  fields["circles"] = circles;
  static_assert(sizeof(ProfilePoint) == 3 * sizeof(double));
  fields["profile"] = nb::bytes(static_cast<const void*>(inspection.profile.data()),
                                inspection.profile.size() * sizeof(ProfilePoint));
  return fields;
}

}  // namespace

void bind_inspection(nb::module_& module) {
  using Self = jobs::Lot&;
  using Bytes = const nb::bytes&;
  nb::class_<jobs::Lot>(module, "Lot")
      .def(nb::init<bool>())
      .def("add_error", [](Self self, Bytes name,
                           Bytes message) { self.add_error(bytes_of(name), bytes_of(message)); })
      .def("write_csv", [](Self self, Bytes path) { self.write_csv(bytes_of(path)); })
      .def("write_report", [](Self self, Bytes path) { self.write_report(bytes_of(path)); });
  module.def("inspect", call_inspect);
}

}  // namespace contourmatch::python
