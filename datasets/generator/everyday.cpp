// Colour pictures with the troubles of everyday photographs. Each is a background, the part's
// shadow on it, and the part, laid over one another and then seen through a lens.
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "synthetic.hpp"

namespace contourmatch::synthetic {
namespace {

using Colour = cv::Vec3f;  ///< Blue, green and red.

struct Layers {
  cv::Mat3f background;
  cv::Mat3f part;
  float shadow = 0.25F;  ///< The share of the light that it takes.
};

template <typename Shader>
cv::Mat3f shaded(cv::Size size, Shader colour_at) {
  cv::Mat3f picture(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      picture(y, x) = colour_at(x, y);
    }
  }
  return picture;
}

/// Smooth noise with a deviation of 1, whose spots are about `grain` in size.
cv::Mat1f mottle(cv::Size size, cv::Size2d grain, cv::RNG& random) {
  cv::Mat1f values(size);
  random.fill(values, cv::RNG::NORMAL, 0, 1);
  cv::GaussianBlur(values, values, {}, grain.width, grain.height);
  return values * (std::sqrt(size.area()) / cv::norm(values));
}

float bell(double distance, double width) {
  return static_cast<float>(std::exp(-distance * distance / (2 * width * width)));
}

Layers layers_of(Trouble trouble, cv::Size size, cv::RNG& random) {
  const auto plain = [&](const Colour& colour) { return cv::Mat3f(size, colour); };
  const auto textured = [&](const Colour& colour, float depth, cv::Size2d grain) {
    const cv::Mat1f values = mottle(size, grain, random);
    return shaded(size, [&](int x, int y) { return colour * (1 + depth * values(y, x)); });
  };
  const Colour brass(70, 150, 180);
  const Colour steel(175, 170, 165);
  switch (trouble) {
    case Trouble::equal_brightness: {
      const auto two_tones = [&](int x, int) {
        return 2 * x < size.width ? Colour(100, 70, 90) : Colour(190, 170, 190);
      };
      return {plain({60, 100, 40}), shaded(size, two_tones), 0.5F};
    }
    case Trouble::table_edge: {
      const auto table = [&](int x, int y) {
        return 8 * y + x / 4 < size.height ? Colour(20, 25, 30) : Colour(200, 205, 210);
      };
      return {shaded(size, table), plain({90, 80, 80})};
    }
    case Trouble::wood_grain:
      return {textured({80, 115, 160}, 0.18F, {40, 1.5}), plain(steel)};
    case Trouble::carpet:
      return {textured({90, 90, 95}, 0.35F, {2, 2}), plain(brass)};
    case Trouble::glare: {
      const auto lit = [&](int x, int y) {
        return Colour(45, 40, 50) +
               Colour::all(170) *
                   bell(std::hypot(x - 0.3 * size.width, y - 0.4 * size.height), 0.1 * size.width);
      };
      return {shaded(size, lit), plain(brass)};
    }
    case Trouble::shiny_metal: {
      const auto streaks = [&](int x, int y) {
        return steel * static_cast<float>(0.85 + 0.5 * std::sin((x + 2 * y) / 45.0));
      };
      return {plain({25, 28, 32}), shaded(size, streaks)};
    }
    case Trouble::white_paper: {
      const auto paper = [&](int x, int) {
        return Colour::all(static_cast<float>(245 - 90.0 * x * x / size.width / size.width));
      };
      return {shaded(size, paper), textured({30, 60, 85}, 0.15F, {12, 12}), 0.45F};
    }
  }
  return {};
}

}  // namespace

cv::Mat3b render(const Shape& shape, cv::Size size, Trouble trouble, cv::RNG& random) {
  constexpr Point shadow_shift{7, 9};
  constexpr double shadow_blur = 5;
  constexpr double lens_blur = 0.9;
  constexpr double noise = 2.5;

  const Layers layers = layers_of(trouble, size, random);
  const cv::Mat1f cover = coverage(shape, size);
  cv::Mat1f shadow = coverage(Pose::from_degrees(0, shadow_shift) * shape, size);
  cv::GaussianBlur(shadow, shadow, {}, shadow_blur);
  cv::Mat3f scene = shaded(size, [&](int x, int y) {
    const Colour behind = layers.background(y, x) * (1 - layers.shadow * shadow(y, x));
    return behind + cover(y, x) * (layers.part(y, x) - behind);
  });
  cv::GaussianBlur(scene, scene, {}, lens_blur);
  cv::Mat3f grain(size);
  random.fill(grain, cv::RNG::NORMAL, 0, noise);
  cv::Mat3b picture;
  cv::add(scene, grain, picture, cv::noArray(), CV_8U);
  return picture;
}

}  // namespace contourmatch::synthetic
