// Between Python's values and the libraries'. Options arrive as dictionaries and results leave as
// dictionaries, so that the classes that users see are written in Python alone.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <cstring>

#include "contourmatch/jobs.hpp"
#include "contourmatch/names.hpp"

namespace contourmatch::python {

namespace nb = nanobind;

using Pair = std::array<double, 2>;
using Matrix = std::array<std::array<double, 3>, 2>;

inline Pair pair_of(Point point) {
  return {point.x, point.y};
}

inline Matrix matrix_of(const Pose& pose) {
  return {{{pose.xx, pose.xy, pose.tx}, {pose.yx, pose.yy, pose.ty}}};
}

inline Pose pose_of(const Matrix& m) {
  return {m[0][0], m[0][1], m[0][2], m[1][0], m[1][1], m[1][2]};
}

/// Paths cross as the bytes of their doubles, which NumPy and pickle both take as they are.
inline Path path_of(const nb::bytes& bytes) {
  Path path(bytes.size() / sizeof(Point));
  if (!path.empty()) {
    std::memcpy(static_cast<void*>(path.data()), bytes.data(), path.size() * sizeof(Point));
  }
  return path;
}

inline nb::bytes packed(const Path& path) {
  return nb::bytes(static_cast<const void*>(path.data()), path.size() * sizeof(Point));
}

/// File names, and the messages that hold them, need not be UTF-8.
inline nb::object decoded(const std::string& bytes) {
  return nb::steal(
      PyUnicode_DecodeFSDefaultAndSize(bytes.data(), static_cast<Py_ssize_t>(bytes.size())));
}

inline std::string bytes_of(const nb::bytes& bytes) {
  return {bytes.c_str(), bytes.size()};
}

/// Each warning crosses as its code and its text.
inline nb::list list_of(const Warnings& warnings) {
  nb::list list;
  for (const Warning& warning : warnings) {
    list.append(nb::make_tuple(warning.code(), decoded(warning.text())));
  }
  return list;
}

inline Warnings warnings_of(nb::handle list) {
  Warnings warnings;
  for (const nb::handle pair : list) {
    const auto text = nb::steal<nb::bytes>(PyUnicode_EncodeFSDefault(pair[1].ptr()));
    if (!text.is_valid()) {
      throw nb::python_error();
    }
    warnings.emplace_back(nb::cast<std::string>(pair[0]), "{}", std::vector{bytes_of(text)});
  }
  return warnings;
}

/// An input, as Python holds it.
struct Source {
  jobs::Input input;
};

/// A shape with its provenance and no pixels, as Python's Shape holds it.
inline Source source_of(Shape shape, jobs::Provenance provenance = {}) {
  provenance.name.clear();
  return {jobs::Input(std::move(shape), std::move(provenance))};
}

/// Runs `work` while other Python threads go on.
template <typename Work>
auto without_gil(const Work& work) {
  const nb::gil_scoped_release release;
  return work();
}

using Pixels = nb::ndarray<nb::ro, nb::ndim<3>, nb::c_contig, nb::device::cpu>;

/// Shares the array's memory.
cv::Mat picture_of(const Pixels& pixels);

/// Keyword arguments. One that is missing or None leaves its field at the library's default.
class Keywords {
 public:
  explicit Keywords(nb::dict values) : values_(std::move(values)) {}

  template <typename Field>
  const Keywords& read(const char* name, Field& field) const {
    if (values_.contains(name) && !values_[name].is_none()) {
      convert(name, values_[name], field);
    }
    return *this;
  }

 private:
  template <typename Value>
  static Value as(const char* name, nb::handle value, const char* wanted) {
    Value converted{};
    if (!nb::try_cast(value, converted)) {
      throw nb::type_error(
          ("`" + std::string(name) + "` is " + nb::repr(value).c_str() + "; give " + wanted)
              .c_str());
    }
    return converted;
  }

  static void convert(const char* name, nb::handle value, bool& field) {
    const bool is_text = nb::isinstance<nb::str>(value);  // "no" must not count as true.
    field = as<bool>(name, is_text ? value : nb::bool_(value), "True or False");
  }
  static void convert(const char* name, nb::handle value, int& field) {
    field = as<int>(name, value, "a whole number");
  }
  static void convert(const char* name, nb::handle value, std::size_t& field) {
    field = as<std::size_t>(name, value, "a positive whole number");
  }
  static void convert(const char* name, nb::handle value, double& field) {
    field = as<double>(name, value, "a number");
  }
  static void convert(const char* name, nb::handle value, Point& field) {
    const auto [x, y] = as<Pair>(name, value, "(x, y)");
    field = {x, y};
  }
  static void convert(const char* name, nb::handle value, Range& field) {
    const auto [low, high] = as<Pair>(name, value, "(low, high)");
    field = {low, high};
  }
  static void convert(const char* name, nb::handle value, Guess& field) {
    const auto [angle_deg, x, y] = as<std::array<double, 3>>(name, value, "(angle_deg, x, y)");
    field = {angle_deg, {x, y}};
  }
  static void convert(const char* name, nb::handle value, cv::Rect& field) {
    const auto [x, y, width, height] =
        as<std::array<int, 4>>(name, value, "(x, y, width, height) in whole pixels");
    field = {x, y, width, height};
  }

  static void convert(const char* name, nb::handle value, std::string& field) {
    field = as<std::string>(name, value, "a string");
  }
  static void convert(const char* name, nb::handle value, PaperSize& field) {
    if (nb::isinstance<nb::str>(value)) {
      field = paper_size(nb::cast<std::string>(value));
    } else {
      const auto [width, height] = as<Pair>(name, value, "a name such as 'a4', or (width, height)");
      field = {width, height};
    }
  }
  /// It crosses as the text of its file.
  static void convert(const char* name, nb::handle value, Calibration& field) {
    field = parse_calibration(as<std::string>(name, value, "a Calibration or its file"));
    field.doubts.clear();  // Those on the original file come as the keyword `warnings`.
  }
  /// The pixels are copied, because a prepared picture may outlive the array.
  static void convert(const char* name, nb::handle value, cv::Mat& field) {
    field = picture_of(as<Pixels>(name, value, "an array of pixels")).clone();
  }
  static void convert(const char* /*name*/, nb::handle value, std::optional<Network>& field) {
    field = nb::cast<Network>(value.attr("native"));
  }

  static void convert(const char* /*name*/, nb::handle value, Warnings& field) {
    field = warnings_of(value);
  }

  template <typename Enum>
  requires std::is_enum_v<Enum>
  static void convert(const char* name, nb::handle value, Enum& field) {
    field = value_named<Enum>(name, as<std::string>(name, value, "a string"));
  }

  template <typename Value>
  static void convert(const char* name, nb::handle value, std::optional<Value>& field) {
    convert(name, value, field.emplace());
  }

  template <typename Value>
  static void convert(const char* name, nb::handle values, std::vector<Value>& field) {
    for (const nb::handle value : values) {
      convert(name, value, field.emplace_back());
    }
  }

  nb::dict values_;
};

/// Rows, columns and channels, in the same memory.
nb::object array_of(const cv::Mat& picture);

jobs::ReadOptions read_options(const nb::dict& keywords);

void bind_reading(nb::module_& module);
void bind_shapes(nb::module_& module);
void bind_operations(nb::module_& module);
void bind_inspection(nb::module_& module);

}  // namespace contourmatch::python
