// From a picture or outline file to a Shape, and from a Shape to a file. Formats are recognised by
// content. Every error names the file and, in a text, the line.
#pragma once

#include <filesystem>
#include <opencv2/core/mat.hpp>
#include <string_view>

#include "contourmatch/extract.hpp"

namespace contourmatch {

/// What a bare list of points, such as a table or a JSON array, stands for.
enum class PointsAs { ring, chain, points };

enum class Unit { mm, cm, m, in };

struct OutlineOptions {
  PointsAs points_as = PointsAs::ring;
  bool flip_y = false;               ///< Negate y, for a drawing with y up.
  std::vector<std::string> layers;   ///< Of a DXF or SVG drawing, read only these.
  std::optional<Unit> drawing_unit;  ///< For a drawing that declares none, or a wrong one.
};

/// What a DXF or SVG file says of itself.
struct DrawingInfo {
  std::string unit;  ///< Such as "in". If there is one, the outline was scaled to millimetres.
  std::vector<std::string> layers;  ///< All that hold curves, be they read or not.
  bool has_y_up = false;  ///< As a DXF has. To lay it on a picture, read it with `flip_y`.
};

/// What one file held: either pixels or an outline.
struct Contents {
  cv::Mat picture;  ///< Upright; grey, grey and alpha, BGR or BGRA. Empty for an outline file.
  Shape outline;    ///< Empty for a picture.
  cv::Mat indices;  ///< Of a picture with a palette. They are its labels, if it is a mask.
  /// Doubts, such as pages that were left out, or a list that is plainly no ring.
  std::vector<std::string> warnings;
  std::optional<DrawingInfo> drawing;
  Warnings doubts;  ///< The warnings, with their codes.
  /// The whole file, if `teach` saved it. jobs::Input takes its outline, pick point and unit from
  /// that.
  std::string saved_model;
  /// The values in the file, where the picture shows others: inverted, or spread from a few bits.
  /// They are its labels, if it is a mask.
  cv::Mat stored;
  int orientation = 1;  ///< The EXIF or TIFF one, by which the picture was turned upright.
  std::optional<double> focal_length;  ///< In pixels, from a JPEG's EXIF data.
};

/// Reads a file, or standard input for "-".
Contents read_file(const std::filesystem::path& path, const OutlineOptions& options = {});

/// The shape in a picture or an outline file. A blank picture is an InputError. Warnings are
/// dropped; jobs::extract gives them.
Shape read_shape(const std::filesystem::path& path, const ExtractOptions& picture = {},
                 const OutlineOptions& outline = {});

/// One GeoJSON geometry, whose rings run as the shape's do. In a file they run as RFC 7946 asks.
std::string format_geometry(const Shape& shape);

/// Throws unless a file can plainly be written at `path`, and is none of `inputs`, by any spelling
/// or link. The message calls it by `option`.
void check_output(const std::filesystem::path& path, const std::vector<std::string>& inputs,
                  std::string_view option);

/// Which way a shape's y points, as its maker or its camera saw it.
enum class YAxis { unknown, down, up };

/// What a drawing's file should say of a shape.
struct WriteOptions {
  /// y is negated where the format has it the other way: up in DXF, and down in SVG.
  YAxis y_axis = YAxis::unknown;
  bool in_millimetres = false;
};

/// Writes WKT, GeoJSON, CSV, SVG or DXF, as the extension says, whole or not at all. A format that
/// cannot hold the shape is an OptionError.
void write_shape(const std::filesystem::path& path, const Shape& shape,
                 const WriteOptions& options = {});

}  // namespace contourmatch
