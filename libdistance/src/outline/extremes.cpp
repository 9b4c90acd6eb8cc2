// The farthest and the nearest point of an outline. Alt, Behrends and Blömer (1993, problem P0)
// show that the farthest is a vertex, or lies where an edge crosses the other outline's Voronoi
// diagram. Only the edges that could beat the best so far are traced to find those crossings.
#include <algorithm>
#include <atomic>
#include <optional>

#include "outline/measures.hpp"
#include "outline/survey.hpp"

namespace contourmatch::detail {
namespace {

/// Measures vertices spread over the whole outline first, so that a sweep that starts at the foot
/// of a long slope does not set a record at every step.
template <typename Visitor>
void sample_vertices(const Direction& direction, Visitor visit) {
  const std::span<const Segment> segments = direction.from.segments();
  const std::size_t stride = std::clamp<std::size_t>(segments.size() / 32, 1, 64);
  SegmentId hint = 0;
  for (std::size_t id = 0; id < segments.size(); id += stride) {
    const Point point = direction.pose * segments[id].start;
    const Station station{0, point, direction.to.nearest(point, hint)};
    hint = station.nearest.segment;
    visit(static_cast<SegmentId>(id), station);
  }
}

class FarthestSearch {
 public:
  FarthestSearch(const Direction& direction, Window window, const Peak& best)
      : direction_(direction),
        window_(window),
        resolution_(direction.resolution()),
        profiler_(direction.to, resolution_),
        cover_(direction),
        best_(best) {}

  const Peak& best() const { return best_; }
  /// The distance to beat.
  double bar() const { return std::max(best_.distance + resolution_, window_.low); }
  bool decided() const { return best_.distance > window_.high; }

  void offer(SegmentId id, const Station& station) {
    if (station.distance() > best_.distance && !cover_.covers(station)) {
      best_ = peak_at(station, id);
    }
  }

  /// The stations may be rough: they are made exact only if the edge could hold a record.
  void search_edge(SegmentId id, Station& first, Station& last) {
    if (!could_beat(first, last)) {
      return;
    }
    const OutlineIndex& to = direction_.to;
    if (first.point != last_exact_) {
      first.nearest = to.nearest(first.point, first.nearest.segment);
    }
    last.nearest = to.nearest(last.point, last.nearest.segment);
    last_exact_ = last.point;
    offer(id, first);
    offer(id, last);

    const Edge edge(first.point, last.point);
    Joints joints(to, id);
    const auto wanted = [&](const Station& a, const Station& b) {
      return !decided() && could_beat(a, b) && !cover_.covers(a, b);
    };
    profiler_.trace(edge, first, last, wanted, [&](const Piece& piece) {
      joints.read(edge, piece, best_.distance, [&](const Peak& peak, const Piece&, const Piece&) {
        best_ = cover_.covers(peak.point) ? best_ : peak;
      });
    });
  }

 private:
  bool could_beat(const Station& first, const Station& last) const {
    return upper_bound(direction_.to, first, last) > bar();
  }

