#include "segment/mixture.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace contourmatch::detail {
namespace {

/// The principal axes of some samples, the widest first.
struct Cluster {
  double count = 0;
  cv::Vec4d mean;
  cv::Vec4d variances;
  cv::Matx44d axes;
};

std::vector<Cluster> clusters_of(std::span<const cv::Vec4f> samples, std::span<const int> labels,
                                 int count) {
  std::vector<Cluster> clusters(count);
  std::vector<cv::Matx44d> products(count);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const cv::Vec4d sample = samples[i];
    clusters[labels[i]].count += 1;
    clusters[labels[i]].mean += sample;
    products[labels[i]] += sample * sample.t();
  }
  for (int i = 0; i < count; ++i) {
    Cluster& cluster = clusters[i];
    const double share = 1 / std::max(cluster.count, 1.0);
    cluster.mean *= share;
    cv::eigen(products[i] * share - cluster.mean * cluster.mean.t(), cluster.variances,
              cluster.axes);
  }
  return clusters;
}

std::vector<int> split_labels(std::span<const cv::Vec4f> samples, int components) {
  std::vector<int> labels(samples.size());
  for (int next = 1; next < components; ++next) {
    const std::vector<Cluster> clusters = clusters_of(samples, labels, next);
    const auto widest = std::ranges::max_element(
        clusters, {}, [](const Cluster& cluster) { return cluster.variances[0]; });
    const cv::Vec4d axis(widest->axes.val);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      if (labels[i] == widest - clusters.begin() &&
          axis.dot(cv::Vec4d(samples[i]) - widest->mean) > 0) {
        labels[i] = next;
      }
    }
  }
  return labels;
}

}  // namespace

Mixture::Mixture(std::span<const cv::Vec4f> samples, int components, double least_variance) {
  constexpr int fits = 3;  // The cut's own rounds do the rest.
  std::vector<int> labels = split_labels(samples, components);
  for (int fit = 0; fit < fits; ++fit) {
    for (std::size_t i = 0; fit > 0 && i < samples.size(); ++i) {
      const auto likeliest = std::ranges::max_element(
          gaussians_, {}, [&](const Gaussian& one) { return one.log_density(samples[i]); });
      labels[i] = static_cast<int>(likeliest - gaussians_.begin());
    }
    gaussians_.clear();
    for (const Cluster& cluster : clusters_of(samples, labels, components)) {
      if (cluster.count == 0) {
        continue;
      }
      cv::Vec4d gains;
      double peak = cluster.count / static_cast<double>(samples.size());
      for (int axis = 0; axis < gains.rows; ++axis) {
        gains[axis] = 1 / std::sqrt(2 * (std::max(cluster.variances[axis], 0.0) + least_variance));
        peak *= gains[axis];
      }
      gaussians_.push_back({cluster.mean, cv::Matx44d::diag(gains) * cluster.axes,
                            static_cast<float>(std::log(peak))});
    }
  }
}

float Mixture::log_density(const cv::Vec4f& features) const {
  float most = std::numeric_limits<float>::lowest();
  for (const Gaussian& gaussian : gaussians_) {
    most = std::max(most, gaussian.log_density(features));
  }
  return most;
}

cv::Mat1f Mixture::log_density(const FeaturePlanes& planes) const {
  cv::Mat1f densities(planes[0].size(), std::numeric_limits<float>::lowest());
  const std::array values{planes[0][0], planes[1][0], planes[2][0], planes[3][0]};
  float* const most = densities[0];
  const std::size_t count = densities.total();
  // A Gaussian at a time, and a copy of it, so that the compiler vectorises over the pixels.
  for (Gaussian gaussian; const Gaussian& original : gaussians_) {
    gaussian = original;
    for (std::size_t i = 0; i < count; ++i) {
      const float density =
          gaussian.log_density({values[0][i], values[1][i], values[2][i], values[3][i]});
      most[i] = density > most[i] ? density : most[i];
    }
  }
  return densities;
}

}  // namespace contourmatch::detail
