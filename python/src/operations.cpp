// Each job: from keywords to its options, and from its report to fields.
#include "reports.hpp"

namespace contourmatch::python {
namespace {

std::vector<Matrix> matrices_of(const std::vector<Pose>& poses) {
  std::vector<Matrix> matrices(poses.size());
  std::ranges::transform(poses, matrices.begin(), matrix_of);
  return matrices;
}

std::vector<Source> sources_of(const std::vector<jobs::Input>& inputs) {
  std::vector<Source> sources;
  std::ranges::transform(inputs, std::back_inserter(sources),
                         [](const jobs::Input& input) { return Source{input}; });
  return sources;
}

nb::object witness_field(const std::array<Point, 2>& witness) {
  return nb::cast(std::array{pair_of(witness[0]), pair_of(witness[1])});
}

nb::list call_distance(const Source& a, const Source& b, const nb::dict& keywords) {
  DistanceOptions options;
  std::optional<double> tolerance;
  bool each_label = false;
  Keywords(keywords)
      .read("metric", options.metric)
      .read("filled", options.filled)
      .read("hull", options.hull)
      .read("kernel", options.kernel)
      .read("threads", options.threads)
      .read("tolerance", tolerance)
      .read("within", options.within)
      .read("each_label", each_label);
  const std::vector<jobs::DistanceReport> reports = without_gil([&] {
    return each_label ? jobs::distance_by_label(a.input, b.input, options, tolerance)
                      : std::vector{jobs::distance(a.input, b.input, options, tolerance)};
  });
  nb::list results;
  for (const jobs::DistanceReport& report : reports) {
    nb::dict fields;
    if (const std::optional<Distance>& result = report.distance) {
      fields = report_fields(report, keywords);
      fields["metric"] = name_of(options.metric);
      fields["value"] = result->value;
      fields["a_to_b"] = result->a_to_b;
      fields["b_to_a"] = result->b_to_a;
      fields["witness"] = result->witness ? witness_field(*result->witness) : nb::none();
      fields["overlap_area"] = result->overlap_area;
      fields["iou"] = result->iou;
      fields["dice"] = report.dice;
      fields["surface_dice"] = result->surface_dice;
      if (tolerance) {
        fields["verdict"] = name_of(report.passes ? Verdict::pass : Verdict::fail);
      }
    } else {
      fields["warnings"] = list_of(report.warnings);
    }
    results.append(nb::make_tuple(report.label, fields));
  }
  return results;
}

MatchOptions match_options(const nb::dict& keywords) {
  MatchOptions options;
  Keywords(keywords)
      .read("metric", options.metric)
      .read("hull", options.hull)
      .read("partial", options.partial)
      .read("mirror", options.mirror)
      .read("motion", options.motion)
      .read("direction", options.direction)
      .read("angle_range", options.angle_range)
      .read("search", options.search)
      .read("gap", options.gap)
      .read("time_limit", options.time_limit)
      .read("kernel", options.kernel)
      .read("guess", options.guess)
      .read("pick", options.pick)
      .read("tolerance", options.tolerance)
      .read("threads", options.threads);
  return options;
}

nb::dict call_match(const Source& moving, const Source& fixed, const nb::dict& keywords) {
  MatchOptions options = match_options(keywords);
  const jobs::MatchReport report = Watch(keywords["monitor"]).run(options.monitor, [&] {
    return jobs::match(moving.input, fixed.input, options);
  });
  const Match& result = report.match;
  nb::dict fields = instance_fields(result, moving, fixed);
  fields.update(report_fields(report, keywords));
  fields["metric"] = name_of(result.metric);
  fields["value"] = result.value;
  fields["cmmr"] = result.cmmr;
  fields["hausdorff"] = result.hausdorff;
  fields["witness"] = witness_field(result.witness);
  fields["lower_bound"] = result.lower_bound;
  fields["certified"] = result.certified;
  fields["stop"] = name_of(result.stop);
  fields["verdict"] = result.verdict ? nb::cast(name_of(*result.verdict)) : nb::none();
  fields["ties"] = matrices_of(result.ties);
  fields["angle_free"] = result.angle_free;
  fields["motion_free"] = result.motion_free;
  return fields;
}

/// Each part is its model's index, its matrix, its position and its ties.
Detections detections_of(nb::handle parts, int tracked) {
  Detections last{.tracked = tracked};
  for (const nb::handle part : parts) {
    Detection& detection = last.matches.emplace_back();
    detection.model = nb::cast<std::size_t>(part[0]);
    detection.pose = pose_of(nb::cast<Matrix>(part[1]));
    const auto [x, y] = nb::cast<Pair>(part[2]);
    detection.position = {x, y};
    std::ranges::transform(nb::cast<std::vector<Matrix>>(part[3]),
                           std::back_inserter(detection.ties), pose_of);
  }
  return last;
}

nb::dict call_find(const std::vector<Source>& models, const Source& scene,
                   const nb::dict& keywords) {
  FindOptions options;
  Keywords(keywords)
      .read("min_coverage", options.min_coverage)
      .read("edge_tolerance", options.edge_tolerance)
      .read("max_count", options.max_count)
      .read("mirror", options.mirror)
      .read("angle_range", options.angle_range)
      .read("scale_range", options.scale_range)
      .read("motion", options.motion)
      .read("pick", options.pick)
      .read("guesses", options.guesses)
      .read("method", options.method)
      .read("polarity", options.polarity)
      .read("threads", options.threads)
      .read("explain_miss", options.explain_miss)
      .read("min_score", options.min_score)
      .read("same_colour", options.same_colour)
      .read("time_limit", options.time_limit);
  if (const nb::object track = keywords["track"]; !track.is_none()) {
    options.track = detections_of(track[0], nb::cast<int>(track[1]));
  }
  jobs::Kit kit{{}, warnings_of(keywords["left_out"])};
  std::ranges::transform(models, std::back_inserter(kit.models), &Source::input);
  std::vector<std::string> told;
  if (!keywords["warn"].is_none()) {
    options.warn = [&](const std::string& text) { told.push_back(text); };
  }
  const jobs::FindReport report = Watch(keywords["monitor"]).run(options.monitor, [&] {
    return jobs::find_all(kit, scene.input, options);
  });
  nb::list instances;
  for (const Detection& detection : report.found.matches) {
    const Source& model = models[detection.model];
    nb::dict fields = instance_fields(detection, model, scene);
    fields["index"] = detection.model;
    fields["model"] = model.input.name().empty() ? nb::none() : decoded(model.input.name());
    fields["score"] = detection.score;
    fields["ties"] = matrices_of(detection.ties);
    instances.append(fields);
  }
  nb::dict fields = report_fields(report, keywords);
  fields["items"] = instances;
  fields["told"] = told;
  fields["tracked"] = report.found.tracked;
  fields["stop"] = name_of(report.found.stop);
  return fields;
}

nb::tuple call_read_kit(const nb::bytes& folder, const nb::dict& keywords, int threads) {
  const jobs::ReadOptions options = read_options(keywords);
  const jobs::Kit kit = without_gil(
      [&, path = bytes_of(folder)] { return jobs::Kit::read({path}, options, threads); });
  return nb::make_tuple(sources_of(kit.models), list_of(kit.warnings));
}

nb::dict call_teach(const Source& picture, const nb::dict& keywords) {
  std::optional<Point> pick;
  Keywords(keywords).read("pick", pick);
  const jobs::TeachReport report = without_gil([&] { return jobs::teach(picture.input, pick); });
  if (const nb::object output = keywords["output"]; !output.is_none()) {
    without_gil([&, path = bytes_of(nb::cast<nb::bytes>(output))] { report.write(path); });
  }
  nb::dict fields = report_fields(report, keywords);
  fields["model"] = Source{report.model};
  return fields;
}

/// Each entry is a Source, or a path as bytes. The first that cannot be used raises its error.
jobs::Catalogue catalogue_of(const nb::list& listed, const nb::dict& keywords, int threads) {
  std::vector<jobs::Catalogue::Entry> entries;
  for (const nb::handle entry : listed) {
    if (nb::isinstance<Source>(entry)) {
      entries.emplace_back(nb::cast<const Source&>(entry).input);
    } else {
      entries.emplace_back(std::filesystem::path(bytes_of(nb::cast<nb::bytes>(entry))));
    }
  }
  const jobs::ReadOptions options = read_options(keywords);
  Monitor monitor;
  jobs::Catalogue catalogue = Watch(nb::none()).run(monitor, [&] {
    return jobs::Catalogue(entries, options, threads, monitor);
  });
  if (!catalogue.errors().empty()) {
    std::rethrow_exception(catalogue.errors().front());
  }
  return catalogue;
}

nb::dict call_search(const Source& query, const jobs::Catalogue& catalogue,
                     const nb::dict& keywords) {
  SearchOptions options;
  Keywords(keywords)
      .read("top", options.top)
      .read("partial", options.partial)
      .read("motion", options.motion)
      .read("mirror", options.mirror)
      .read("threads", options.threads);
  const jobs::SearchReport report = Watch(keywords["monitor"]).run(options.monitor, [&] {
    return jobs::search(query.input, catalogue, options);
  });
  nb::list hits;
  for (const Hit& hit : report.hits) {
    const jobs::Provenance member = catalogue.members()[hit.index].provenance();
    nb::dict fields = pose_fields(hit.pose, query.input.pixel_size(), member.pixel_size);
    fields["index"] = hit.index;
    fields["path"] = member.name.empty() ? nb::none() : decoded(member.name);
    fields["value"] = hit.value;
    hits.append(fields);
  }
  nb::dict fields = report_fields(report, keywords);
  fields["items"] = hits;
  return fields;
}

nb::dict call_extract(const Source& source, const nb::dict& keywords) {
  bool hull = false;
  std::optional<double> simplify;
  // A picture has both among its own options, so that its provenance costs no second extraction.
  if (source.input.pixels().empty()) {
    Keywords(keywords).read("hull", hull).read("simplify", simplify);
  }
  double offset = 0;
  Keywords(keywords).read("offset", offset);
  jobs::ExtractReport report =
      without_gil([&] { return jobs::extract(source.input, hull, simplify, offset); });
  nb::dict fields = report_fields(report, keywords);
  fields["shape"] = source_of(std::move(report.shape), source.input.provenance());
  return fields;
}

std::optional<Calibration> lens_of(const nb::dict& keywords) {
  return read_options(keywords).picture.lens;
}

nb::dict calibration_fields(const jobs::CalibrateReport& report, const nb::dict& keywords) {
  nb::dict fields = report_fields(report, keywords);
  fields["text"] = format_calibration(report.fit.calibration);
  fields["rms"] = report.fit.rms;
  fields["pixel_size"] = report.fit.pixel_size;
  return fields;
}

/// The sources that `picture` gives must own their pixels, since the report outlives them.
nb::dict call_calibrate(std::size_t count, const nb::callable& picture, std::array<int, 2> board,
                        const nb::dict& keywords) {
  CalibrateOptions options{.board = {board[0], board[1]}, .lens = lens_of(keywords)};
  Keywords(keywords)
      .read("square", options.square)
      .read("pattern", options.pattern)
      .read("lens_model", options.lens_model);
  const auto input_of = [&](std::size_t index) {
    const nb::gil_scoped_acquire acquire;
    return nb::cast<Source>(picture(index)).input;
  };
  const jobs::CalibrateReport report =
      without_gil([&] { return jobs::calibrate(count, input_of, options); });
  return calibration_fields(report, keywords);
}

nb::dict call_calibrate_points(const std::vector<std::array<double, 4>>& rows,
                               const std::optional<Source>& picture, const nb::dict& keywords) {
  std::vector<TouchedPoint> points;
  points.reserve(rows.size());
  for (const auto& [u, v, x, y] : rows) {
    points.push_back({{u, v}, {x, y}});
  }
  const std::optional<Calibration> lens = lens_of(keywords);
  const jobs::CalibrateReport report = without_gil([&] {
    return jobs::calibrate(points, lens, picture ? std::optional(picture->input) : std::nullopt);
  });
  nb::dict fields = calibration_fields(report, keywords);
  fields["residuals"] = nb::tuple(nb::cast(report.fit.residuals));
  fields["leave_one_out"] = report.fit.leave_one_out;
  fields["outliers"] = nb::tuple(nb::cast(report.fit.outliers));
  return fields;
}

}  // namespace

void bind_operations(nb::module_& module) {
  nb::class_<jobs::Catalogue>(module, "Catalogue")
      .def("members", [](const jobs::Catalogue& self) { return sources_of(self.members()); })
      .def("warnings", [](const jobs::Catalogue& self) { return list_of(self.warnings()); });
  module.def("catalogue", catalogue_of);
  module.def("check_overlay",
             [](const nb::bytes& path) { check_output(bytes_of(path), {}, "`overlay`"); });
  module.def("distance", call_distance);
  module.def("match", call_match);
  module.def("find", call_find);
  module.def("read_kit", call_read_kit);
  module.def("teach", call_teach);
  module.def("search", call_search);
  module.def("extract", call_extract);
  module.def("calibrate", call_calibrate);
  module.def("calibrate_points", call_calibrate_points, nb::arg(), nb::arg().none(), nb::arg());
}

}  // namespace contourmatch::python
