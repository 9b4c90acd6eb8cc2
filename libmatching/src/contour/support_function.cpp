#include "contour/support_function.hpp"

#include <Eigen/Core>
#include <numbers>

namespace contourmatch::detail {
namespace {

constexpr std::size_t reach_count = SupportFunction::direction_count;
constexpr double reach_step = 2 * std::numbers::pi / reach_count;

const std::array<Point, reach_count>& reach_directions() {
  static const std::array<Point, reach_count> all = [] {
    std::array<Point, reach_count> directions;
    for (std::size_t i = 0; i < reach_count; ++i) {
      const double angle = reach_step * static_cast<double>(i);
      directions[i] = {std::cos(angle), std::sin(angle)};
    }
    return directions;
  }();
  return all;
}

}  // namespace

SupportFunction::SupportFunction(const Path& corners, double radius)
    : unit_(radius > 0 ? radius : 1) {
  const auto& directions = reach_directions();
  // The farthest corner goes round once, as the direction does.
  auto farthest = std::ranges::max_element(corners, {}, &Point::x);
  Point moment;
  for (std::size_t i = 0; i < reach_count; ++i) {
    double reach = dot(*farthest, directions[i]);
    while (true) {
      const auto next = farthest + 1 == corners.end() ? corners.begin() : farthest + 1;
      const double onward = dot(*next, directions[i]);
      if (!(onward > reach || (onward == reach && cross(directions[i], *next - *farthest) > 0))) {
        break;
      }
      farthest = next;
      reach = onward;
    }
    reaches_[i] = static_cast<float>(reach * (1 / unit_));
    mean_reach_ += reach;
    moment += reach * directions[i];
  }
  mean_reach_ /= reach_count;
  centre_ = 2.0 / reach_count * moment;
  for (std::size_t i = 0; i < reach_count; ++i) {
    deviations_[i] =
        reaches_[i] - static_cast<float>((mean_reach_ + dot(centre_, directions[i])) * (1 / unit_));
  }
}

SupportFunction::Sweep SupportFunction::sweep(const SupportFunction& moving, double scale,
                                              bool mirrored) const {
  using Reaches = Eigen::Array<float, reach_count, 1>;
  const auto ratio = static_cast<float>(scale * moving.unit_ / unit_);
  Reaches other;
  for (std::size_t i = 0; i < reach_count; ++i) {
    other[static_cast<Eigen::Index>(i)] =
        ratio * moving.deviations_[mirrored ? (3 * reach_count / 2 - i) % reach_count : i];
  }
  Eigen::Array<float, 2 * reach_count, 1> twice;
  twice << Reaches::Map(deviations_.data()), Reaches::Map(deviations_.data());
  const auto sizes =
      static_cast<float>(std::pow((mean_reach_ - scale * moving.mean_reach_) / unit_, 2));
  const float squares =
      (other.square().sum() + twice.head<reach_count>().square().sum()) / reach_count + sizes;
  // So many turns at once keep their sums in registers.
  constexpr int block = 32;
  Sweep differences;
  for (int first = 0; first < std::ssize(differences); first += block) {
    Eigen::Array<float, block, 1> products = Eigen::Array<float, block, 1>::Zero();
    for (int i = 0; i < other.size(); ++i) {
      products += other[i] * twice.segment<block>(first + i);
    }
    Eigen::Array<float, block, 1>::Map(&differences[first]) =
        (squares - 2.0F / reach_count * products).max(0.0F);
  }
  return differences;
}

bool SupportFunction::may_be_symmetric(double turn, double tolerance) const {
  // The turn is rounded by up to half a step, and no reach changes faster than the radius.
  const auto limit = static_cast<float>(tolerance / unit_ + reach_step / 2 + 1e-6);
  const auto steps = static_cast<std::size_t>(std::lround(turn / reach_step + reach_count));
  // It is odd, so that all are met; the first few lie far apart.
  constexpr std::size_t stride = 37;
  for (std::size_t i = 0; i < stride * reach_count; i += stride) {
    if (std::abs(reaches_[i % reach_count] - reaches_[(i + steps) % reach_count]) > limit) {
      return false;
    }
  }
  return true;
}

}  // namespace contourmatch::detail
