find_package(Boost 1.74 REQUIRED)
find_package(CLI11 2.1 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(GEOS 3.10 REQUIRED)
find_package(nanoflann REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(OpenCVModules REQUIRED COMPONENTS core imgproc calib3d features2d video)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
set(reporting ../bench/table.cpp)
add_executable(contourmatch_peers ${sources} ../bench/random_polygon.cpp ${reporting})
contourmatch_configure(contourmatch_peers)
# The rivals may round as they like. What is never timed is not worth optimising.
set_source_files_properties(boost_geometry.cpp icp.cpp PROPERTIES COMPILE_OPTIONS
                                                                  -ffp-contract=fast)
set_source_files_properties(main.cpp ${reporting} PROPERTIES COMPILE_OPTIONS -O0)
target_include_directories(contourmatch_peers PRIVATE ..)
target_link_libraries(
  contourmatch_peers
  PRIVATE contourmatch::distance_internal
          contourmatch::jobs
          contourmatch_synthetic
          Boost::headers
          CLI11::CLI11
          fmt::fmt
          GEOS::geos_c
          nanoflann::nanoflann
          nlohmann_json::nlohmann_json
          OpenCVModules::calib3d
          OpenCVModules::features2d
          OpenCVModules::imgproc
          OpenCVModules::video)
