// A table may hold several contours. Joining them into one ring, or cutting one in two, would be a
// silent misread, so each is done only on good evidence.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "contourmatch/files.hpp"
#include "files/outlines/names.hpp"

namespace contourmatch::detail {

/// Sorts points into contours by what stands beside and between them.
class ContourSplitter {
 public:
  /// `roles` are those of the values that come with each point. Those must outlive the splitter.
  explicit ContourSplitter(const std::vector<Role>& roles);

  void add(Point point, const std::vector<std::string_view>& values, std::size_t line);

  /// Notes a blank row, a comment or the like, which may or may not end a contour.
  void add_gap() { after_gap_ = true; }

  const Path& points() const { return points_; }

  /// Throws InputError where the points can as well be one contour as several.
  std::vector<Path> split(PointsAs points_as) &&;

 private:
  /// Where a stretch of points begins.
  struct Start {
    std::size_t point;
    std::size_t line;
    std::string_view value;
  };

  /// The stretches over which a column keeps one value.
  struct Runs {
    std::size_t column;
    Role role;
    std::vector<Start> starts;
  };

  bool names_contours(const Runs& runs) const;
  std::size_t shortest(const std::vector<Start>& starts) const;
  std::vector<Path> cut_at(const std::vector<Start>& starts) const;
  std::vector<Path> gather_by(const std::vector<const Runs*>& keys) const;

  Path points_;
  std::vector<Runs> columns_;
  std::vector<Start> blocks_;
  bool after_gap_ = true;
};

}  // namespace contourmatch::detail
