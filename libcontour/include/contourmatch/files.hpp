// From a picture or outline file to a Shape, and from a Shape to a file. Formats are recognised by
// content. Every error names the file and, in a text, the line.
#pragma once

#include <filesystem>
#include <opencv2/core/mat.hpp>

#include "contourmatch/extract.hpp"

namespace contourmatch {

/// What a bare list of points, such as a table or a JSON array, stands for.
enum class PointsAs { ring, chain, points };

struct OutlineOptions {
  PointsAs points_as = PointsAs::ring;
  bool flip_y = false;  ///< Negate y, for a drawing with y up.
};

/// What one file held: either pixels or an outline.
struct Contents {
  cv::Mat picture;  ///< Upright; grey, grey and alpha, BGR or BGRA. Empty for an outline file.
  Shape outline;    ///< Empty for a picture.
  cv::Mat indices;  ///< Of a picture with a palette. They are its labels, if it is a mask.
  /// Doubts, such as pages that were left out, or a list that is plainly no ring.
  std::vector<std::string> warnings;
};

/// Reads a file, or standard input for "-".
Contents read_file(const std::filesystem::path& path, const OutlineOptions& options = {});

/// The shape in a picture or an outline file. A blank picture is an InputError.
Shape read_shape(const std::filesystem::path& path, const ExtractOptions& picture = {},
                 const OutlineOptions& outline = {});

/// Writes WKT, GeoJSON, CSV or SVG, as the extension says, whole or not at all. A format that
/// cannot hold the shape is an OptionError.
void write_shape(const std::filesystem::path& path, const Shape& shape);

}  // namespace contourmatch
