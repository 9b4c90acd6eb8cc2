#include "prepare.hpp"

#include <algorithm>
#include <bit>
#include <opencv2/imgproc.hpp>

#include "camera/projection.hpp"
#include "edges/calibrated_pyramid.hpp"
#include "edges/colour_axis.hpp"
#include "edges/pyramid.hpp"
#include "edges/warped_pyramid.hpp"
#include "extraction.hpp"
#include "image/colour.hpp"
#include "image/mask.hpp"
#include "image/plane.hpp"
#include "shape/silhouette.hpp"
#include "staging.hpp"
#include "support/lazy.hpp"

namespace contourmatch {
namespace detail {
namespace {

/// Transparent pixels may hold anything, so they get the extreme that the rest stands out from.
cv::Mat1b on_backdrop(const cv::Mat1b& plane, const cv::Mat1b& opaque) {
  cv::Mat1b laid(plane.size(), cv::mean(plane, opaque)[0] < 128 ? 255 : 0);
  plane.copyTo(laid, opaque);
  return laid;
}

/// Gives each transparent pixel the value of the nearest opaque one.
cv::Mat1b extended(const cv::Mat1b& plane, const cv::Mat1b& opaque) {
  cv::Mat1f distances;
  cv::Mat1i nearest;
  cv::distanceTransform(opaque == 0, distances, nearest, cv::DIST_L2, cv::DIST_MASK_5,
                        cv::DIST_LABEL_PIXEL);
  std::vector<std::uint8_t> values(cv::countNonZero(opaque) + 1);
  const auto for_each_pixel = [&](const auto& visit) {
    for (int y = 0; y < plane.rows; ++y) {
      for (int x = 0; x < plane.cols; ++x) {
        visit(cv::Point(x, y));
      }
    }
  };
  for_each_pixel([&](cv::Point at) {
    if (opaque(at) != 0) {
      values[nearest(at)] = plane(at);
    }
  });
  cv::Mat1b filled(plane.size());
  for_each_pixel([&](cv::Point at) { filled(at) = values[nearest(at)]; });
  return filled;
}

/// The mean Cb and Cr of four pixels round `centre`, less those that are transparent.
Point chroma_of(const cv::Mat& bytes, cv::Point centre, int spread) {
  cv::Vec3d sum;
  double count = 0;
  for (const int down : {-spread, spread}) {
    for (const int right : {-spread, spread}) {
      const std::uint8_t* pixel = bytes.ptr(std::clamp(centre.y + down, 0, bytes.rows - 1),
                                            std::clamp(centre.x + right, 0, bytes.cols - 1));
      if (bytes.channels() == 3 || pixel[3] != 0) {
        sum += cv::Vec3d(pixel[0], pixel[1], pixel[2]);
        count += 1;
      }
    }
  }
  const double brightness = luma(sum.val);
  return Point{0.564 * (sum[0] - brightness), 0.713 * (sum[2] - brightness)} / std::max(count, 1.0);
}

/// With a box, all else is left out but for the few pixels that an edge's blur reaches.
cv::Rect window_of(const cv::Mat& pixels, ExtractOptions options) {
  const cv::Point blur(6, 6);
  const cv::Rect window = validated_window(pixels, options);
  options.hint.release();  // It is for a silhouette, which a scene does not have.
  const std::optional<cv::Rect> box = with_priors_in(window, pixels.size(), options).box;
  return box ? window & (cv::Rect(box->tl() - blur, box->br() + blur) + window.tl()) : window;
}

class PreparedPicture final : public Picture::Data {
 public:
  PreparedPicture(const cv::Mat& pixels, const ExtractOptions& options,
                  std::function<JudgedExtraction()> silhouette)
      : silhouette_(std::move(silhouette)),
        pixels_(pixels),
        options_(options),
        window_(window_of(pixels, options)),
        camera_(camera_of(options)) {}

  std::unique_ptr<const Pyramid> pyramid(const std::optional<ColourAxis>& axis,
                                         Transparency transparency) const override {
    return with_opencv([&] { return pyramid_of(plane_in(window_, axis, transparency), window_); });
  }