  const Direction& direction_;
  Window window_;
  double resolution_;
  Profiler profiler_;
  Cover cover_;
  Peak best_;
  std::optional<Point> last_exact_;
};

/// Calls search(run) for the edges of `run` that might lie beyond bar(), until it returns false. No
/// point is farther than a vertex plus its distance from that vertex, so one query may clear many.
template <typename Bar, typename Search>
void skip_near_edges(const Direction& direction, Run run, Bar bar, Search search) {
  constexpr SegmentId least_gain = 8;  // A query costs as much as sweeping so many edges.
  const std::span<const Segment> segments = direction.from.segments();
  SegmentId block = 4 * least_gain;
  SegmentId hint = 0;
  for (SegmentId id = run.first; id < run.end;) {
    const SegmentId from = id;
    const Point centre = segments[id].start;
    const Nearest nearest = direction.to.nearest(direction.pose * centre, hint);
    hint = nearest.segment;
    const double slack =
        (bar() - std::sqrt(nearest.squared_distance) - 2 * direction.resolution()) /
        direction.scale;
    const auto is_clear = [&, limit = slack * std::abs(slack)](const Segment& edge) {
      return std::max(squared_norm(edge.start - centre),
                      squared_norm(edge.start - centre + edge.along)) < limit;
    };
    while (id < run.end && is_clear(segments[id])) {
      ++id;
    }
    if (id - from >= least_gain) {
      block = 4 * least_gain;
      continue;
    }
    const Run next{id, id + std::min(block, run.end - id)};
    if (!search(next)) {
      return;
    }
    id = next.end;
    block *= 4;
  }
}

/// A walk of more steps than this costs more than a search of the tree.
constexpr int longest_descent = 8;

}  // namespace

Peak farthest_on_outline(const Direction& direction, Window window) {
  const Point start = direction.pose * direction.from.segments().front().start;
  FarthestSearch sampling(direction, window, {start, 0, start, start, 0});
  sample_vertices(direction, [&](SegmentId id, const Station& at) { sampling.offer(id, at); });

  std::atomic<bool> decided = sampling.decided();
  const std::vector<Peak> records = direction.for_each_chunk([&](Run run) {
    FarthestSearch search(direction, window, sampling.best());
    const auto roughly = [&](Point point, SegmentId hint) {
      return direction.to.descend(point, hint, longest_descent);
    };
    const auto search_edge = [&](SegmentId id, Station& first, Station& last) {
      search.search_edge(id, first, last);
      if (search.decided()) {
        decided = true;
      }
      return !decided;
    };
    const auto search_run = [&](Run part) {
      survey(
          direction, part, false,
          [&](const Band::Summary& edge) { return edge.greatest <= search.bar() * search.bar(); },
          [&](Run rest, SegmentId hint) {
            return direction.sweep(rest, hint, roughly, search_edge);
          });
      return !decided;
    };
    skip_near_edges(
        direction, run, [&] { return search.bar(); }, search_run);
    return search.best();
  });
  return std::ranges::max(records, {}, &Peak::distance);
}

Peak closest(const Direction& direction, Window window) {
  Peak sampled{.distance = Window().high};
  const auto offer = [](Peak& best, Cover& cover, SegmentId id, const Station& station) {
    if (cover.covers(station)) {
      best = {station.point, 0, station.point, station.point, id};
    } else if (station.distance() < best.distance) {
      best = peak_at(station, id);
    }
  };
  Cover sample_cover(direction);
  sample_vertices(direction,
                  [&](SegmentId id, const Station& at) { offer(sampled, sample_cover, id, at); });

  const double resolution = direction.resolution();
  const std::vector<Peak> records = direction.for_each_chunk([&](Run run) {
    Peak best = sampled;
    Profiler profiler(direction.to, resolution);
    Cover cover(direction);
    const auto undecided = [&] { return best.distance > std::max(resolution, window.low); };
    const auto wanted = [&](const Station& a, const Station& b) {
      return undecided() && lower_bound(a, b) < std::min(best.distance - resolution, window.high);
    };
    direction.sweep(run, 0, [&](SegmentId id, const Station& first, const Station& last) {
      offer(best, cover, id, first);
      offer(best, cover, id, last);
      const Edge edge(first.point, last.point);
      profiler.trace(edge, first, last, wanted, [&](const Piece& piece) {
        const double t = piece.lowest();
        if (piece.begin < piece.end && piece.distance(t) < best.distance) {
          best = peak_at({t, edge.at(t), direction.to.project(edge.at(t), piece.segment)}, id);
        }
      });
      return undecided();
    });
    return best;
  });
  return std::ranges::min(records, {}, &Peak::distance);
}

Peak farthest(const OutlineIndex& from, const Pose& pose, const OutlineIndex& to) {
  return farthest_on_outline({from, pose, to});
}

std::vector<Peak> peaks(const OutlineIndex& from, const Pose& pose, const OutlineIndex& to,
                        double floor) {
  const Direction direction{from, pose, to};
  const double resolution = direction.resolution();
  Profiler profiler(to, resolution);
  std::vector<Peak> found;
  const auto add_vertex = [&](SegmentId id, const Station& station) {
    if (station.distance() > floor) {
      found.push_back(peak_at(station, id));
    }
  };
  const auto add_joint = [&](const Peak& peak, const Piece& before, const Piece& after) {
    const bool rose = before.run(before.end) * before.slope >= 0;
    const bool falls = after.run(after.begin) * after.slope <= 0;
    if (rose && falls && norm(peak.rival - peak.nearest) > resolution) {
      found.push_back(peak);
    }
  };
  const auto wanted = [&](const Station& a, const Station& b) {
    return upper_bound(to, a, b) > floor;
  };
  const auto add_edge = [&](SegmentId id, const Station& first, const Station& last) {
    add_vertex(id, first);
    const Edge edge(first.point, last.point);
    Joints joints(to, id);
    profiler.trace(edge, first, last, wanted,
                   [&](const Piece& piece) { joints.read(edge, piece, floor, add_joint); });
    if (direction.ends_chain(id)) {
      add_vertex(id, last);
    }
    return true;
  };
  survey(
      direction, from.all(), false,
      [&](const Band::Summary& edge) { return edge.greatest < floor * std::abs(floor); },
      [&](Run run, SegmentId hint) { return direction.sweep(run, hint, add_edge); });
  return found;
}

}  // namespace contourmatch::detail
