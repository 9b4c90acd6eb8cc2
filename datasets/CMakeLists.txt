find_package(OpenCVModules REQUIRED COMPONENTS core imgproc)

# Generated parts and pictures of them, for the tests and the benchmarks.
add_library(contourmatch_synthetic STATIC generator/board.cpp generator/camera.cpp generator/everyday.cpp generator/heap.cpp
                                          generator/parts.cpp generator/render.cpp generator/slant.cpp)
contourmatch_configure(contourmatch_synthetic)
target_include_directories(contourmatch_synthetic PUBLIC generator)
target_link_libraries(
  contourmatch_synthetic
  PUBLIC contourmatch::contour OpenCVModules::core
  PRIVATE contourmatch::distance_internal contourmatch::contour_internal OpenCVModules::imgproc)

# Writes the samples in this folder.
add_executable(make_datasets generator/make_datasets.cpp)
contourmatch_configure(make_datasets)
target_link_libraries(make_datasets PRIVATE contourmatch_synthetic contourmatch::contour_internal)
