// What the bindings of all jobs share: the watch on a long run, and the fields of a report.
#pragma once

#include <chrono>

#include "conversions.hpp"

namespace contourmatch::python {

// Taking the GIL can cost Python's switch interval of 5 ms; this keeps that to a tenth of the time.
inline constexpr std::chrono::milliseconds time_between_looks{50};

/// Lets a long run answer Ctrl-C and call the user's monitor. An exception from either cancels the
/// run, and is raised once the library has returned.
class Watch {
 public:
  explicit Watch(nb::object monitor) : monitor_(std::move(monitor)) {}

  template <typename Work>
  auto run(Monitor& monitor, const Work& work) {
    monitor = [this](const Progress& progress) { return goes_on(progress); };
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

/// Draws as the keyword `overlay` asks: into the file that it names, or for True into an array.
inline nb::dict report_fields(const jobs::Report& report, const nb::dict& keywords) {
  nb::dict fields;
  fields["warnings"] = list_of(report.warnings);
  if (const nb::object overlay = keywords["overlay"]; nb::isinstance<nb::bytes>(overlay)) {
    without_gil(
        [&, path = bytes_of(nb::borrow<nb::bytes>(overlay))] { report.write_overlay(path); });
  } else if (nb::cast<bool>(overlay)) {
    fields["overlay"] = array_of(without_gil([&] { return report.overlay(); }));
  }
  return fields;
}

/// `from` and `to` are the sizes of the pixels of the two shapes that the pose joins.
inline nb::dict pose_fields(const Pose& pose, Point from, Point to) {
  const cv::Matx23d m = pixel_matrix(pose, from, to);
  nb::dict fields;
  fields["matrix"] = matrix_of(pose);
  fields["pixel_matrix"] = matrix_of({m(0, 0), m(0, 1), m(0, 2), m(1, 0), m(1, 1), m(1, 2)});
  fields["angle_deg"] = pose.angle_deg();
  fields["translation"] = pair_of(pose.translation());
  fields["scale"] = pose.scale();
  fields["mirrored"] = pose.mirrored();
  return fields;
}

inline nb::dict instance_fields(const Instance& instance, const Source& from, const Source& to) {
  nb::dict fields = pose_fields(instance.pose, from.input.pixel_size(), to.input.pixel_size());
  fields["position"] = pair_of(instance.position);
  fields["covariance"] = instance.covariance;
  fields["coverage"] = instance.coverage;
  fields["rms"] = instance.rms;
  if (const std::optional<Homography>& homography = instance.homography) {
    fields["homography"] = homography->rows;
    fields["pixel_homography"] =
        pixel_homography(*homography, from.input.pixel_size(), to.input.pixel_size()).rows;
  }
  return fields;
}

}  // namespace contourmatch::python
