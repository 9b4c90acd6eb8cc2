find_package(hwy 1.0 REQUIRED)
find_package(TBB REQUIRED)

contourmatch_add_library(distance)
target_link_libraries(contourmatch_distance PRIVATE hwy::hwy TBB::tbb)
