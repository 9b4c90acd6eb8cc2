#include "files/tables/contours.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

namespace contourmatch::detail {
namespace {

/// Tables tell contours apart by two or three columns, such as part and ring. This bounds the
/// memory.
constexpr std::size_t max_watched_columns = 8;

bool numbers_rows(Role role) {
  return role == Role::index || role == Role::id;
}

}  // namespace

ContourSplitter::ContourSplitter(const std::vector<Role>& roles) {
  for (std::size_t i = 0; i < roles.size() && columns_.size() < max_watched_columns; ++i) {
    if (roles[i] == Role::contour || roles[i] == Role::label || numbers_rows(roles[i])) {
      columns_.push_back({i, roles[i], {}});
    }
  }
}

void ContourSplitter::add(Point point, const std::vector<std::string_view>& values,
                          std::size_t line) {
  const Break here{points_.size(), line};
  for (Column& column : columns_) {
    const std::string_view value = column.index < values.size() ? values[column.index] : "";
    std::vector<Run>& runs = column.runs;
    // A name may stand in only the first row of its run.
    if (runs.empty() || (!value.empty() && value != runs.back().value)) {
      // A numbering that starts again hints at another contour, as a blank row does.
      after_gap_ |= numbers_rows(column.role) && !runs.empty() && value == runs.front().value;
      runs.push_back({here, value});
    }
  }
  if (std::exchange(after_gap_, false) && !points_.empty()) {
    breaks_.push_back(here);
  }
  points_.push_back(point);
}

std::vector<Path> ContourSplitter::split(PointsAs points_as) && {
  if (points_as == PointsAs::points) {
    return {points_};
  }
  std::vector<const Column*> keys;
  for (const Column& column : columns_) {
    if (names_contours(column)) {
      keys.push_back(&column);
    } else if (has_mostly_long_runs(column)) {
      std::for_each(column.runs.begin() + 1, column.runs.end(),
                    [&](const Run& run) { breaks_.push_back(run.start); });
    }
  }
  std::sort(breaks_.begin(), breaks_.end(), [](Break a, Break b) { return a.point < b.point; });
  breaks_.erase(std::unique(breaks_.begin(), breaks_.end(),
                            [](Break a, Break b) { return a.point == b.point; }),
                breaks_.end());
  if (keys.empty()) {
    return cut_into_contours(std::move(points_), breaks_);
  }
  std::vector<Path> contours;
  for (Group& group : gather_by(keys)) {
    for (Path& contour : cut_into_contours(std::move(group.points), group.breaks)) {
      contours.push_back(std::move(contour));
    }
  }
  return contours;
}

bool ContourSplitter::names_contours(const Column& column) const {
  const std::vector<Run>& runs = column.runs;
  if (runs.size() < 2 || column.role == Role::label) {
    return false;
  }
  if (numbers_rows(column.role)) {
    return !runs.front().value.empty() && runs.size() * min_ring_points <= points_.size();
  }
  // A column whose values never repeat numbers the points, whatever its name.
  return runs.size() < points_.size() ||
         std::any_of(runs.begin() + 1, runs.end(),
                     [&](const Run& run) { return run.value == runs.front().value; });
}

/// Labels that change every row or two describe points, and mark no contours.
bool ContourSplitter::has_mostly_long_runs(const Column& column) const {
  const std::vector<Run>& runs = column.runs;
  std::size_t long_runs = 0;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const std::size_t end = i + 1 < runs.size() ? runs[i + 1].start.point : points_.size();
    long_runs += end - runs[i].start.point >= min_ring_points ? 1 : 0;
  }
  return 2 * long_runs > runs.size();
}

std::vector<ContourSplitter::Group> ContourSplitter::gather_by(
    const std::vector<const Column*>& keys) const {
  std::vector<Group> groups;
  std::map<std::vector<std::string_view>, std::size_t> group_of_name;
  std::vector<std::string_view> name(keys.size());
  std::array<std::size_t, max_watched_columns> next_run{};
  auto next_break = breaks_.begin();
  for (std::size_t i = 0; i < points_.size(); ++i) {
    for (std::size_t k = 0; k < keys.size(); ++k) {
      const std::vector<Run>& runs = keys[k]->runs;
      if (next_run[k] < runs.size() && runs[next_run[k]].start.point == i) {
        name[k] = runs[next_run[k]++].value;
      }
    }
    const auto [entry, is_new] = group_of_name.try_emplace(name, groups.size());
    Group& group = is_new ? groups.emplace_back() : groups[entry->second];
    if (next_break != breaks_.end() && next_break->point == i) {
      if (!is_new) {
        group.breaks.push_back({group.points.size(), next_break->line});
      }
      ++next_break;
    }
    group.points.push_back(points_[i]);
  }
  return groups;
}

}  // namespace contourmatch::detail
