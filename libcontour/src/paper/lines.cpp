#include "paper/lines.hpp"

#include <numbers>

#include "opencv_geometry.hpp"
#include "shape/box.hpp"

namespace contourmatch::detail {
namespace {

constexpr int angle_bins = 360;
constexpr int angle_spread = 3;  // In bins: the noise of an edgel's direction.
/// In pixels: a bin's width, and how far from a line its edgels may lie.
constexpr double line_width = 2;
constexpr double least_line_cosine = 0.95;

Point direction_of(int bin) {
  const double angle = 2 * std::numbers::pi * bin / angle_bins;
  return {std::cos(angle), std::sin(angle)};
}

class HoughVotes {
 public:
  HoughVotes(const Box& bounds, double step)
      : centre_(bounds.centre()),
        step_(step),
        half_(cvCeil(norm(bounds.size()) / 2 / step) + 1),
        votes_(angle_bins, 2 * half_ + 1, 0.0F) {}

  /// A faint edge, such as wood's grain, counts less.
  void add(const Edgel& edgel, float sign) {
    const int own =
        cvRound(std::atan2(edgel.normal.y, edgel.normal.x) / (2 * std::numbers::pi) * angle_bins);
    for (int bin = own - angle_spread; bin <= own + angle_spread; ++bin) {
      const int column = half_ + cvRound(dot(direction_of(bin), edgel.point - centre_) / step_);
      votes_((bin + angle_bins) % angle_bins, column) +=
          sign * static_cast<float>(std::sqrt(edgel.contrast));
    }
  }

  StraightEdge best() const {
    cv::Point peak;
    cv::minMaxLoc(votes_, nullptr, nullptr, nullptr, &peak);
    const Point normal = direction_of(peak.y);
    return {normal, (peak.x - half_) * step_ + dot(normal, centre_)};
  }

 private:
  Point centre_;
  double step_;
  int half_;
  cv::Mat1f votes_;
};

}  // namespace

double StraightEdge::support(Point start, Point end) const {
  const double from = place_of(start);
  const double to = place_of(end);
  return static_cast<double>(std::ranges::upper_bound(places, std::max(from, to)) -
                             std::ranges::lower_bound(places, std::min(from, to)));
}

Point meeting_point(const StraightEdge& a, const StraightEdge& b) {
  return (b.offset * perpendicular(a.normal) - a.offset * perpendicular(b.normal)) /
         cross(a.normal, b.normal);
}

std::vector<StraightEdge> straight_edges(std::vector<Edgel> edgels, double pitch,
                                         std::size_t count) {
  constexpr std::size_t least_edgels = 12;
  if (edgels.empty()) {
    return {};
  }
  Box bounds;
  std::ranges::for_each(edgels, [&](const Edgel& edgel) { bounds.add(edgel.point); });
  HoughVotes votes(bounds, line_width * pitch);
  std::ranges::for_each(edgels, [&](const Edgel& edgel) { votes.add(edgel, 1); });
  std::vector<StraightEdge> lines;
  for (std::size_t round = 0; round < count; ++round) {
    StraightEdge line = votes.best();
    const auto is_on_line = [&](const Edgel& edgel) {
      return dot(edgel.normal, line.normal) > least_line_cosine &&
             std::abs(dot(edgel.point, line.normal) - line.offset) < line_width * pitch;
    };
    // A bin's direction is half a degree off, so the ends join only as the line is refitted.
    for (int refit = 0; refit < 3; ++refit) {
      std::vector<cv::Point2f> points;
      for (const Edgel& edgel : edgels) {
        if (is_on_line(edgel)) {
          points.emplace_back(edgel.point.x, edgel.point.y);
        }
      }
      if (points.size() >= least_edgels) {
        cv::Vec4f fitted;
        cv::fitLine(points, fitted, cv::DIST_L2, 0, 0, 0);
        const Point normal{-fitted[1], fitted[0]};
        line.normal = dot(normal, line.normal) < 0 ? -normal : normal;
        line.offset = dot(line.normal, {fitted[2], fitted[3]});
      }
    }
    std::erase_if(edgels, [&](const Edgel& edgel) {
      if (!is_on_line(edgel)) {
        return false;
      }
      line.places.push_back(line.place_of(edgel.point));
      votes.add(edgel, -1);
      return true;
    });
    if (line.places.size() >= least_edgels) {
      std::ranges::sort(line.places);
      lines.push_back(std::move(line));
    }
  }
  return lines;
}

}  // namespace contourmatch::detail
