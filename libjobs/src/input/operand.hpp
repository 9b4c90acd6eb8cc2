// What an Input holds, and what it derives from that.
#pragma once

#include <mutex>

#include "contourmatch/input.hpp"
#include "extractor.hpp"
#include "inspection.hpp"
#include "support/internals.hpp"
#include "support/lazy.hpp"
#include "text/text.hpp"

namespace contourmatch::detail {

/// All that is known once an input has been read.
struct Reading {
  jobs::Input::Kind kind = jobs::Input::Kind::outline;
  jobs::Provenance provenance;  ///< Its warnings are those from reading.
  bool is_file = false;
  std::optional<std::size_t> frame;  ///< Its number in a stream.
  cv::Mat picture;                   ///< What is measured: with a sheet, the desk is painted out.
  cv::Mat photograph;                ///< As it was given.
  cv::Mat indices;                   ///< Its labels, if it shows other values than it stores.
  bool is_turned = false;            ///< By its EXIF orientation.
  ExtractOptions options;            ///< For an outline, only its pixel size is set.
  std::optional<DrawingInfo> drawing;
  double read_ms = 0;
  std::string saved_model;    ///< The file, if `teach` saved it.
  std::optional<Point> pick;  ///< That it was saved with.
};

/// `reading` has only its name and its time so far.
jobs::Input input_of(Contents contents, const jobs::ReadOptions& options, Reading reading);

/// A calibration belongs to the sensor, but we cannot tell which way up its own pictures were read.
Warning turned_picture();

/// Where a pixel of a picture lies, in the coordinates of its shapes.
Point from_pixels(const ExtractOptions& options, Point pixel);
/// The inverse.
Point to_pixels(const ExtractOptions& options, Point point);

/// An outline as it was given, or a picture's silhouette.
struct Outlined {
  JudgedExtraction extraction;  ///< Its shape may be empty, and its warnings bear no name.
  double extract_ms = 0;
  /// Is kept only while the outline is in doubt, for another picture to settle.
  std::shared_ptr<Extractor> extractor;
};

}  // namespace contourmatch::detail

class contourmatch::jobs::Input::Data : public detail::Reading {
 public:
  /// Without `outlined`, the reading must have a picture.
  explicit Data(Reading reading, std::optional<detail::Outlined> outlined = {},
                std::optional<Model> model = {});

  /// As a person should see it; empty if it has none.
  std::string name() const;
  std::string name_or(std::string_view role) const;
  /// The name without its folders.
  std::string file_name() const;
  /// The warning, begun with the name.
  Warning own(const Warning& warning) const;

  bool has_pixels() const { return !picture.empty(); }
  /// Whether it has pixels, or its shape came from some.
  bool is_picture() const { return has_pixels() || provenance.foreground; }
  YAxis y_axis() const;
  /// The way that others are turned to meet it; unknown unless it is a picture.
  YAxis facing() const { return is_picture() ? y_axis() : YAxis::unknown; }
  bool in_pixels() const { return is_picture() && !provenance.has_unit; }

  const detail::Outlined& outlined() const;
  /// Throws an InputError that says why, if there is none.
  const Shape& shape() const;
  /// Those from reading, and those on `shape`.
  Warnings shape_warnings() const;
  bool is_outlined() const { return outlined_.is_made(); }
  /// A picture's are zero until its silhouette is needed.
  double extract_ms() const;
  detail::Units units() const;
  /// In the unit of its shapes, or 0 if it has no pixels.
  double pixel_length() const;
  /// Its outline, which may be empty, in its picture.
  detail::Viewed viewed() const;

  /// Shares its silhouette with `outlined`.
  Picture prepared() const;
  const Model& taught_model() const;
  /// All that a whole match needs: no edges are taught for it.
  const Model& outline_model() const;

  /// What places it when it is the reference of an inspection.
  const Model& reference_model() const;

  /// The same with another outline.
  Input with(detail::Outlined outlined) const;
  Input with(Shape shape) const;
  Input without_pixels() const;
  /// The same with y negated.
  const Input& turned_over() const;

  /// Guards the extractor of `outlined`.
  mutable std::mutex extractor_mutex;

 private:
  detail::Lazy<detail::Outlined> outlined_;
  detail::Lazy<Model> taught_model_;
  detail::Lazy<Model> outline_model_;
  detail::Lazy<Model> reference_model_;
  detail::Lazy<Input> turned_over_;
};

namespace contourmatch::detail {

using Operand = jobs::Input::Data;

inline const Operand& operand_of(const jobs::Input& input) {
  return Internals::of(input);
}

/// The input as it is to be laid on a picture whose y points so.
inline jobs::Input facing(const jobs::Input& input, YAxis picture) {
  const Operand& operand = operand_of(input);
  const YAxis own = operand.y_axis();
  return own == picture || own == YAxis::unknown || picture == YAxis::unknown
             ? input
             : operand.turned_over();
}

/// Of two pictures, only the first is turned over.
inline std::array<jobs::Input, 2> facing_each_other(const jobs::Input& a, const jobs::Input& b) {
  return {facing(a, operand_of(b).facing()),
          operand_of(b).is_picture() ? b : facing(b, operand_of(a).facing())};
}

/// A point that is given on an input, on the same input as it faces a picture. Only a DXF drawing's
/// is given with y negated already.
inline std::optional<Point> facing_point(std::optional<Point> point, const jobs::Input& given,
                                         const jobs::Input& faced) {
  const Operand& own = operand_of(given);
  const bool is_turned =
      &own != &operand_of(faced) && (own.is_picture() || !own.provenance.has_y_up);
  return point && is_turned ? Point{point->x, -point->y} : point;
}

/// Finds both shapes, side by side unless `threads` is 1. A blank picture is an error.
void outline_both(const std::array<jobs::Input, 2>& inputs, int threads);

/// Runs `work`. The libraries below know shapes but no files, so their errors get `name` put first.
template <typename Work>
decltype(auto) named(const std::string& name, const Work& work) {
  const auto with_name = [&](const Error& error) {
    const std::string text = error.what();
    return name.empty() || text.starts_with(name + ": ") ? text : name + ": " + text;
  };
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(with_name(error));
  }
}

/// "a.png on b.png", or the one name that there is.
std::string joined_names(const Operand& first, std::string_view word, const Operand& second);

}  // namespace contourmatch::detail
