find_package(fmt REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(OpenCVModules REQUIRED COMPONENTS core imgproc)

contourmatch_add_library(jobs)
# The time goes into the libraries below. Optimising this one harder would only slow the build.
target_compile_options(contourmatch_jobs PRIVATE $<$<CONFIG:Release>:-O1> $<$<CONFIG:Checked>:-O0>)
target_link_libraries(
  contourmatch_jobs
  PUBLIC contourmatch::matching contourmatch::contour
  PRIVATE $<BUILD_INTERFACE:contourmatch::distance_internal>
          $<BUILD_INTERFACE:contourmatch::matching_internal>
          $<BUILD_INTERFACE:contourmatch::contour_internal>
          OpenCVModules::imgproc
          fmt::fmt
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
