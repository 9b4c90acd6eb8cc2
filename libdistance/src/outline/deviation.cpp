// The figures that a match reports, from one sweep.
#include "outline/measures.hpp"
#include "outline/survey.hpp"

namespace contourmatch::detail {
namespace {

class DeviationSweep {
 public:
  explicit DeviationSweep(const Direction& direction)
      : direction_(direction),
        resolution_(direction.resolution()),
        profiler_(direction.to, resolution_) {}

  /// False for an edge that sets a record, as a summary does not say where.
  bool add(const Band::Summary& edge) {
    const double bar = farthest_.distance + resolution_;
    if (farthest_.distance < 0 || edge.greatest > bar * bar) {
      return false;
    }
    integral_ += edge.integral;
    sum_of_squares_ += edge.at_start;
    return true;
  }

  bool add(Run run, SegmentId hint) {
    return direction_.sweep(run, hint,
                            [&](SegmentId id, const Station& first, const Station& last) {
                              add_edge(id, first, last);
                              return true;
                            });
  }

  Deviation result() const {
    const auto count = static_cast<double>(direction_.from.vertex_count());
    return {direction_.has_length() ? integral_ / direction_.length() : sum_of_squares_ / count,
            sum_of_squares_, farthest_};
  }

 private:
  void add_edge(SegmentId id, const Station& first, const Station& last) {
    sum_of_squares_ += first.nearest.squared_distance;
    sum_of_squares_ += direction_.ends_chain(id) ? last.nearest.squared_distance : 0;
    for (const Station* end : {&first, &last}) {
      if (end->distance() > farthest_.distance) {
        farthest_ = peak_at(*end, id);
      }
    }
    const Edge edge(first.point, last.point);
    const double length = direction_.length(id);
    integral_ += edge.is_point() ? length * first.nearest.squared_distance : 0;
    Joints joints(direction_.to, id);
    const auto everywhere = [](const Station&, const Station&) { return true; };
    const auto record = [&](const Peak& peak, const Piece&, const Piece&) { farthest_ = peak; };
    profiler_.trace(edge, first, last, everywhere, [&](const Piece& piece) {
      integral_ += length * (piece.end - piece.begin) * piece.mean_square(piece.begin, piece.end);
      joints.read(edge, piece, farthest_.distance, record);
    });
  }

  const Direction& direction_;
  double resolution_;
  Profiler profiler_;
  double integral_ = 0;
  double sum_of_squares_ = 0;
  Peak farthest_{.distance = -1};
};

}  // namespace

Deviation deviation(const OutlineIndex& from, const Pose& pose, const OutlineIndex& to) {
  const Direction direction{from, pose, to};
  DeviationSweep sweep(direction);
  survey(
      direction, from.all(), true, [&](const Band::Summary& edge) { return sweep.add(edge); },
      [&](Run run, SegmentId hint) { return sweep.add(run, hint); });
  return sweep.result();
}

}  // namespace contourmatch::detail
