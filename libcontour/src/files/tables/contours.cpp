#include "files/tables/contours.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <string>
#include <utility>

#include "files/outlines/text.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::size_t min_ring_points = 3;

/// One length is taken as clearly more than another from this ratio on. Along a traced contour
/// neighbouring steps differ by a factor of 1.4; a jump to another contour is many steps long.
constexpr double clear_ratio = 3;

/// Tables tell contours apart by two columns at most, part and ring; this bounds the memory.
constexpr std::size_t max_watched_columns = 8;

bool is_closed(const Path& path) {
  return path.size() > min_ring_points && path.front() == path.back();
}

/// Cuts a list that is nothing but closed rings, one after another. Any other stays whole.
std::vector<Path> cut_closed_rings(Path points) {
  std::vector<Path> rings;
  auto start = points.begin();
  while (points.end() - start > static_cast<std::ptrdiff_t>(min_ring_points)) {
    const auto at_start = [first = *start](Point point) { return point == first; };
    const auto end =
        std::find_if(std::find_if_not(start, points.end(), at_start), points.end(), at_start);
    if (end == points.end() || end - start < static_cast<std::ptrdiff_t>(min_ring_points)) {
      break;
    }
    rings.emplace_back(start, end + 1);
    start = end + 1;
  }
  if (start != points.end()) {
    rings.clear();
    rings.push_back(std::move(points));
  }
  return rings;
}

/// Whether one path's bounding box lies inside the other's, as a hole's does.
bool are_nested(const Path& a, const Path& b) {
  const auto box = [](const Path& path) {
    std::pair<Point, Point> corners{path.front(), path.front()};
    auto& [low, high] = corners;
    for (const Point point : path) {
      low = {std::min(low.x, point.x), std::min(low.y, point.y)};
      high = {std::max(high.x, point.x), std::max(high.y, point.y)};
    }
    return corners;
  };
  const auto [low_a, high_a] = box(a);
  const auto [low_b, high_b] = box(b);
  const Point low = low_b - low_a;
  const Point high = high_a - high_b;
  return std::min({low.x, low.y, high.x, high.y}) > 0 ||
         std::max({low.x, low.y, high.x, high.y}) < 0;
}

enum class Verdict { one, several, unclear };

/// Compares the edges that would join the blocks into one ring with those that would close each.
Verdict judge(const std::vector<Path>& blocks) {
  const auto can_be_ring = [](const Path& block) { return block.size() >= min_ring_points; };
  if (std::count_if(blocks.begin(), blocks.end(), can_be_ring) < 2) {
    return Verdict::one;
  }
  double joining = norm(blocks.front().front() - blocks.back().back());
  double closing = 0;
  double longest_jump = 0;
  double longest_step = 0;
  bool nested = false;
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    closing += norm(blocks[i].front() - blocks[i].back());
    for_each_edge(blocks[i], false, [&](Point start, Point end) {
      longest_step = std::max(longest_step, norm(end - start));
    });
    if (i > 0) {
      const double jump = norm(blocks[i].front() - blocks[i - 1].back());
      joining += jump;
      longest_jump = std::max(longest_jump, jump);
      nested |= can_be_ring(blocks[i - 1]) && can_be_ring(blocks[i]) &&
                are_nested(blocks[i - 1], blocks[i]);
    }
  }
  const bool jumps = longest_jump > clear_ratio * longest_step;
  if (std::all_of(blocks.begin(), blocks.end(), is_closed) ||
      (jumps && joining > clear_ratio * closing)) {
    return Verdict::several;
  }
  return !jumps && joining * (nested ? clear_ratio : 1) <= closing ? Verdict::one
                                                                   : Verdict::unclear;
}

}  // namespace

ContourSplitter::ContourSplitter(const std::vector<Role>& roles) {
  for (std::size_t i = 0; i < roles.size() && columns_.size() < max_watched_columns; ++i) {
    if (roles[i] == Role::contour || roles[i] == Role::id || roles[i] == Role::label ||
        roles[i] == Role::index) {
      columns_.push_back({i, roles[i], {}});
    }
  }
}

