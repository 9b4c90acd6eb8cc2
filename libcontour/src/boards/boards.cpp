#include "boards/boards.hpp"

#include <algorithm>
#include <opencv2/calib3d.hpp>
#if CV_VERSION_MAJOR >= 5
#include <opencv2/objdetect.hpp>
#endif

#include "camera/projection.hpp"
#include "image/plane.hpp"
#include "opencv_geometry.hpp"
#include "segment/priors/threshold.hpp"
#include "shape/rings.hpp"

namespace contourmatch::detail {
namespace {

/// Rows run to the right, as far as they run across at all, and follow one another clockwise.
void orient_board(Corners& corners, cv::Size board) {
  const auto along_row = [&] { return corners[board.width - 1] - corners[0]; };
  if (along_row().cross(corners.back() - corners[0]) < 0) {
    for (auto row = corners.begin(); row != corners.end(); row += board.width) {
      std::reverse(row, row + board.width);
    }
  }
  if (along_row().x < 0) {
    std::ranges::reverse(corners);
  }
}

Corners find_corners(const cv::Mat1b& grey, cv::Size board) {
  constexpr double searched_side = 1600;  // The search is slow, and no surer, on larger pictures.
  constexpr int flags =
      cv::CALIB_CB_ADAPTIVE_THRESH | cv::CALIB_CB_NORMALIZE_IMAGE | cv::CALIB_CB_FAST_CHECK;
  const double zoom = std::min(1.0, searched_side / std::max(grey.cols, grey.rows));
  cv::Mat1b small;
  cv::resize(grey, small, {}, zoom, zoom, cv::INTER_AREA);
  Corners corners;
  if (!cv::findChessboardCorners(small, board, corners, flags)) {
    return {};
  }
  double side = searched_side / zoom;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    corners[i] = (corners[i] + cv::Point2f(0.5, 0.5)) / zoom - cv::Point2f(0.5, 0.5);
    const std::size_t above = i >= static_cast<std::size_t>(board.width) ? i - board.width : i - 1;
    side = i == 0 ? side
                  : std::min({side, cv::norm(corners[i] - corners[i - 1]),
                              cv::norm(corners[i] - corners[above])});
  }
  // A wider window would reach the next corners' edges, or the board's margin.
  const int half = std::clamp(cvRound(side / 4), 2, 20);
  cv::cornerSubPix(grey, corners, {half, half}, {-1, -1},
                   {cv::TermCriteria::COUNT | cv::TermCriteria::EPS, 50, 1e-3});
  orient_board(corners, board);
  return corners;
}

Point area_centroid(const Path& ring) {
  Point sum;
  for_each_edge(ring, true, [&](Point a, Point b) {
    sum += cross(a - ring[0], b - ring[0]) * (a + b - 2 * ring[0]);
  });
  return ring[0] + sum / (6 * signed_area(ring));
}

/// The outlines of the blobs that may be circles at a slant.
std::vector<Path> round_blobs(const cv::Mat1b& grey, Foreground foreground) {
  constexpr double least_pixels = 16;
  constexpr double least_roundness = 0.6;  // That of an ellipse over three times as long as wide.
  constexpr std::size_t most_blobs = 2000;
  std::vector<TracedPart> parts = threshold_plane({grey, foreground}, least_pixels, false).parts;
  parts.resize(std::min(parts.size(), most_blobs));
  std::vector<Path> blobs;
  for (const Polygon& polygon : outline_of(parts, std::nullopt).polygons) {
    const Shape blob = Shape::from_ring(polygon.rings[0]);
    if (4 * std::numbers::pi * blob.area() > least_roundness * std::pow(blob.perimeter(), 2)) {
      blobs.push_back(polygon.rings[0]);
    }
  }
  return blobs;
}

std::vector<cv::Point3f> model_of(cv::Size board, bool is_staggered) {
  std::vector<cv::Point3f> model;
  for (int i = 0; i < board.area(); ++i) {
    const auto [row, column] = std::div(i, board.width);
    model.emplace_back(is_staggered ? 2 * column + row % 2 : column, row, 0);
  }
  return model;
}

SeenBoard find_circles(const std::vector<Path>& blobs, cv::Size board, bool is_staggered) {
  Corners centroids;
  for (const Path& blob : blobs) {
    const Point centroid = area_centroid(blob);
    centroids.emplace_back(centroid.x, centroid.y);
  }
  SeenBoard seen{{}, model_of(board, is_staggered)};
  const int kind = is_staggered ? cv::CALIB_CB_ASYMMETRIC_GRID : cv::CALIB_CB_SYMMETRIC_GRID;
  // Clustering bears more distortion, and less clutter.
  if (std::ssize(blobs) < board.area() ||
      (!cv::findCirclesGrid(centroids, board, seen.corners, kind, nullptr) &&
       (std::ssize(blobs) > board.area() ||
        !cv::findCirclesGrid(centroids, board, seen.corners, kind | cv::CALIB_CB_CLUSTERING,
                             nullptr)))) {
    return {};
  }
  const Corners& corners = seen.corners;
  if (!is_staggered) {
    orient_board(seen.corners, board);
  } else if ((corners[board.width - 1] - corners[0]).cross(corners.back() - corners[0]) < 0) {
    std::ranges::for_each(seen.model, [](cv::Point3f& point) { point.y = -point.y; });
  }
  // A grid of the other kind may be taken for this one, but no view of it then fits.
  constexpr double most_misfit = 0.25;  // In squares.
  Corners flat;
  Corners placed;
  std::ranges::transform(seen.model, std::back_inserter(flat),
                         [](cv::Point3f p) { return cv::Point2f(p.x, p.y); });
  const cv::Mat homography = cv::findHomography(corners, flat);
  if (homography.empty()) {
    return {};
  }
  cv::perspectiveTransform(corners, placed, homography);
  if (cv::norm(placed, flat) > most_misfit * std::sqrt(board.area())) {
    return {};
  }
  for (const cv::Point2f corner : corners) {
    const auto nearest = std::ranges::min_element(
        centroids, {}, [&](cv::Point2f centroid) { return cv::norm(centroid - corner); });
    seen.circles.push_back(blobs[nearest - centroids.begin()]);
  }
  return seen;
}

}  // namespace

SeenBoard find_board(const cv::Mat& picture, cv::Size board, Pattern pattern) {
  const cv::Mat1b grey = brightness_of(picture);
  if (pattern == Pattern::chessboard) {
    return {find_corners(grey, board), model_of(board, false)};
  }
  for (const Foreground foreground : {Foreground::dark, Foreground::light}) {
    const std::vector<Path> blobs = round_blobs(grey, foreground);
    for (const bool is_staggered : {false, true}) {
      if (SeenBoard seen = find_circles(blobs, board, is_staggered); !seen.corners.empty()) {
        return seen;
      }
    }
  }
  return {};
}

void recentre_circles(SeenBoard& board, const Calibration& view) {
  for (std::size_t i = 0; i < board.circles.size(); ++i) {
    Path on_board;
    for (const Point pixel : board.circles[i]) {
      if (const std::optional<Point> point = try_to_plane(view, pixel)) {
        on_board.push_back(*point);
      }
    }
    if (on_board.size() == board.circles[i].size()) {
      const Point centre = view.to_picture(area_centroid(on_board));
      board.corners[i] = cv::Point2d(centre.x, centre.y);
    }
  }
}

}  // namespace contourmatch::detail