  std::unique_ptr<const Pyramid> window(const std::optional<ColourAxis>& axis, Point low,
                                        Point high) const override {
    const cv::Rect part = pixels_about(low, high);
    if (std::min(part.width, part.height) < least_window) {
      return nullptr;
    }
    return with_opencv([&] {
      return pyramid_of(is_plain() ? plane_in(part, axis, Transparency::backdrop)
                                   : Planes{whole_plane(axis)(part - window_.tl())},
                        part);
    });
  }

  std::vector<std::pair<double, Point>> sample_tones(const std::optional<ColourAxis>& axis,
                                                     int side) const override {
    const bool is_coloured = has_colour();
    const cv::Mat source = is_plain() ? pixels_(window_) : whole_plane(axis);
    std::vector<std::pair<double, Point>> tones;
    cv::Mat grid(side, side, source.type());
    for (int i = 0; i < side * side; ++i) {
      const cv::Point at(source.cols * (2 * (i % side) + 1) / (2 * side),
                         source.rows * (2 * (i / side) + 1) / (2 * side));
      std::copy_n(source.ptr(at.y, at.x), source.channels(), grid.ptr(i / side, i % side));
      tones.emplace_back(0, is_coloured ? chroma_of(bytes(), at, 0) : Point());
    }
    const cv::Mat1b plane = !is_plain() ? cv::Mat1b(grid)
                            : axis      ? project_colours(grid, *axis)
                                        : brightness_of(grid);
    for (int i = 0; i < side * side; ++i) {
      tones[i].first = plane(i / side, i % side);
    }
    return tones;
  }

  std::unique_ptr<const Pyramid> warped(const Pyramid& source, const Homography& warp, Point centre,
                                        double reach, double pitch) const override {
    return with_opencv([&] { return build_warped_pyramid(source, warp, centre, reach, pitch); });
  }

  void read_chroma(std::span<Point> points, int spread) const override {
    if (!has_colour()) {
      std::ranges::fill(points, Point{});
      return;
    }
    const cv::Mat& colours = bytes();
    for (Point& point : points) {
      const Point pixel = to_picture(point);
      point =
          chroma_of(colours, cv::Point(cvRound(pixel.x), cvRound(pixel.y)) - window_.tl(), spread);
    }
  }

  bool has_colour() const override {
    return has_colour_.get([&] {
      return !is_mask() && pixels_.channels() >= 3 && !is_grey(sample_pixels(pixels_(window_)));
    });
  }

  std::optional<ColourAxis> colour_axis() const override {
    return with_opencv(
        [&] { return has_colour() ? best_colour_axis(pixels_(window_)) : std::nullopt; });
  }

  Point centre() const override {
    return to_plane(cv::Point2d(window_.tl() + window_.br() - cv::Point(1, 1)) / 2);
  }

  Silhouette silhouette() const override { return silhouette_of(with_opencv(silhouette_)); }

  Silhouette silhouettes() const override {
    ExtractOptions options = options_;
    options.all_parts = true;
    options.roi = options.box ? window_ : options.roi;
    options.box.reset();
    options.hint.release();
    return silhouette_of(
        with_opencv([&] { return Extractor(pixels_, options).extract_by_threshold(); }));
  }

 private:
  struct Planes {
    cv::Mat1b tones;
    cv::Mat1b opaque;
  };
  /// In pixels: a smaller window has no room for a caliper.
  static constexpr int least_window = 8;

  bool is_mask() const { return options_.mask || options_.label; }
  /// Whether each pixel's tone is its own affair, and depends on no range or backdrop of the whole.
  bool is_plain() const {
    return !is_mask() && pixels_.depth() == CV_8U && pixels_.channels() % 2 != 0;
  }

  const cv::Mat& bytes() const {
    return bytes_.get([&] { return as_bytes(pixels_(window_)); });
  }

  Planes plane_in(cv::Rect part, const std::optional<ColourAxis>& axis,
                  Transparency transparency) const {
    const cv::Mat view = is_mask() ? foreground_of(pixels_(part), options_) : pixels_(part);
    const cv::Mat1b plane = axis ? project_colours(view, *axis) : brightness_of(view);
    const cv::Mat1b opaque = opaque_pixels(view);
    return {opaque.empty()                           ? plane
            : transparency == Transparency::backdrop ? on_backdrop(plane, opaque)
                                                     : extended(plane, opaque),
            opaque};
  }

