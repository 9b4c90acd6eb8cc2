// A Gaussian mixture over the pixels' features, as GrabCut has it (Rother, Kolmogorov and Blake,
// 2004): each pixel belongs to its likeliest component.
#pragma once

#include <array>
#include <opencv2/core.hpp>
#include <span>
#include <vector>

namespace contourmatch::detail {

/// One continuous plane for each feature.
using FeaturePlanes = std::array<cv::Mat1f, 4>;

class Mixture {
 public:
  /// Splits the samples along their widest axes (Orchard and Bouman, 1991), so that no chance is
  /// involved, and then reassigns them. There must be at least one.
  Mixture(std::span<const cv::Vec4f> samples, int components, double least_variance);

  /// The logarithm of the density, but for a constant.
  float log_density(const cv::Vec4f& features) const;
  cv::Mat1f log_density(const FeaturePlanes& planes) const;

 private:
  struct Gaussian {
    cv::Vec4f mean;
    cv::Matx44f whitening;  ///< Its rows are the axes, each over its deviation times the root of 2.
    float log_peak = 0;

    float log_density(const cv::Vec4f& features) const {
      const cv::Vec4f white = whitening * (features - mean);
      return log_peak - white.dot(white);
    }
  };

  std::vector<Gaussian> gaussians_;
};

}  // namespace contourmatch::detail
