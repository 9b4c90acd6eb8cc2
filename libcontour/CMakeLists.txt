find_package(OpenCVModules REQUIRED COMPONENTS core imgproc)
find_package(JPEG REQUIRED)
find_package(PNG REQUIRED)

contourmatch_add_library(contour)
target_link_libraries(
  contourmatch_contour
  PUBLIC contourmatch::distance OpenCVModules::core
  PRIVATE OpenCVModules::imgproc JPEG::JPEG PNG::PNG)
