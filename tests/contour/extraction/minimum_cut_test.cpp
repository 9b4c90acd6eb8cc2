// The minimum cut and the mixture's densities, each against a plain twin.
#include "segment/minimum_cut.hpp"

#include "catch.hpp"

#include "segment/mixture.hpp"

namespace contourmatch::detail {
namespace {

double energy_of(const cv::Mat1b& mask, const cv::Mat1f& log_odds, const Links& links) {
  double energy = 0;
  const cv::Rect frame({}, mask.size());
  for (int i = 0; i < frame.area(); ++i) {
    const cv::Point here(i % mask.cols, i / mask.cols);
    energy -= mask(here) != 0 ? log_odds(here) : 0;
    for (std::size_t step = 0; step < links.size(); ++step) {
      const cv::Point there = here + neighbour_steps[step];
      energy += frame.contains(there) && mask(here) != mask(there) ? links[step](here) : 0;
    }
  }
  return energy;
}

TEST_CASE("the cut has the least energy of all labellings of the free pixels") {
  cv::RNG random(22);
  for (int trial = 0; trial < 100; ++trial) {
    const cv::Size size(random.uniform(1, 5), random.uniform(1, 4));
    const auto whole_numbers = [&](int low, int high) {
      cv::Mat1i values(size);
      random.fill(values, cv::RNG::UNIFORM, low, high);
      return cv::Mat1f(values);
    };
    const cv::Mat1f log_odds = whole_numbers(-6, 7);
    const Links links{whole_numbers(0, 4), whole_numbers(0, 3), whole_numbers(0, 4),
                      whole_numbers(0, 3)};
    const cv::Mat1b free = whole_numbers(0, 4) > 0;
    const cv::Mat1b start = whole_numbers(0, 2) > 0;
    double least = energy_of(start, log_odds, links);
    cv::Mat1b tried = start.clone();
    for (int bits = 0; bits < 1 << size.area(); ++bits) {
      for (int i = 0; i < size.area(); ++i) {
        tried(i) = free(i) == 0 ? start(i) : (bits >> i & 1) * 255;
      }
      least = std::min(least, energy_of(tried, log_odds, links));
    }
    cv::Mat1b cut = start.clone();
    minimum_cut(log_odds, links, free, cut);
    CHECK(energy_of(cut, log_odds, links) == least);
    CHECK(cv::countNonZero((cut ^ start) & ~free) == 0);
  }
}

TEST_CASE("a mixture is high at its clusters, and its planes' densities are its pixels'") {
  cv::RNG random(23);
  cv::Mat4f samples(1, 400);
  random.fill(samples, cv::RNG::NORMAL, 0, GENERATE(0.0, 2.0));
  samples.colRange(0, 100) += cv::Scalar(40, 0, 10, 0);
  const Mixture mixture(std::span(samples[0], samples.total()), 5, 1);
  CHECK(mixture.log_density({40, 0, 10, 0}) > mixture.log_density({20, 0, 5, 0}) + 10);
  CHECK(mixture.log_density(cv::Vec4f()) > mixture.log_density({20, 0, 5, 0}) + 10);
  FeaturePlanes planes;
  cv::split(samples, planes.data());
  const cv::Mat1f densities = mixture.log_density(planes);
  for (int i = 0; i < samples.cols; i += 7) {
    CHECK_THAT(densities(i), WithinAbs(mixture.log_density(samples(i)), 1e-4));
  }
}

}  // namespace
}  // namespace contourmatch::detail
