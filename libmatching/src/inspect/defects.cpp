#include "inspect/defects.hpp"

#include <map>
#include <numeric>

#include "propose/spatial_hash.hpp"
#include "shape/rings.hpp"

namespace contourmatch::detail {
namespace {

/// Consecutive samples of one outline, all outside the tolerance on one side.
struct Stretch {
  Measured* side = nullptr;
  bool is_extra = false;
  std::vector<SegmentId> samples;
  double length = 0;
};

bool adds_material(const SampleDeviation& deviation) {
  return !std::signbit(deviation.value);
}

void add_stretches(Measured& side, std::vector<Stretch>& stretches) {
  const SampledOutline& outline = side.outline;
  const auto continues = [&](SegmentId id) {
    const SampleDeviation& before = side.deviations[outline.previous(id)];
    const SampleDeviation& own = side.deviations[id];
    return own.is_out && before.is_out && adds_material(own) == adds_material(before);
  };
  for (const Run ring : outline.rings()) {
    SegmentId id = ring.first;
    while (id + 1 < ring.end && continues(id)) {
      ++id;
    }
    for (SegmentId count = 0; count < ring.size(); ++count, id = outline.next(id)) {
      if (const SampleDeviation& deviation = side.deviations[id]; deviation.is_out) {
        if (count == 0 || !continues(id)) {
          stretches.push_back({&side, adds_material(deviation)});
        }
        stretches.back().samples.push_back(id);
        stretches.back().length += outline.length(id);
      }
    }
  }
}

using Group = std::vector<const Stretch*>;

/// By single linkage. A stretch also joins the one that it was measured to, however far that is.
std::vector<Group> grouped(std::span<const Stretch> stretches, const Comparison& comparison,
                           double join) {
  std::vector<std::size_t> parents(stretches.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto root = [&](std::size_t at) {
    while (parents[at] != at) {
      at = parents[at] = parents[parents[at]];
    }
    return at;
  };
  const auto unite = [&](std::size_t a, std::size_t b) {
    if (stretches[a].is_extra == stretches[b].is_extra) {
      parents[root(a)] = root(b);
    }
  };
  SpatialHash<std::pair<Point, std::size_t>> places(join);
  std::vector<std::optional<std::size_t>> owners(comparison.reference.deviations.size());
  // The reference's stretches come first.
  for (std::size_t number = 0; number < stretches.size(); ++number) {
    const Stretch& stretch = stretches[number];
    std::optional<Point> last;
    for (const SegmentId id : stretch.samples) {
      const SampleDeviation& deviation = stretch.side->deviations[id];
      if (stretch.side == &comparison.reference) {
        owners[id] = number;
      } else if (const auto owner = owners[deviation.counterpart]; owner && deviation.faces_alike) {
        unite(number, *owner);
      }
      const Point point = stretch.side->outline.point(id);
      if (!last || norm(point - *last) > join / 8 || id == stretch.samples.back()) {
        last = point;
        places.for_each_near(point, [&](const auto& other) {
          if (norm(other.first - point) <= join) {
            unite(number, other.second);
          }
        });
        places.insert(point, {point, number});
      }
    }
  }
  std::map<std::size_t, Group> by_root;
  for (std::size_t number = 0; number < stretches.size(); ++number) {
    by_root[root(number)].push_back(&stretches[number]);
  }
  std::vector<Group> groups;
  groups.reserve(by_root.size());
  for (auto& entry : by_root) {
    groups.push_back(std::move(entry.second));
  }
  return groups;
}

/// The rings that lie mostly in the group, if they are nearly all of it, and of one outline. The
/// rest of such a ring happens to face like an edge beside it.
std::vector<Run> whole_rings(const Group& group) {
  constexpr double most_of = 0.6;
  const Measured& side = *group.front()->side;
  std::map<const Run*, double> lengths;
  for (const Stretch* stretch : group) {
    if (stretch->side != &side) {
      return {};
    }
    lengths[&side.outline.ring_of(stretch->samples[0])] += stretch->length;
  }
  std::vector<Run> rings;
  double balance = 0;
  for (const auto& [ring, length] : lengths) {
    const bool is_whole = length > most_of * side.outline.length(*ring);
    balance += length * ((is_whole ? 1 : 0) - most_of);
    if (is_whole) {
      rings.push_back(*ring);
    }
  }
  return balance > 0 ? rings : std::vector<Run>();
}

/// How many separate stretches of the reference the group takes away, or springs from.
std::size_t count_sites(const Group& group, const Comparison& comparison, double join) {
  std::vector<SegmentId> sites;
  for (const Stretch* stretch : group) {
    const auto& [outline, deviations] = *stretch->side;
    if (stretch->side == &comparison.reference) {
      sites.insert(sites.end(), stretch->samples.begin(), stretch->samples.end());
      continue;
    }
    for (const SegmentId beside :
         {outline.previous(stretch->samples.front()), outline.next(stretch->samples.back())}) {
      if (deviations[beside].is_judged && !deviations[beside].is_out) {
        sites.push_back(deviations[beside].counterpart);
      }
    }
  }
  std::ranges::sort(sites);
  const SampledOutline& reference = comparison.reference.outline;
  std::size_t count = 0;
  for (auto first = sites.begin(); first != sites.end();) {
    const Run ring = reference.ring_of(*first);
    const auto end = std::lower_bound(first, sites.end(), ring.end);
    std::size_t gaps = reference.length(ring) - reference.length(Run{*first, end[-1]}) > join;
    for (auto site = first + 1; site != end; ++site) {
      gaps += reference.length(Run{site[-1], *site}) > join ? 1 : 0;
    }
    count += std::max<std::size_t>(gaps, 1);
    first = end;
  }
  return count;
}

/// The part's stretches and the reference's, reversed, make loops once each end is joined to the
/// nearest start. The shoelace formula gives their area.
double area_between(const Group& group, const Comparison& comparison) {
  const Point origin = group[0]->side->outline.point(group[0]->samples[0]);
  double twice = 0;
  Path starts;
  Path ends;
  for (const Stretch* stretch : group) {
    const SampledOutline& outline = stretch->side->outline;
    Path path;
    for (const SegmentId id : stretch->samples) {
      path.push_back(outline.point(id) - origin);
    }
    path.push_back(outline.point(outline.next(stretch->samples.back())) - origin);
    if (stretch->side == &comparison.reference) {
      std::ranges::reverse(path);
    }
    for_each_edge(path, false, [&](Point start, Point end) { twice += cross(start, end); });
    starts.push_back(path.front());
    ends.push_back(path.back());
  }
  for (const Point end : ends) {
    const auto start =
        std::ranges::min_element(starts, {}, [&](Point one) { return squared_norm(one - end); });
    twice += cross(end, *start);
    starts.erase(start);
  }
  return std::abs(twice) / 2;
}

/// Sets the kind, the depth and the area.
void classify(const Group& group, const Comparison& comparison, double join, Defect& defect) {
  const bool is_extra = group[0]->is_extra;
  const std::vector<Run> rings = whole_rings(group);
  if (rings.empty()) {
    const bool is_one = count_sites(group, comparison, join) <= 1;
    defect.kind = is_extra ? (is_one ? DefectKind::burr : DefectKind::bridge)
                           : (is_one ? DefectKind::bite : DefectKind::breakage);
    defect.area = area_between(group, comparison);
    return;
  }
  Measured& side = *group[0]->side;
  defect.kind = &side == &comparison.part
                    ? (is_extra ? DefectKind::island : DefectKind::hole)
                    : (is_extra ? DefectKind::missing_hole : DefectKind::bite);
  double area = 0;
  double perimeter = 0;
  for (const Run ring : rings) {
    area += signed_area(side.outline.path_of(ring));
    perimeter += side.outline.length(ring);
  }
  defect.area = std::abs(area);
  defect.depth = (is_extra ? 4 : -4) * defect.area / perimeter;
  for (const Stretch* stretch : group) {
    for (const SegmentId id : stretch->samples) {
      side.deviations[id].value = defect.depth;
    }
  }
}

}  // namespace

std::vector<Defect> find_defects(Comparison& comparison, double join, double min_length,
                                 const std::function<Point(Point)>& to_part) {
  std::vector<Stretch> stretches;
  add_stretches(comparison.reference, stretches);
  add_stretches(comparison.part, stretches);
  std::vector<Defect> defects;
  for (const Group& group : grouped(stretches, comparison, join)) {
    Defect defect;
    std::array<double, 2> lengths{};
    Box in_part;
    Box in_reference;
    for (const Stretch* stretch : group) {
      lengths[stretch->side == &comparison.part ? 1 : 0] += stretch->length;
      for (const SegmentId id : stretch->samples) {
        const Point point = stretch->side->outline.point(id);
        in_part.add(to_part(point));
        in_reference.add(point);
        if (const double value = stretch->side->deviations[id].value;
            std::abs(value) > std::abs(defect.depth)) {
          defect.depth = value;
        }
      }
    }
    defect.length = std::max(lengths[0], lengths[1]);
    if (defect.length >= min_length) {
      defect.position = in_part.centre();
      defect.box = {in_part.low, in_part.high};
      defect.reference_position = in_reference.centre();
      classify(group, comparison, join, defect);
      defects.push_back(defect);
    }
  }
  std::ranges::stable_sort(defects, std::greater(),
                           [](const Defect& defect) { return std::abs(defect.depth); });
  return defects;
}

}  // namespace contourmatch::detail
