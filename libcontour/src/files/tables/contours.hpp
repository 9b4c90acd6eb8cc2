// A table may hold several contours. Joining them into one ring, or cutting one in two, would be a
// silent misread, so each is done only on good evidence.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "contourmatch/files.hpp"
#include "files/outlines/names.hpp"
#include "files/tables/breaks.hpp"

namespace contourmatch::detail {

/// Sorts points into contours by what stands beside and between them.
class ContourSplitter {
 public:
  /// `roles` are those of the values that come with each point.
  explicit ContourSplitter(const std::vector<Role>& roles);

  /// The text of `values` must outlive the splitter.
  void add(Point point, const std::vector<std::string_view>& values, std::size_t line);

  /// Notes a blank row, a comment or the like, which may or may not end a contour.
  void add_gap() { after_gap_ = true; }

  const Path& points() const { return points_; }

  /// Throws InputError where the points can as well be one contour as several.
  std::vector<Path> split(PointsAs points_as) &&;

 private:
  /// A stretch of points over which a column keeps one value.
  struct Run {
    Break start;
    std::string_view value;
  };

  struct Column {
    std::size_t index;
    Role role;
    std::vector<Run> runs;
  };

  /// The points that the naming columns give one name.
  struct Group {
    Path points;
    std::vector<Break> breaks;
  };

  bool names_contours(const Column& column) const;
  bool has_mostly_long_runs(const Column& column) const;
  std::vector<Group> gather_by(const std::vector<const Column*>& keys) const;

  Path points_;
  std::vector<Column> columns_;
  std::vector<Break> breaks_;
  bool after_gap_ = false;
};

}  // namespace contourmatch::detail
