// distance, match, find and search.
#include <chrono>

#include "contourmatch/find.hpp"
#include "contourmatch/search.hpp"
#include "conversions.hpp"
#include "gallery.hpp"
#include "misfit.hpp"
#include "pictures.hpp"

namespace contourmatch::python {
namespace {

// Taking the GIL can cost Python's switch interval of 5 ms; this keeps that to a tenth of the time.
constexpr std::chrono::milliseconds time_between_looks{50};

/// Lets a long run answer Ctrl-C and call the user's monitor. An exception from either cancels the
/// run, and is raised once the library has returned.
class Watch {
 public:
  explicit Watch(nb::object monitor) : monitor_(std::move(monitor)) {}

  template <typename Options, typename Work>
  auto run(Options& options, const Work& work) {
    options.monitor = [this](const Progress& progress) { return goes_on(progress); };
    auto result = without_gil(work);
    if (raised_) {
      std::rethrow_exception(raised_);
    }
    return result;
  }

 private:
  using Clock = std::chrono::steady_clock;

  bool goes_on(const Progress& progress) {
    if (cancelled_ || Clock::now() < next_look_) {
      return !cancelled_;
    }
    const nb::gil_scoped_acquire acquire;
    try {
      if (PyErr_CheckSignals() != 0) {
        throw nb::python_error();
      }
      cancelled_ = !monitor_.is_none() &&
                   !nb::cast<bool>(monitor_(progress.done, progress.value, progress.lower_bound));
    } catch (...) {
      raised_ = std::current_exception();
      cancelled_ = true;
    }
    next_look_ = Clock::now() + time_between_looks;
    return !cancelled_;
  }

