find_package(OpenCVModules REQUIRED COMPONENTS core imgproc)

contourmatch_add_library(contour)
target_link_libraries(
  contourmatch_contour
  PUBLIC contourmatch::distance OpenCVModules::core
  PRIVATE OpenCVModules::imgproc)
