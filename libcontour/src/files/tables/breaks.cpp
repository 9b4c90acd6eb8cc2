#include "files/tables/breaks.hpp"

#include <algorithm>
#include <utility>

#include "files/outlines/text.hpp"
#include "shape/box.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail {
namespace {

/// One length is taken as clearly more than another from this ratio on. Along a traced contour
/// neighbouring steps differ by a factor of 1.4; a jump to another contour is many steps long.
constexpr double clear_ratio = 3;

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

/// Whether one path's box lies clear inside the other's, as a hole's does.
bool are_nested(const Path& a, const Path& b) {
  const Box first = Box::around(a);
  const Box second = Box::around(b);
  const Point low = second.low - first.low;
  const Point high = first.high - second.high;
  const auto [least, most] = std::minmax({low.x, low.y, high.x, high.y});
  return least > 0 || most < 0;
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
      (std::all_of(blocks.begin(), blocks.end(), can_be_ring) && jumps &&
       joining > clear_ratio * closing)) {
    return Verdict::several;
  }
  return !jumps && joining * (nested ? clear_ratio : 1) <= closing ? Verdict::one
                                                                   : Verdict::unclear;
}

}  // namespace

std::vector<Path> cut_into_contours(Path points, const std::vector<Break>& breaks) {
  if (breaks.empty()) {
    return cut_closed_rings(std::move(points));
  }
  std::vector<Path> blocks;
  const Point* start = points.data();
  for (const Break& each : breaks) {
    blocks.emplace_back(start, std::as_const(points).data() + each.point);
    start += blocks.back().size();
  }
  blocks.emplace_back(start, std::as_const(points).data() + points.size());
  const Verdict verdict = judge(blocks);
  if (verdict == Verdict::unclear) {
    fail_at(breaks.front().line,
            "a new contour may or may not begin here, at a gap or a new label or numbering; number "
            "the contours in a column named contour, or remove the gap or that column");
  }
  return verdict == Verdict::several ? std::move(blocks) : cut_closed_rings(std::move(points));
}

}  // namespace contourmatch::detail