void ContourSplitter::add(Point point, const std::vector<std::string_view>& values,
                          std::size_t line) {
  for (Runs& runs : columns_) {
    const std::string_view value = runs.column < values.size() ? values[runs.column] : "";
    // An index that starts again hints at another contour, as a blank row does.
    const bool counts = runs.role == Role::index || runs.role == Role::id;
    after_gap_ |= counts && runs.starts.size() > 1 && value == runs.starts.front().value &&
                  value != runs.starts.back().value;
    // A name may stand in only the first row of its stretch.
    if (runs.starts.empty() || (!value.empty() && value != runs.starts.back().value)) {
      runs.starts.push_back({points_.size(), line, value});
    }
  }
  if (std::exchange(after_gap_, false)) {
    blocks_.push_back({points_.size(), line, {}});
  }
  points_.push_back(point);
}

std::vector<Path> ContourSplitter::split(PointsAs points_as) && {
  if (points_as == PointsAs::points) {
    return {points_};
  }
  std::vector<const Runs*> keys;
  for (const Runs& runs : columns_) {
    if (names_contours(runs)) {
      keys.push_back(&runs);
    }
  }
  if (!keys.empty()) {
    return gather_by(keys);
  }
  std::vector<const std::vector<Start>*> hints{&blocks_};
  for (const Runs& runs : columns_) {
    if (shortest(runs.starts) >= min_ring_points) {
      hints.push_back(&runs.starts);
    }
  }
  for (const std::vector<Start>* starts : hints) {
    if (starts->size() < 2) {
      continue;
    }
    std::vector<Path> blocks = cut_at(*starts);
    const Verdict verdict = judge(blocks);
    if (verdict == Verdict::several) {
      return blocks;
    }
    if (verdict == Verdict::unclear) {
      fail_at(
          (*starts)[1].line,
          std::string("a new contour may or may not begin here; number the contours in a column "
                      "named contour, or remove the ") +
              (starts == &blocks_ ? "break above this row" : "column of labels"));
    }
  }
  return cut_closed_rings(std::move(points_));
}

/// A column whose values never repeat numbers the points, whatever its name.
bool ContourSplitter::names_contours(const Runs& runs) const {
  if (runs.starts.size() < 2) {
    return false;
  }
  if (runs.role != Role::contour) {
    const bool numbers = runs.role == Role::id || runs.role == Role::index;
    return numbers && !runs.starts.front().value.empty() &&
           runs.starts.size() * min_ring_points <= points_.size();
  }
  return runs.starts.size() < points_.size() ||
         std::any_of(runs.starts.begin() + 1, runs.starts.end(),
                     [&](const Start& start) { return start.value == runs.starts.front().value; });
}

std::size_t ContourSplitter::shortest(const std::vector<Start>& starts) const {
  std::size_t length = points_.size() - starts.back().point;
  for (std::size_t i = 1; i < starts.size(); ++i) {
    length = std::min(length, starts[i].point - starts[i - 1].point);
  }
  return length;
}

std::vector<Path> ContourSplitter::cut_at(const std::vector<Start>& starts) const {
  std::vector<Path> paths;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    const std::size_t end = i + 1 < starts.size() ? starts[i + 1].point : points_.size();
    paths.emplace_back(points_.data() + starts[i].point, points_.data() + end);
  }
  return paths;
}

std::vector<Path> ContourSplitter::gather_by(const std::vector<const Runs*>& keys) const {
  std::vector<Path> paths;
  std::map<std::vector<std::string_view>, std::size_t> path_of_key;
  std::vector<std::string_view> key(keys.size());
  std::array<std::size_t, max_watched_columns> next_run{};
  for (std::size_t i = 0; i < points_.size(); ++i) {
    for (std::size_t k = 0; k < keys.size(); ++k) {
      const std::vector<Start>& starts = keys[k]->starts;
      if (next_run[k] < starts.size() && starts[next_run[k]].point == i) {
        key[k] = starts[next_run[k]++].value;
      }
    }
    const auto [entry, is_new] = path_of_key.try_emplace(key, paths.size());
    if (is_new) {
      paths.emplace_back();
    }
    paths[entry->second].push_back(points_[i]);
  }
  return paths;
}

}  // namespace contourmatch::detail
