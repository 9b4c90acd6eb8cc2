#include "trace/matte.hpp"

#include <algorithm>
#include <cmath>

#include "image/statistics.hpp"
#include "opencv_geometry.hpp"

namespace contourmatch::detail {
namespace {

/// The matte's values for background and object. They leave room for noise on both sides.
constexpr float background_value = 63.5;
constexpr float object_value = 191.5;

/// The colour of one side of the outline near each pixel, by normalised convolution.
class SideColour {
 public:
  SideColour(const cv::Mat3f& colour, const cv::Mat1f& depth) {
    constexpr float best_depth = 3;  // Clear of the edge's blur. A thin limb has only less.
    constexpr double reach = 2;
    sums_ = cv::Mat4f::zeros(colour.size());
    squares_ = cv::Mat1f::zeros(colour.size());
    for (int y = 0; y < colour.rows; ++y) {
      for (int x = 0; x < colour.cols; ++x) {
        if (const float off = depth(y, x) - best_depth; std::abs(off) < best_depth) {
          const float weight = std::exp(-off * off);
          const cv::Vec3f& c = colour(y, x);
          sums_(y, x) = weight * cv::Vec4f(c[0], c[1], c[2], 1);
          squares_(y, x) = weight * c.dot(c);
        }
      }
    }
    cv::GaussianBlur(sums_, sums_, {}, reach);
    cv::GaussianBlur(squares_, squares_, {}, reach);
  }

  cv::Vec3f mean(int y, int x) const { return cv::Vec3f(sums_(y, x).val) / weight(y, x); }
  float variance(int y, int x) const {
    return std::max(squares_(y, x) / weight(y, x) - mean(y, x).dot(mean(y, x)), 0.0F);
  }

 private:
  float weight(int y, int x) const { return std::max(sums_(y, x)[3], 1e-20F); }

  cv::Mat4f sums_;
  cv::Mat1f squares_;
};

/// At each pixel of the viewport, the affine map from blue, green and red to the matte's value.
struct Projections {
  cv::Mat4f maps;
  float noise = 0;  ///< The usual scatter of the sides' colours, as a share of their difference.
};

Projections projections_of(const cv::Mat3f& colour, const cv::Mat1b& mask, double scale) {
  // The edge may lie this far from the mask's outline. Beyond, the mask takes over.
  constexpr double least_leeway = 1.2;  // In the viewport's pixels.
  constexpr double blurred_edge = 2.5;  // In the photograph's.
  const auto leeway = static_cast<float>(std::max(least_leeway, blurred_edge / scale));
  constexpr float fade = 1.5;
  // Sides whose scatter is half of their difference leave as much say to the mask as to the pixel.
  constexpr float distrust = 4;
  const cv::Mat1f distance = signed_distance(mask);
  const SideColour inside(colour, distance);
  const SideColour outside(colour, -distance);

  cv::Mat4f maps(distance.size());
  std::vector<float> noises;
  for (int y = 0; y < maps.rows; ++y) {
    for (int x = 0; x < maps.cols; ++x) {
      const float by_mask = std::clamp(0.5F + distance(y, x) / 2, 0.0F, 1.0F);
      const float nearness = std::min(1 + (leeway - std::abs(distance(y, x))) / fade, 1.0F);
      cv::Vec4f share(0, 0, 0, by_mask);
      if (nearness > 0) {
        const cv::Vec3f axis = inside.mean(y, x) - outside.mean(y, x);
        const float contrast = axis.dot(axis) + 1e-6F;
        const float scatter = inside.variance(y, x) + outside.variance(y, x);
        const float trust = nearness * contrast / (contrast + distrust * scatter + 1);
        const cv::Vec3f gains = opponent_from_bgr.t() * axis / contrast;
        const cv::Vec4f by_colour(gains[0], gains[1], gains[2],
                                  -axis.dot(outside.mean(y, x)) / contrast);
        share += trust * (by_colour - share);
        noises.push_back(std::sqrt(scatter / contrast));
      }
      maps(y, x) = (object_value - background_value) * share + cv::Vec4f(0, 0, 0, background_value);
    }
  }
  return {maps, median(std::move(noises))};
}

/// Where a pixel of the photograph lies between two of the viewport's, along one axis.
struct Between {
  int first = 0;
  float share = 0;

