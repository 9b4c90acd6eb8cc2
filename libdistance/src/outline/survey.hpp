#pragma once

#include "outline/band.hpp"
#include "outline/direction.hpp"

namespace contourmatch::detail {

/// Sweeps a run of edges, by a Band where that works. Each edge that has a summary is offered to
/// quick(summary), which returns whether that settles it; with `certified`, only exact ones are.
/// Each stretch of the other edges goes to slow(run, hint), which returns false to stop.
template <typename Quick, typename Slow>
void survey(const Direction& direction, Run run, bool certified, Quick quick, Slow slow) {
  // Where the outlines lie apart the band is wasted, so it is tried ever more rarely.
  constexpr SegmentId longest_pause = 256;
  SegmentId pause = 1;
  Band band(direction.from, direction.pose, direction.to);
  for (SegmentId id = run.first; id < run.end;) {
    const Point start = direction.pose * direction.from.segments()[id].start;
    const SegmentId hint = direction.to.nearest(start, band.hint()).segment;
    const std::span<const Band::Summary> summaries = band.follow({id, run.end}, hint);
    if (certified) {
      band.certify();
    }
    std::size_t settled = 0;
    SegmentId unsettled = id;
    for (const Band::Summary& summary : summaries) {
      if ((summary.exact || !certified) && quick(summary)) {
        if (unsettled < id && !slow(Run{unsettled, id}, hint)) {
          return;
        }
        unsettled = id + 1;
        ++settled;
      }
      ++id;
    }
    if (2 * settled > summaries.size()) {
      pause = 1;
    } else {
      id += std::min(pause, run.end - id);
      pause = std::min(2 * pause, longest_pause);
    }
    if (unsettled < id && !slow(Run{unsettled, id}, hint)) {
      return;
    }
  }
}

}  // namespace contourmatch::detail
