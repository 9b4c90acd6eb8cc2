// Prints the Hausdorff distance between a square and its copy, shifted by (3, 4).
#include <contourmatch/distance.hpp>
#include <cstdio>

int main() {
  using namespace contourmatch;
  const Shape square = Shape::from_ring({{0, 0}, {10, 0}, {10, 10}, {0, 10}});
  std::printf("%.3f\n", distance(square, Pose{.tx = 3, .ty = 4} * square, {.hull = true}).value);
}