  Between(int pixel, double scale, int count) {
    const double place = std::clamp((pixel + 0.5) / scale - 0.5, 0.0, count - 1.0);
    first = std::min(static_cast<int>(place), count - 2);
    share = static_cast<float>(place - first);
  }
};

/// Applies the maps, interpolated, to the pixels of the viewport's window that lie in `box`.
cv::Mat1b project(const cv::Mat& pixels, cv::Rect box, const cv::Mat4f& maps, cv::Point2d scale) {
  const int channels = pixels.channels();
  const int step = channels > 1 ? 1 : 0;
  std::vector<Between> columns;
  std::vector<int> ends(maps.cols);  // Of the columns that follow each of the maps'.
  for (int x = 0; x < box.width; ++x) {
    ends[columns.emplace_back(box.x + x, scale.x, maps.cols).first] = x + 1;
  }
  cv::Mat1b matte(box.size());
  for (int y = 0; y < box.height; ++y) {
    const Between row(box.y + y, scale.y, maps.rows);
    const auto map_at = [&](int column) {
      const cv::Vec4f& above = maps(row.first, column);
      return above + row.share * (maps(row.first + 1, column) - above);
    };
    for (int x = 0; x < box.width;) {
      const int end = ends[columns[x].first];
      const cv::Vec4f left = map_at(columns[x].first);
      const cv::Vec4f change = map_at(columns[x].first + 1) - left;
      if (change == cv::Vec4f() && cv::Vec3f(left.val) == cv::Vec3f()) {
        std::fill(matte[y] + x, matte[y] + end, cv::saturate_cast<std::uint8_t>(left[3]));
        x = end;
      }
      for (; x < end; ++x) {
        const std::uint8_t* const pixel = pixels.ptr(box.y + y, box.x + x);
        const cv::Vec4f bgr(pixel[0], pixel[step], pixel[2 * step], 1);
        matte(y, x) = cv::saturate_cast<std::uint8_t>((left + columns[x].share * change).dot(bgr));
      }
    }
  }
  return matte;
}

/// A glint just inside the edge leaves a faint skin of the part beyond it. Where the mask takes in
/// such a valley, it is filled, with the skin, so that the edge is found on that.
void fill_glints(cv::Mat1b& matte, const cv::Mat1b& inside, double noise) {
  constexpr int widest = 4;  // In the photograph's pixels: about twice an edge's blur.
  // The skin's least share of the contrast, which must stand clear of the noise.
  const double faintest_skin = std::max(0.3, 4 * noise);
  if (faintest_skin > 0.5) {
    return;
  }
  const cv::Mat1b seen = matte > std::lerp(background_value, object_value, faintest_skin);
  cv::Mat1b valleys;
  cv::morphologyEx(seen, valleys, cv::MORPH_BLACKHAT, cv::Mat1b::ones(widest + 1, widest + 1));
  valleys &= inside;
  // Noise leaves single pixels, where a glint runs along the edge.
  constexpr int length = 9;
  cv::Mat1b density;
  cv::blur(valleys, density, {length, length});
  valleys &= density >= std::floor(255.0 / length);
  matte.setTo(object_value, valleys);
  cv::dilate(valleys, valleys, cv::Mat());
  matte.setTo(object_value, valleys &= seen);
}

}  // namespace

EdgePlane matte_of(const cv::Mat& photograph, const Viewport& viewport, const cv::Mat3f& colour,
                   const cv::Mat1b& mask) {
  constexpr int margin = 6;  // Of the viewport's pixels: past the leeway and its fade.
  // Texture finer than the viewport's pixels would fray the outline, so it is smoothed in step with
  // the scatter, by at most this share of such a pixel.
  constexpr double max_smoothing = 0.4;
  constexpr double smoothing_per_noise = 3;
  constexpr double least_smoothing = 0.5;  // In the photograph's pixels; less does nothing.

  const cv::Rect2d box = cv::boundingRect(mask);
  const cv::Point2d around(margin, margin);
  const cv::Rect window = cv::Rect(viewport.to_photograph(box.tl() - around),
                                   viewport.to_photograph(box.br() + around)) &
                          viewport.window;
  const Projections projections = projections_of(colour, mask, viewport.scale().x);
  cv::Mat1b matte = project(photograph(viewport.window), window - viewport.window.tl(),
                            projections.maps, viewport.scale());
  cv::Mat1b within_leeway;
  cv::dilate(mask, within_leeway, cv::Mat());
  fill_glints(matte, resampled(within_leeway, viewport, {window, window.size()}) > 127,
              projections.noise);
  const double smoothing =
      viewport.scale().x * std::min(smoothing_per_noise * projections.noise, max_smoothing);
  if (smoothing > least_smoothing) {
    cv::GaussianBlur(matte, matte, {}, smoothing);
  }
  return {matte,
          {.background = Surface::constant(background_value),
           .part = Surface::constant(object_value),
           .noise = (object_value - background_value) * projections.noise},
          window.tl()};
}

}  // namespace contourmatch::detail
