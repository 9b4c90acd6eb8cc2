#include "outline/voronoi_vertex.hpp"

#include <algorithm>
#include <limits>

namespace contourmatch::detail {
namespace {

// A circle is a point (x, y, radius) of space, and touching a site is a surface there.
Circle operator+(const Circle& a, const Circle& b) {
  return {a.centre + b.centre, a.radius + b.radius};
}

Circle operator*(double k, const Circle& a) {
  return {k * a.centre, k * a.radius};
}

double inner(const Circle& a, const Circle& b) {
  return dot(a.centre, b.centre) + a.radius * b.radius;
}

Circle outer(const Circle& a, const Circle& b) {
  return {perpendicular(a.radius * b.centre - b.radius * a.centre), cross(a.centre, b.centre)};
}

struct Plane {
  Circle normal;
  double offset;
};

/// The circles that touch a line; or those as far from the point `site` as from the point `last`.
Plane plane_of(const Site& site, const Site& last) {
  if (site.is_line) {
    return {{site.vector, -1}, site.offset};
  }
  const Point apart = site.vector - last.vector;
  const Point normal = apart / norm(apart);
  return {{normal, 0}, dot(normal, site.vector + last.vector) / 2};
}

}  // namespace

std::array<Circle, 2> circles_touching(const Site& a, const Site& b, const Site& c) {
  // The first two planes meet in the line base + k * step.
  const Plane first = plane_of(a, c);
  const Plane second = plane_of(b, c);
  const Circle step = outer(first.normal, second.normal);
  const Circle base = (1 / inner(step, step)) * (first.offset * outer(second.normal, step) +
                                                 second.offset * outer(step, first.normal));
  if (c.is_line) {
    const Plane third = plane_of(c, c);
    const double k = (third.offset - inner(third.normal, base)) / inner(third.normal, step);
    return {base + k * step, Circle{{}, std::numeric_limits<double>::quiet_NaN()}};
  }
  // The circles through a point form a cone.
  const Point away = base.centre - c.vector;
  const double quadratic = squared_norm(step.centre) - step.radius * step.radius;
  const double half_linear = dot(away, step.centre) - base.radius * step.radius;
  const double constant = squared_norm(away) - base.radius * base.radius;
  const double root = std::sqrt(std::max(0.0, half_linear * half_linear - quadratic * constant));
  const double sum = -half_linear - std::copysign(root, half_linear);
  return {base + (sum / quadratic) * step, base + (sum != 0 ? constant / sum : 0) * step};
}

}  // namespace contourmatch::detail