  cv::Mat1b whole_plane(const std::optional<ColourAxis>& axis) const {
    const auto make = [&] { return plane_in(window_, axis, Transparency::backdrop).tones; };
    return axis ? make() : brightness_.get(make);
  }

  std::unique_ptr<const Pyramid> pyramid_of(const Planes& planes, cv::Rect part) const {
    return camera_ ? build_calibrated_pyramid(planes.tones, planes.opaque, part.tl(), *camera_)
                   : build_pyramid(squared(planes.tones), squared(planes.opaque),
                                   to_plane(part.tl()), pitch());
  }

  /// Its corner lies on the grid of the whole picture's coarser levels, so that they agree.
  cv::Rect pixels_about(Point from, Point to) const {
    Box box;
    for (const Point corner : {from, {from.x, to.y}, to, {to.x, from.y}}) {
      box.add(to_picture(corner));
    }
    const auto grid =
        static_cast<int>(std::bit_floor(static_cast<unsigned>(1 + box.longer_side() / 16)));
    const cv::Point low = cv::Point(cvFloor(box.low.x), cvFloor(box.low.y)) - window_.tl();
    return cv::Rect(window_.tl() + cv::Point(low.x / grid * grid, low.y / grid * grid),
                    cv::Point(cvCeil(box.high.x), cvCeil(box.high.y))) &
           window_;
  }

  Point to_plane(cv::Point2d pixel) const {
    return camera_ ? camera_->to_plane({pixel.x, pixel.y})
                   : Point{pixel.x * options_.pixel_size.x, pixel.y * options_.pixel_size.y};
  }

  /// Within the picture, even where the camera does not see the point.
  Point to_picture(Point point) const {
    const Point pixel =
        camera_ ? camera_->to_picture(point)
                : Point{point.x / options_.pixel_size.x, point.y / options_.pixel_size.y};
    return {std::fmin(std::fmax(pixel.x, 0), pixels_.cols),
            std::fmin(std::fmax(pixel.y, 0), pixels_.rows)};
  }

  /// Square pixels of the same area, so that there are as many.
  double pitch() const { return std::sqrt(options_.pixel_size.x * options_.pixel_size.y); }

  cv::Mat1b squared(const cv::Mat1b& plane) const {
    if (plane.empty() || options_.pixel_size.x == options_.pixel_size.y) {
      return plane;
    }
    const Point step{pitch() / options_.pixel_size.x, pitch() / options_.pixel_size.y};
    cv::Mat1b square;
    cv::warpAffine(plane, square, cv::Matx23d(step.x, 0, 0, 0, step.y, 0),
                   {cvCeil(plane.cols / step.x), cvCeil(plane.rows / step.y)},
                   cv::INTER_CUBIC | cv::WARP_INVERSE_MAP, cv::BORDER_REPLICATE);
    return square;
  }

  static Silhouette silhouette_of(JudgedExtraction found) {
    return {std::move(found.shape), std::move(found.doubts), found.is_clear,
            found.foreground == Foreground::alpha, found.pick};
  }

  std::function<JudgedExtraction()> silhouette_;
  cv::Mat pixels_;
  ExtractOptions options_;
  cv::Rect window_;
  std::optional<Calibration> camera_;
  Lazy<bool> has_colour_;
  Lazy<cv::Mat> bytes_;
  Lazy<cv::Mat1b> brightness_;
};

}  // namespace

Picture prepare_with(const cv::Mat& picture, const ExtractOptions& options,
                     std::function<JudgedExtraction()> silhouette) {
  return Picture(std::make_shared<const PreparedPicture>(picture, options, std::move(silhouette)));
}

}  // namespace detail

Picture prepare(const cv::Mat& picture, const ExtractOptions& options) {
  const detail::Staged stage = detail::staged(picture, options);
  return detail::prepare_with(stage.picture, stage.options, [=] {
    return detail::Extractor(stage.picture, stage.options).extract();
  });
}

}  // namespace contourmatch