  nb::object monitor_;
  Clock::time_point next_look_ = Clock::now() + time_between_looks * (monitor_.is_none() ? 1 : 0);
  std::exception_ptr raised_;
  bool cancelled_ = false;
};

/// The sizes of the pixels of the two shapes that a pose joins.
using PixelSizes = std::array<Pair, 2>;

nb::dict pose_fields(const Pose& pose, const Pair& from, const Pair& to) {
  const cv::Matx23d m = pixel_matrix(pose, {from[0], from[1]}, {to[0], to[1]});
  nb::dict fields;
  fields["matrix"] = matrix_of(pose);
  fields["pixel_matrix"] = matrix_of({m(0, 0), m(0, 1), m(0, 2), m(1, 0), m(1, 1), m(1, 2)});
  fields["angle_deg"] = pose.angle_deg();
  fields["translation"] = pair_of(pose.translation());
  fields["scale"] = pose.scale();
  fields["mirrored"] = pose.mirrored();
  return fields;
}

nb::dict instance_fields(const Instance& instance, const PixelSizes& sizes) {
  nb::dict fields = pose_fields(instance.pose, sizes[0], sizes[1]);
  fields["position"] = pair_of(instance.position);
  fields["covariance"] = instance.covariance;
  fields["coverage"] = instance.coverage;
  fields["rms"] = instance.rms;
  return fields;
}

nb::object witness_field(const std::array<Point, 2>& witness) {
  return nb::cast(std::array{pair_of(witness[0]), pair_of(witness[1])});
}

nb::dict call_distance(const Shape& a, const Shape& b, const nb::dict& keywords) {
  DistanceOptions options;
  Keywords(keywords)
      .read("metric", options.metric)
      .read("filled", options.filled)
      .read("hull", options.hull)
      .read("kernel", options.kernel)
      .read("threads", options.threads);
  const Distance result = without_gil([&] { return distance(a, b, options); });
  nb::dict fields;
  fields["metric"] = detail::name_of(options.metric);
  fields["value"] = result.value;
  fields["a_to_b"] = result.a_to_b;
  fields["b_to_a"] = result.b_to_a;
  fields["witness"] = result.witness ? witness_field(*result.witness) : nb::none();
  fields["overlap_area"] = result.overlap_area;
  fields["iou"] = result.iou;
  return fields;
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
      .read("tolerance", options.tolerance);
  return options;
}

nb::dict call_match(const Model& moving, const Model& fixed, const Picture* picture,
                    const PixelSizes& sizes, const nb::dict& keywords) {
  MatchOptions options = match_options(keywords);
  Match result =
      Watch(keywords["monitor"]).run(options, [&] { return match(moving, fixed, options); });
  std::optional<detail::EdgeMatch> by_edges;
  if (picture != nullptr && detail::may_be_cluttered(moving, result, options)) {
    by_edges = Watch(keywords["monitor"]).run(options, [&] {
      return detail::match_by_edges(moving, *picture, options, result);
    });
    result = by_edges ? by_edges->match : result;
  }
  std::vector<Matrix> ties(result.ties.size());
  std::ranges::transform(result.ties, ties.begin(), matrix_of);
  nb::dict fields = instance_fields(result, sizes);
  fields["metric"] = detail::name_of(result.metric);
  fields["value"] = result.value;
  fields["cmmr"] = result.cmmr;
  fields["hausdorff"] = result.hausdorff;
  fields["witness"] = witness_field(result.witness);
  fields["lower_bound"] = result.lower_bound;
  fields["certified"] = result.certified;
  fields["stop"] = detail::name_of(result.stop);
  fields["verdict"] = result.verdict ? nb::cast(detail::name_of(*result.verdict)) : nb::none();
  fields["ties"] = ties;
  fields["angle_free"] = result.angle_free;
  options.monitor = nullptr;
  fields["by_edges"] = by_edges.has_value();
  fields["misfit"] = without_gil([&] {
    return by_edges ? std::nullopt : detail::diagnose_misfit(moving, fixed, options, result);
  });
  return fields;
}

template <typename Scene>
nb::tuple call_find(const Model& model, const Scene& scene, const PixelSizes& sizes,
                    const nb::dict& keywords) {
  FindOptions options;
  Keywords(keywords)
      .read("min_coverage", options.min_coverage)
      .read("edge_tolerance", options.edge_tolerance)
      .read("max_count", options.max_count)
      .read("mirror", options.mirror)
      .read("angle_range", options.angle_range)
      .read("scale_range", options.scale_range)
      .read("pick", options.pick)
      .read("guesses", options.guesses)
      .read("method", options.method)
      .read("polarity", options.polarity)
      .read("threads", options.threads);
  std::vector<std::string> warnings;
  if (!keywords["warn"].is_none()) {
    options.warn = [&](const std::string& warning) { warnings.push_back(warning); };
  }
  nb::list instances;
  for (const Instance& instance :
       Watch(keywords["monitor"]).run(options, [&] { return find(model, scene, options); })) {
    instances.append(instance_fields(instance, sizes));
  }
  return nb::make_tuple(instances, warnings);
}

nb::list call_search(const Shape& query, const Gallery& gallery, const Pair& query_pixel_size,
                     const nb::list& member_pixel_sizes, const nb::dict& keywords) {
  SearchOptions options;
  Keywords(keywords)
      .read("top", options.top)
      .read("partial", options.partial)
      .read("motion", options.motion)
      .read("mirror", options.mirror)
      .read("threads", options.threads);
  const std::vector<Hit> hits =
      Watch(keywords["monitor"]).run(options, [&] { return search(query, gallery, options); });
  nb::list results;
  for (const Hit& hit : hits) {
    nb::dict fields =
        pose_fields(hit.pose, query_pixel_size, nb::cast<Pair>(member_pixel_sizes[hit.index]));
    fields["index"] = hit.index;
    fields["value"] = hit.value;
    results.append(fields);
  }
  return results;
}

}  // namespace

void bind_operations(nb::module_& module) {
  const auto released = nb::call_guard<nb::gil_scoped_release>();
  nb::class_<Model>(module, "Model")
      .def(nb::init<Shape>(), released)
      .def(nb::init<const Picture&>(), released)
      .def("edges", &Model::edges)
      .def("shape", &Model::shape)
      .def("centre", [](const Model& model) { return pair_of(model.centre()); })
      .def("radius", &Model::radius);
  nb::class_<Gallery>(module, "Gallery").def(nb::init<std::vector<Shape>, int>(), released);
  module.def("validate_for_search", detail::validate_for_search);
  module.def("distance", call_distance);
  module.def("match", call_match, nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
  module.def("find", call_find<Shape>);
  module.def("find", call_find<Picture>);
  module.def("search", call_search);
}

}  // namespace contourmatch::python
