#pragma once

#include <string>
#include <vector>

#include "contourmatch/files.hpp"
#include "contourmatch/model.hpp"
#include "extractor.hpp"
#include "report/text.hpp"

namespace contourmatch::tools {

/// A file, and the shape in it.
struct Input {
  std::string path;
  Shape shape;
  bool is_picture = false;
  cv::Mat picture;         ///< Empty for an outline file, and unless it was asked for.
  ExtractOptions options;  ///< How the shape was extracted; the defaults for an outline file.
  Foreground foreground = Foreground::automatic;
  std::vector<std::string> warnings;  ///< Each names the file.
  double read_ms = 0;
  double extract_ms = 0;
  std::optional<DrawingInfo> drawing;
  std::shared_ptr<detail::Extractor> extractor;  ///< Is kept with the pixels.
  detail::JudgedExtraction extraction;

  bool is_scaled() const {
    return options.pixel_size != Point{1, 1} || (options.calibration && options.calibration->plane);
  }
  bool has_y_up() const { return drawing && drawing->has_y_up; }
  /// Turns a DXF drawing over, as the y of a picture points down.
  void face_picture();
  bool in_pixels() const { return is_picture && !is_scaled(); }
  /// The path as a person should see it.
  std::string name() const;
  /// From the pixels, if they were kept.
  Model teach() const;
};

/// The name without its folders.
std::string file_name(const Input& input);

Units units_of(const Input& input);

/// Lets two pictures mend each other's doubtful outlines.
void cosegment(std::array<Input, 2>& inputs, bool mirror);

/// Logs the input's warnings, and with -v what was read.
void log_input(const Input& input);

}  // namespace contourmatch::tools
