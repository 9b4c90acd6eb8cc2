#include "paper/isolate.hpp"

#include "image/statistics.hpp"
#include "opencv_geometry.hpp"

namespace contourmatch::detail {
namespace {

/// A pixel that differs from the paper by this share of its colour is the part, and no shadow.
constexpr double least_difference = 0.3;

/// The share of each pixel that the ring covers, from 0 to 255.
cv::Mat1b filled_ring(const Path& ring, cv::Size size, int line_type) {
  constexpr int shift = 4;
  std::vector<cv::Point> points;
  for (const Point point : ring) {
    points.emplace_back(cv::saturate_cast<int>(point.x * (1 << shift)),
                        cv::saturate_cast<int>(point.y * (1 << shift)));
  }
  cv::Mat1b mask = cv::Mat1b::zeros(size);
  cv::fillPoly(mask, std::vector<std::vector<cv::Point>>{points}, 255, line_type, shift);
  return mask;
}

/// The bare paper's colour, carried on over the part and the desk by normalised convolution
/// (Knutsson and Westin, 1993).
cv::Mat3b bare_paper(const cv::Mat3b& photograph, const cv::Mat1b& inside) {
  constexpr double width = 160;
  constexpr double darkest_paper = 0.75;  // Of its median.
  const double zoom = std::min(1.0, width / std::max(photograph.cols, photograph.rows));
  const cv::Size size(cvCeil(zoom * photograph.cols), cvCeil(zoom * photograph.rows));
  cv::Mat3b small;
  cv::Mat1b within;
  cv::Mat1b grey;
  cv::resize(photograph, small, size, 0, 0, cv::INTER_AREA);
  cv::resize(inside, within, size, 0, 0, cv::INTER_AREA);
  cv::cvtColor(small, grey, cv::COLOR_BGR2GRAY);
  within = within == 255;
  std::vector<double> tones;
  for (std::size_t i = 0; i < grey.total(); ++i) {
    if (within[0][i] != 0) {
      tones.push_back(grey[0][i]);
    }
  }
  cv::erode(within & (grey >= darkest_paper * quantile(tones, 0.75)), within, cv::Mat());
  cv::Mat weighted;
  cv::cvtColor(small, weighted, cv::COLOR_BGR2BGRA);
  weighted.setTo(0, ~within);
  weighted.convertTo(weighted, CV_32F);
  // Each wider mean counts only where the narrower has nothing.
  cv::Mat4f sums(size, cv::Vec4f(cv::mean(weighted) * 1e-6) + cv::Vec4f::all(1e-12F));
  for (const auto& [sigma, weight] : {std::pair(2.0, 1.0), {8.0, 1e-2}}) {
    cv::Mat blurred;
    cv::GaussianBlur(weighted, blurred, {}, sigma, sigma, cv::BORDER_REPLICATE);
    sums += weight * blurred;
  }
  std::transform(sums.begin(), sums.end(), small.begin(), [](const cv::Vec4f& sum) {
    return cv::Vec3b(cv::Vec3f(sum[0], sum[1], sum[2]) * (255 / sum[3]));
  });
  cv::Mat3b paper;
  cv::resize(small, paper, photograph.size(), 0, 0, cv::INTER_LINEAR);
  return paper;
}

std::vector<cv::Point> pixels_in(const cv::Mat1b& mask) {
  std::vector<cv::Point> pixels;
  cv::findNonZero(mask, pixels);
  return pixels;
}

/// How much of a pixel is the part, if the rest is the ground.
float opacity_of(const cv::Vec3f& colour, const cv::Vec3f& ground, const cv::Vec3f& part) {
  const cv::Vec3f axis = part - ground;
  return (colour - ground).dot(axis) / std::max(axis.dot(axis), 1e-4F);
}

/// The photograph about the rim of its sheet. Colours are shares of the bare paper's, which takes
/// out the light.
struct Overhang {
  const cv::Mat3b& photograph;
  const cv::Mat3b& paper;
  const cv::Mat1b& inside;
  std::vector<cv::Point> crossings;  ///< The part's pixels just within the rim.
  std::vector<cv::Point> beside;     ///< The desk's, just beyond it.
  cv::Vec3f part = median_of(crossings);
  cv::Vec3f desk = median_of(beside);

  cv::Vec3f colour_at(cv::Point at) const {
    const auto share = [&](int channel) {
      return static_cast<float>(photograph(at)[channel] / (paper(at)[channel] + 0.5));
    };
    return {share(0), share(1), share(2)};
  }

