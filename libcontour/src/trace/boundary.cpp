#include "trace/boundary.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "opencv_geometry.hpp"

namespace contourmatch::detail {
namespace {

constexpr int facing_left = 2;

/// 0 for a step toward +x, and one more for each eighth of a turn toward +y.
int heading(cv::Point step) {
  constexpr std::array<int, 9> headings{5, 6, 7, 4, 0, 0, 3, 2, 1};
  return headings[3 * (step.y + 1) + step.x + 1];
}

double enclosed_area(const std::vector<Crack>& cracks) {
  double area = 0;
  for (const Crack& crack : cracks) {
    area += crack.at().x * crack.outward().x;
  }
  return area;
}

/// A place where a row of pixels, read from the left, enters a part.
struct Entry {
  std::pair<int, int> row_and_column;
  std::size_t boundary = 0;
};

/// For each hole its first entry, which ends its top row, in reading order.
std::vector<Entry> first_entries_of_holes(const std::vector<Boundary>& boundaries) {
  std::vector<Entry> firsts;
  for (std::size_t i = 0; i < boundaries.size(); ++i) {
    if (!boundaries[i].is_hole()) {
      continue;
    }
    const Crack& first = *std::ranges::min_element(boundaries[i].cracks, {}, [](const Crack& c) {
      return std::tuple(c.side != facing_left, c.pixel.y, c.pixel.x);
    });
    firsts.push_back({{first.pixel.y, first.pixel.x}, i});
  }
  std::ranges::stable_sort(firsts, {}, &Entry::row_and_column);
  return firsts;
}

/// All entries on the rows of the sorted `wanted`, in reading order.
std::vector<Entry> entries_on_rows(const std::vector<Boundary>& boundaries,
                                   const std::vector<Entry>& wanted) {
  const auto row_of = [](const Entry& entry) { return entry.row_and_column.first; };
  std::vector<Entry> entries;
  for (std::size_t i = 0; i < boundaries.size() && !wanted.empty(); ++i) {
    for (const Crack& crack : boundaries[i].cracks) {
      if (crack.side == facing_left &&
          std::ranges::binary_search(wanted, crack.pixel.y, {}, row_of)) {
        entries.push_back({{crack.pixel.y, crack.pixel.x}, i});
      }
    }
  }
  std::ranges::stable_sort(entries, {}, &Entry::row_and_column);
  return entries;
}

void sort_largest_first(std::vector<Region>& regions) {
  std::vector<std::pair<double, std::size_t>> order;
  order.reserve(regions.size());
  for (std::size_t i = 0; i < regions.size(); ++i) {
    order.emplace_back(-area_of(regions[i]), i);
  }
  std::ranges::sort(order);
  std::vector<Region> sorted;
  sorted.reserve(regions.size());
  for (const auto& [area, index] : order) {
    sorted.push_back(std::move(regions[index]));
  }
  regions = std::move(sorted);
}

}  // namespace

std::vector<cv::Point> pixels_of(const Boundary& boundary) {
  std::vector<cv::Point> pixels(boundary.cracks.size());
  std::ranges::transform(boundary.cracks, pixels.begin(), &Crack::pixel);
  return pixels;
}

double area_of(const Region& region) {
  double area = 0;
  for (const Boundary& boundary : region) {
    area += boundary.area;
  }
  return area;
}

Boundary boundary_of(const std::vector<cv::Point>& chain) {
  if (chain.size() == 1) {
    return {{{chain[0], 2}, {chain[0], 1}, {chain[0], 0}, {chain[0], 3}}, 1};
  }
  Boundary boundary;
  boundary.cracks.reserve(2 * chain.size() + 4);
  int arrival = heading(chain.front() - chain.back());
  for (std::size_t i = 0; i < chain.size(); ++i) {
    const int departure = heading(chain[i + 1 < chain.size() ? i + 1 : 0] - chain[i]);
    // The walk rounds the pixel from the side on which it arrives to that on which it leaves.
    const int first_side = (arrival + 1) / 2 + 1;
    const int last_side = departure / 2 + 1;
    const int turns = (first_side - last_side) & 3;
    // Short of turning back, three turns one way are one turn the other: an inner corner, whose
    // pixel has no background beside it.
    if (turns < 3 || departure == (arrival ^ 4)) {
      for (int turn = 0; turn <= turns; ++turn) {
        boundary.cracks.push_back({chain[i], (first_side - turn) & 3});
      }
    }
    arrival = departure;
  }
  boundary.area = enclosed_area(boundary.cracks);
  return boundary;
}

Nesting nest(std::vector<Boundary> boundaries) {
  const std::vector<Entry> holes = first_entries_of_holes(boundaries);
  const std::vector<Entry> entries = entries_on_rows(boundaries, holes);

  Nesting nesting;
  const std::size_t nowhere = boundaries.size();
  std::vector<std::size_t> region_of(boundaries.size(), nowhere);
  for (std::size_t i = 0; i < boundaries.size(); ++i) {
    if (!boundaries[i].is_hole()) {
      region_of[i] = nesting.regions.size();
      nesting.regions.emplace_back().push_back(std::move(boundaries[i]));
    }
  }
  // The entry before a hole's first is on its part: on the outer boundary, or on an earlier hole.
  for (const Entry& hole : holes) {
    const auto own =
        std::ranges::lower_bound(entries, hole.row_and_column, {}, &Entry::row_and_column);
    if (own != entries.begin() && own[-1].row_and_column.first == hole.row_and_column.first) {
      region_of[hole.boundary] = region_of[own[-1].boundary];
    }
    if (const std::size_t region = region_of[hole.boundary]; region == nowhere) {
      nesting.strays.push_back(hole.boundary);
    } else {
      nesting.regions[region].push_back(std::move(boundaries[hole.boundary]));
    }
  }
  sort_largest_first(nesting.regions);
  return nesting;
}

std::vector<Region> trace_regions(const cv::Mat& mask, double min_area, RingCount* count) {
  const cv::Rect box = cv::boundingRect(mask);
  if (box.empty()) {
    return {};
  }
  std::vector<std::vector<cv::Point>> chains;
  cv::findContours(mask(box), chains, cv::RETR_LIST, cv::CHAIN_APPROX_NONE, box.tl());
  std::vector<Boundary> boundaries;
  RingCount rings;
  for (std::vector<cv::Point>& chain : chains) {
    Boundary boundary = boundary_of(std::exchange(chain, {}));
    if (std::abs(boundary.area) >= min_area) {
      boundaries.push_back(std::move(boundary));
      ++rings.kept;
    } else {
      ++(boundary.is_hole() ? rings.small_holes : rings.small_parts);
    }
  }
  if (count != nullptr) {
    *count = rings;
  }
  return nest(std::move(boundaries)).regions;
}

}  // namespace contourmatch::detail
