// A camera's lens and plane from pictures of a board.
#include <algorithm>

#include "boards/lens_fit.hpp"
#include "camera/projection.hpp"
#include "contourmatch/convex_polygon.hpp"
#include "extraction.hpp"
#include "support/figure.hpp"

namespace contourmatch {
namespace detail {
namespace {

Path pixels_of(const SeenBoard& board) {
  Path pixels;
  for (const cv::Point2f corner : board.corners) {
    pixels.push_back({corner.x, corner.y});
  }
  return pixels;
}

Path places_of(const SeenBoard& board) {
  Path places;
  for (const cv::Point3f place : board.model) {
    places.push_back({place.x, place.y});
  }
  return places;
}

/// The lens, with the board as its plane, in squares.
Calibration view_of(Calibration lens, const SeenBoard& board) {
  lens.plane = fit_rigid_plane(lens, pixels_of(board), places_of(board));
  return lens;
}

std::vector<SeenBoard> found_among(std::vector<SeenBoard> boards) {
  std::erase_if(boards, [](const SeenBoard& board) { return board.corners.empty(); });
  return boards;
}

/// Also moves the centres of circles to where that lens shows them to be.
Calibration lens_for(std::vector<SeenBoard>& boards, cv::Size size,
                     const CalibrateOptions& options) {
  const auto fitted = [&] {
    LensFit fit = options.lens ? LensFit{*options.lens}
                               : fit_lens(found_among(boards), size, options.lens_model);
    if (!std::isfinite(fit.rms)) {
      throw InputError("no lens of this `lens_model` fits the views; add more, or try the other");
    }
    fit.lens.picture_size = size;
    validate(fit.lens);
    return fit.lens;
  };
  Calibration first = fitted();
  if (options.pattern == Pattern::chessboard) {
    return first;
  }
  for (SeenBoard& board : boards) {
    if (!board.corners.empty()) {
      recentre_circles(board, view_of(first, board));
    }
  }
  return fitted();
}

/// `normals` are those of the boards that were found.
Warnings doubts_about_views(const Path& region, const std::vector<cv::Vec3d>& normals,
                            cv::Size size) {
  constexpr double least_tilt = 0.17;  // The sine of 10 degrees.
  constexpr double least_cover = 0.35;
  if (normals.size() < views_for_whole_lens) {
    return {Warning(
        "few-views",
        "so few views fix only a focal length and one radial term, which hold near the board; add "
        "tilted views, or give `lens`")};
  }
  Warnings doubts;
  if (std::ranges::none_of(normals, [&](const cv::Vec3d& normal) {
        return cv::norm(normal.cross(normals[0])) > least_tilt;
      })) {
    doubts.emplace_back(
        "views-alike",
        "the views are too alike to fix the lens; tilt the board by 20 degrees or more in some");
  }
  if (Shape::from_ring(region).area() < least_cover * size.area()) {
    doubts.emplace_back(
        "little-cover",
        "the boards cover little of the picture, and elsewhere the lens is a guess; add views near "
        "the corners");
  }
  return doubts;
}

std::optional<Warning> doubt_about_model(std::span<const SeenBoard> boards, cv::Size size,
                                         LensModel model, double rms) {
  // Between two models that both suit a lens, the rms differs by a few percent.
  constexpr double far_better = 0.85;
  const bool is_fisheye = model == LensModel::fisheye;
  const double other =
      fit_lens(boards, size, is_fisheye ? LensModel::pinhole : LensModel::fisheye).rms;
  if (!(other < far_better * rms)) {
    return std::nullopt;
  }
  return Warning("other-lens-model", "another lens model fits with an rms of " + figure(other) +
                                         " px, not " + figure(rms) + "; give `lens_model` " +
                                         (is_fisheye ? "pinhole" : "fisheye"));
}

CalibrationFit fit_views(std::vector<SeenBoard> boards, cv::Size size,
                         const CalibrateOptions& options) {
  CalibrationFit fit{lens_for(boards, size, options)};
  std::vector<cv::Vec3d> normals;
  Path all;
  for (const SeenBoard& board : boards) {
    BoardView& view = fit.views.emplace_back(BoardView{pixels_of(board)});
    if (board.corners.empty()) {
      continue;
    }
    const Calibration own = view_of(fit.calibration, board);
    for (const Point place : places_of(board)) {
      all.push_back(view.corners[view.fitted.size()]);
      fit.rms += squared_norm(view.fitted.emplace_back(own.to_picture(place)) - all.back());
    }
    const cv::Matx33d plane = own.plane.value_or(cv::Matx33d());
    if (normals.empty()) {
      fit.calibration.plane =
          plane * cv::Matx33d::diag({1 / options.square, 1 / options.square, 1});
    }
    normals.push_back((plane * cv::Vec3d(1, 0, 0)).cross(plane * cv::Vec3d(0, 1, 0)));
  }
  fit.rms = std::sqrt(fit.rms / static_cast<double>(all.size()));
  fit.pixel_size = pixel_size_of(fit.calibration, size);
  if (options.lens) {
    fit.doubts = options.lens->doubts;
  } else {
    fit.calibration.fitted_region = ConvexPolygon(all).vertices();
    fit.doubts = doubts_about_views(fit.calibration.fitted_region, normals, size);
    if (const auto doubt =
            normals.size() < views_for_whole_lens
                ? std::nullopt
                : doubt_about_model(found_among(boards), size, options.lens_model, fit.rms)) {
      fit.doubts.push_back(*doubt);
    }
  }
  constexpr double least_sine = 0.26;  // Of 15 degrees.
  const Point along_row = all[options.board.width - 1] - all[0];
  const bool is_staggered = boards[0].model[options.board.width].x != 0;
  if (!is_staggered && along_row.x < least_sine * norm(along_row)) {
    fit.doubts.emplace_back("origin-in-doubt",
                            "the first board's rows run nearly up and down, so a slight turn would "
                            "put the origin at the opposite corner; lay them across the picture");
  }
  if (fit.rms > poor_calibration_rms) {
    fit.doubts.emplace_back(
        "poor-calibration",
        "the corners fit to no better than a pixel; is the board flat, and `lens` that of this "
        "camera?");
  }
  fit.warnings = texts_of(fit.doubts);
  return fit;
}

}  // namespace
}  // namespace detail

CalibrationFit calibrate(std::size_t count, const std::function<cv::Mat(std::size_t)>& picture,
                         const CalibrateOptions& options) {
  constexpr int most_corners = 1000;
  const auto [fewer, more] = std::minmax(options.board.width, options.board.height);
  if (count == 0 || fewer < 3 || more > most_corners) {
    throw OptionError(
        "calibration needs a picture, and a `board` of 3 to 1000 inner corners each way");
  }
  if (!(options.square > 1e-100 && options.square < 1e100)) {
    throw OptionError("`square` must be the positive length of a square's side");
  }
  if (options.lens && options.lens_model != LensModel::pinhole) {
    throw OptionError("`lens` has its own model; leave out `lens_model`");
  }
  return detail::with_opencv([&] {
    std::vector<detail::SeenBoard> boards;
    cv::Size size = options.lens ? options.lens->picture_size : cv::Size();
    for (std::size_t i = 0; i < count; ++i) {
      const cv::Mat pixels = picture(i);
      detail::validated_window(pixels, {});
      if (!size.empty() && pixels.size() != size) {
        throw InputError("the picture has another size than " +
                         std::string(i == 0 ? "`lens` was made for" : "the first"));
      }
      size = pixels.size();
      boards.push_back(detail::find_board(pixels, options.board, options.pattern));
      if (boards[0].corners.empty()) {
        throw InputError(
            "no board was found in the first picture, which fixes the plane; `board` counts the "
            "inner corners, or with `pattern` circles those, and all must be in view");
      }
    }
    return detail::fit_views(std::move(boards), size, options);
  });
}

}  // namespace contourmatch
