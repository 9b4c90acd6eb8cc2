// Each subcommand's work as one call: from files, pixels or shapes to a result with its warnings,
// its JSON and its overlay. The command and the Python package only parse, call these, and present.
#pragma once

#include "contourmatch/find.hpp"
#include "contourmatch/input.hpp"
#include "contourmatch/inspect.hpp"
#include "contourmatch/match.hpp"
#include "contourmatch/search.hpp"

namespace contourmatch::jobs {

/// What every job gives. It keeps the job's inputs, and draws only when it is asked to.
class Report {
 public:
  Warnings warnings;   ///< On the inputs, and then on the result.
  bool passes = true;  ///< False if the result is over its tolerance, or nothing was found.

  std::vector<std::string> warning_codes() const;
  /// One line, as `--json` prints it.
  std::string json(Spelling spelling = Spelling::keywords) const;
  /// For a person, as the command prints it, without the warnings.
  std::string text() const;
  /// What was read, and how long each step took, a line each.
  std::vector<std::string> details() const;
  /// The result, drawn on its inputs: 8-bit BGR.
  cv::Mat overlay() const;
  /// As PNG or SVG, by the extension: whole or not at all, and never over one of the job's inputs.
  void write_overlay(const std::filesystem::path& path) const;

  class Data;
  Report() = default;
  explicit Report(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

 protected:
  /// Throws unless a file may be written at `path`, which `option` gave.
  void check_writable(const std::filesystem::path& path, std::string_view option) const;

 private:
  friend struct contourmatch::Internals;
  std::shared_ptr<const Data> data_;
};

struct MatchReport : Report {
  Match match;
  Shape moved;  ///< The moving shape, where the pose puts it.

  /// That, as `write_shape` does with the fixed input's unit and y axis; never over an input.
  void write(const std::filesystem::path& path) const;
};

/// Two pictures mend each other's doubtful outlines. With `partial`, a part that no silhouette
/// shows is sought by its edges. A poor fit draws a warning that names the option that would mend
/// it.
MatchReport match(const Input& moving, const Input& fixed, const MatchOptions& options = {});

struct FindReport : Report {
  std::vector<Instance> instances;
  Detections found;  ///< The same, with their models, scores and ties.
};

FindReport find(const Input& model, const Input& scene, const FindOptions& options = {});

/// All the kit's models compete for the scene.
FindReport find_all(const Kit& kit, const Input& scene, const FindOptions& options = {});

struct TeachReport : Report {
  Input model;  ///< As its file will be read.

  /// As a PNG file: whole or not at all, and never over the picture that it was taught from.
  void write(const std::filesystem::path& path) const;
};

/// Separates a part from its background, and keeps it with its outline, its unit and the point that
/// `position` is to follow. The model has the picture's coordinates.
TeachReport teach(const Input& picture, std::optional<Point> pick = {});

struct InspectReport : Report {
  Inspection inspection;
};

/// A drawing that is turned over to meet a picture takes its `ignore` and `datum` with it.
InspectReport inspect(const Input& reference, const Input& part, const InspectOptions& options);

/// Gathers the inspections of a lot against one reference, for a table and a report. It keeps them
/// in temporary files, so that a long lot takes no more memory than a short one. For one thread.
class Lot {
 public:
  /// Without `has_pictures`, no time goes into drawing the parts that fail.
  explicit Lot(bool has_pictures = true);

  void add(const InspectReport& report);
  /// A part that could not be inspected.
  void add_error(const std::string& name, const std::string& message);

  /// Both write whole or not at all, and never over one of the lot's inputs. The table has a row
  /// for each part and characteristic; the report is one HTML file with no outside reference.
  void write_csv(const std::filesystem::path& path) const;
  void write_report(const std::filesystem::path& path) const;

 private:
  struct Data;
  std::shared_ptr<Data> data_;
};

struct DistanceReport : Report {
  std::optional<Distance> distance;  ///< None for a label that one mask lacks.
  std::optional<int> label;
  /// Between two masks of one size, by their pixels. The distance's `iou` is then by pixels too,
  /// unless it is the hulls'.
  std::optional<double> dice;
};

/// It passes if the value is within `tolerance`, or none is given.
DistanceReport distance(const Input& a, const Input& b, const DistanceOptions& options = {},
                        std::optional<double> tolerance = {});

/// The same for each label of either of two masks, in rising order. Their options set no `label`.
std::vector<DistanceReport> distance_by_label(const Input& a, const Input& b,
                                              const DistanceOptions& options = {},
                                              std::optional<double> tolerance = {});

struct SearchReport : Report {
  std::vector<Hit> hits;  ///< Their indices are among the catalogue's members.
};

SearchReport search(const Input& query, const Catalogue& catalogue,
                    const SearchOptions& options = {});

struct ExtractReport : Report {
  Shape shape;

  /// As `write_shape` does with the input's unit and y axis; never over the input.
  void write(const std::filesystem::path& path) const;
};

/// `hull` gives the convex hull. `simplify` drops a picture's vertices while its outline moves by
/// no more. Either takes the place of the one in the input's options. After those, the region
/// grows by `offset`, or shrinks if that is negative.
ExtractReport extract(const Input& input, bool hull = false, std::optional<double> simplify = {},
                      double offset = 0);

struct CalibrateReport : Report {
  CalibrationFit fit;
};

/// From `count` pictures of a board, which `picture` gives one by one.
CalibrateReport calibrate(std::size_t count, const std::function<Input(std::size_t)>& picture,
                          const CalibrateOptions& options);

/// From points that a robot has touched. A `picture` of the camera gives its size, and the overlay.
CalibrateReport calibrate(const std::vector<TouchedPoint>& points,
                          const std::optional<Calibration>& lens = {},
                          const std::optional<Input>& picture = {});

}  // namespace contourmatch::jobs
