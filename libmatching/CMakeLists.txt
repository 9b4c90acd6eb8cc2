find_package(Eigen3 REQUIRED NO_MODULE)
find_package(hwy 1.0 REQUIRED)
find_package(NLopt 2.7 REQUIRED)

contourmatch_add_library(matching)
target_link_libraries(
  contourmatch_matching
  PUBLIC contourmatch::distance
  PRIVATE $<BUILD_INTERFACE:contourmatch::distance_internal> $<BUILD_INTERFACE:Eigen3::Eigen>
          ${NLOPT_LIBRARIES} hwy::hwy)
