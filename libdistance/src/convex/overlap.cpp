// The common part reaches from the higher floor to the lower ceiling. Between two corners all four
// are straight, so the area is a sum of trapezoids (Shamos and Hoey, 1976).
#include "convex/overlap.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "convex/monotone_chain.hpp"

namespace contourmatch::detail::convex {
namespace {

/// A chain as a function of x, which only grows.
class ChainHeight {
 public:
  ChainHeight(const Path& corners, bool upper, double level)
      : chain_(corners, upper), level_(level), end_(chain_[0]) {}

  /// To the edge that runs on from `x`, which must lie before the chain's end.
  void move_past(double x) {
    while (end_.x <= x) {
      start_ = std::exchange(end_, chain_[++corner_]);
      per_width_ = 1 / std::max(end_.x - start_.x, std::numeric_limits<double>::min());
    }
  }
  double end() const { return end_.x; }
  double at(double x) const {
    return start_.y - level_ + (end_.y - start_.y) * ((x - start_.x) * per_width_);
  }

 private:
  MonotoneChain chain_;
  double level_;
  std::size_t corner_ = 0;
  Point start_;
  Point end_;
  double per_width_ = 0;
};

/// Of the two floors, then of the two ceilings.
using Heights = std::array<double, 4>;

double room(const Heights& y) {
  return std::min(y[2], y[3]) - std::max(y[0], y[1]);
}

/// Over a slab, which is cut where the floors cross, and where the ceilings do.
template <std::size_t Pair = 0>
double mean_room(const Heights& left, const Heights& right) {
  if constexpr (Pair < 4) {
    const double before = left[Pair] - left[Pair + 1];
    const double after = right[Pair] - right[Pair + 1];
    if ((before < 0) == (after < 0)) [[likely]] {
      return mean_room<Pair + 2>(left, right);
    }
    const double share = before / (before - after);
    Heights middle{};
    for (std::size_t i = 0; i < middle.size(); ++i) {
      middle[i] = left[i] + share * (right[i] - left[i]);
    }
    return share * mean_room<Pair + 2>(left, middle) +
           (1 - share) * mean_room<Pair + 2>(middle, right);
  } else {
    const double low = std::min(room(left), room(right));
    const double high = std::max(room(left), room(right));
    return low >= 0 ? (low + high) / 2 : high <= 0 ? 0 : high * (high / (high - low)) / 2;
  }
}

}  // namespace

double overlap_area(const Path& a, const Path& b) {
  const double level =
      a.front().y;  // Heights from here keep their digits, far from the origin too.
  std::array profiles{ChainHeight(a, false, level), ChainHeight(b, false, level),
                      ChainHeight(a, true, level), ChainHeight(b, true, level)};
  const double last = std::min(MonotoneChain(a, false).back().x, MonotoneChain(b, false).back().x);
  double area = 0;
  for (double x = std::max(a.front().x, b.front().x); x < last;) {
    double next = last;
    for (ChainHeight& profile : profiles) {
      profile.move_past(x);
      next = std::min(next, profile.end());
    }
    const auto heights = [&](double at) {
      return Heights{profiles[0].at(at), profiles[1].at(at), profiles[2].at(at),
                     profiles[3].at(at)};
    };
    area += (next - x) * mean_room(heights(x), heights(next));
    x = next;
  }
  return area;
}

}  // namespace contourmatch::detail::convex