  cv::Vec3f median_of(const std::vector<cv::Point>& pixels) const {
    cv::Vec3f middle;
    for (int channel = 0; channel < 3; ++channel) {
      std::vector<float> values(pixels.size());
      std::ranges::transform(pixels, values.begin(),
                             [&](cv::Point at) { return colour_at(at)[channel]; });
      middle[channel] = median(std::move(values));
    }
    return middle;
  }

  bool stands_out() const {
    constexpr double least_contrast = 0.15;
    constexpr double most_spread = 0.15;  // Half is then over three deviations of the desk away.
    std::vector<double> opacities(beside.size());
    std::ranges::transform(beside, opacities.begin(), [&](cv::Point at) {
      return std::abs(opacity_of(colour_at(at), desk, part));
    });
    return cv::norm(part - desk) > least_contrast &&
           deviation_per_median * median(opacities) < most_spread;
  }

  /// `sheet` is the share of each pixel that the paper covers. Gives the box of what was painted.
  cv::Rect paint(const cv::Mat1b& sheet, cv::Mat3b& picture) const {
    cv::Mat1b opacity = cv::Mat1b::zeros(picture.size());
    for (int y = 0; y < picture.rows; ++y) {
      for (int x = 0; x < picture.cols; ++x) {
        const cv::Vec3f ground = desk + (cv::Vec3f::all(1) - desk) * (sheet(y, x) / 255.0);
        opacity(y, x) = cv::saturate_cast<uchar>(255 * opacity_of(colour_at({x, y}), ground, part));
      }
    }
    // Opening parts it from the thin shadow along the paper's edge.
    cv::Mat1b kept = opacity > 127;
    cv::morphologyEx(kept, kept, cv::MORPH_OPEN, cv::Mat());
    for (const cv::Point crossing : crossings) {
      if (kept(crossing) == 255) {
        cv::floodFill(kept, crossing, 1);
      }
    }
    cv::dilate(kept == 1, kept, cv::Mat(), {-1, -1}, 2);
    for (const cv::Point at : pixels_in(kept & ~inside)) {
      picture(at) = cv::Vec3f(paper(at)).mul(cv::Vec3f::all(1) +
                                             (part - cv::Vec3f::all(1)) * (opacity(at) / 255.0));
    }
    return cv::boundingRect(kept);
  }
};

}  // namespace

Isolated isolate_on_paper(const cv::Mat& photograph, const PaperSides& sides,
                          const Calibration& lens) {
  // The rim is blurred, and may curl a little.
  const double rim = std::max(2.5, 0.002 * norm(sides.corners[2] - sides.corners[0]));
  const auto inset_by = [&](double inset, int line_type = cv::LINE_8) {
    return filled_ring(sides.outline(lens, inset), photograph.size(), line_type);
  };
  cv::Mat3b colours;
  if (photograph.channels() == 1) {
    cv::cvtColor(photograph, colours, cv::COLOR_GRAY2BGR);
  } else {
    colours = photograph;
  }
  const cv::Mat1b inside = inset_by(rim);
  const cv::Mat3b paper = bare_paper(colours, inside);
  cv::Mat3b picture = paper.clone();
  colours.copyTo(picture, inside);
  Isolated isolated{picture, cv::boundingRect(inside)};

  std::vector<cv::Point> crossings = pixels_in(inside & ~inset_by(rim + 2));
  std::erase_if(crossings, [&](cv::Point at) {
    const cv::Vec3f own = paper(at);
    return cv::norm(cv::Vec3f(colours(at)) - own) < least_difference * cv::norm(own);
  });
  if (static_cast<double>(crossings.size()) > 2 * rim) {
    const Overhang overhang{colours, paper, inside, crossings,
                            pixels_in(inset_by(-4 * rim) & ~inset_by(-2 * rim))};
    isolated.has_lost_overhang = !overhang.stands_out();
    if (!isolated.has_lost_overhang) {
      cv::Mat1b sheet;
      cv::GaussianBlur(inset_by(0.5, cv::LINE_AA), sheet, {}, rim / 4);
      isolated.window |= overhang.paint(sheet, picture);
    }
  }
  const cv::Point margin(cvCeil(4 * rim), cvCeil(4 * rim));
  isolated.window = cv::Rect(isolated.window.tl() - margin, isolated.window.br() + margin) &
                    cv::Rect({}, photograph.size());
  if (photograph.channels() == 1) {
    cv::extractChannel(picture, isolated.picture, 0);
  }
  return isolated;
}

}  // namespace contourmatch::detail
