find_package(hwy 1.0 REQUIRED)

contourmatch_add_library(distance)
target_link_libraries(contourmatch_distance PUBLIC contourmatch::base PRIVATE $<BUILD_INTERFACE:contourmatch::base_internal> hwy::hwy)
target_link_libraries(contourmatch_distance_internal INTERFACE contourmatch::base_internal)
