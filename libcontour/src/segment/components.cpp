#include "segment/components.hpp"

#include <algorithm>
#include <limits>
#include <vector>

#include "opencv_geometry.hpp"

namespace contourmatch::detail {
namespace {

/// Labels the components, and counts each one's pixels in `within`.
std::vector<int> shared_areas(const cv::Mat1b& mask, const cv::Mat1b& within, cv::Mat1i& labels) {
  std::vector<int> shared(cv::connectedComponents(mask, labels));
  const cv::Mat1b both = mask & within;
  for (std::size_t i = 0, count = both.total(); i < count; ++i) {
    shared[labels[0][i]] += both[0][i] != 0 ? 1 : 0;
  }
  return shared;
}

}  // namespace

cv::Mat1b dilated(const cv::Mat1b& mask, int radius) {
  cv::Mat1b grown;
  cv::dilate(mask, grown, cv::Mat1b::ones(2 * radius + 1, 2 * radius + 1));
  return grown;
}

cv::Mat1b filled(const cv::Mat1b& mask) {
  cv::Mat1b padded;
  cv::copyMakeBorder(mask, padded, 1, 1, 1, 1, cv::BORDER_CONSTANT | cv::BORDER_ISOLATED, 0);
  cv::floodFill(padded, {0, 0}, 1);
  return padded(cv::Rect({1, 1}, mask.size())) != 1;
}

cv::Mat1b main_component(const cv::Mat1b& mask, const cv::Mat1b& within) {
  cv::Mat1i labels;
  const std::vector<int> shared = shared_areas(mask, within, labels);
  return mask & (labels == static_cast<int>(std::ranges::max_element(shared) - shared.begin()));
}

cv::Mat1b components_meeting(const cv::Mat1b& mask, const cv::Mat1b& within) {
  cv::Mat1i labels;
  const std::vector<int> shared = shared_areas(mask, within, labels);
  cv::Mat1b kept(mask.size());
  std::transform(labels.begin(), labels.end(), kept.begin(),
                 [&](int label) -> std::uint8_t { return shared[label] > 0 ? 255 : 0; });
  return kept;
}

double least_area_in(const cv::Mat1b& mask) {
  cv::Mat1i labels;
  cv::Mat1i statistics;
  cv::Mat centroids;
  const int count = cv::connectedComponentsWithStats(mask, labels, statistics, centroids);
  double least = std::numeric_limits<double>::infinity();
  for (int label = 1; label < count; ++label) {
    least = std::min<double>(least, statistics(label, cv::CC_STAT_AREA));
  }
  return least;
}

double overlap(const cv::Mat1b& a, const cv::Mat1b& b) {
  return 1.0 * cv::countNonZero(a & b) / std::max(cv::countNonZero(a | b), 1);
}

double overlap(cv::Rect a, cv::Rect b) {
  const double shared = (a & b).area();
  return shared / std::max(a.area() + b.area() - shared, 1.0);
}

}  // namespace contourmatch::detail
