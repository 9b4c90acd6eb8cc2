#include "shape/predicates.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

namespace contourmatch::detail {
namespace {

/// A result as it was rounded, and what the rounding lost: their sum is exact.
struct Split {
  double rounded;
  double lost;
};

Split split_sum(double a, double b) {
  const double sum = a + b;
  const double share_of_b = sum - a;
  return {sum, (a - (sum - share_of_b)) + (b - share_of_b)};
}

/// An exact sum of products, held as doubles whose bits do not overlap, smallest first.
class Expansion {
 public:
  void add_product(Split a, Split b) {
    for (const double first : {a.lost, a.rounded}) {
      for (const double second : {b.lost, b.rounded}) {
        if (first != 0 && second != 0) {
          const double product = first * second;
          add(std::fma(first, second, -product));
          add(product);
        }
      }
    }
  }

  int sign() const {
    if (size_ == 0) {
      return 0;
    }
    return terms_[size_ - 1] > 0 ? 1 : -1;
  }

 private:
  void add(double carry) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      const Split sum = split_sum(carry, terms_[i]);
      carry = sum.rounded;
      if (sum.lost != 0) {
        terms_[kept++] = sum.lost;
      }
    }
    if (carry != 0) {
      terms_[kept++] = carry;
    }
    size_ = kept;
  }

  std::array<double, 16> terms_{};  ///< Two products, of four parts, of two doubles.
  std::size_t size_ = 0;
};

/// A power of two that lifts `largest` to near 2^500, as far from underflow as products allow.
double headroom(double largest) {
  constexpr int top_exponent = 500;
  constexpr int most_in_one_factor = 1000;
  return std::ldexp(1.0, std::min(top_exponent - std::ilogb(largest), most_in_one_factor));
}

}  // namespace

int exact_turn(Point a, Point b, Point c, Point d) {
  if ((a.x == b.x || c.y == d.y) && (a.y == b.y || c.x == d.x)) {
    return 0;  // Both products have a factor 0, as along a row or a column of pixels.
  }
  double largest = 0;
  for (const Point point : {a, b, c, d}) {
    largest = std::max({largest, std::abs(point.x), std::abs(point.y)});
  }
  const double scale = headroom(largest);
  const auto difference = [scale](double to, double from) {
    return split_sum(scale * to, -scale * from);
  };
  Expansion cross_product;
  cross_product.add_product(difference(b.x, a.x), difference(d.y, c.y));
  cross_product.add_product(difference(a.y, b.y), difference(d.x, c.x));
  return cross_product.sign();
}

}  // namespace contourmatch::detail
