find_package(CLI11 2.1 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(OpenCVModules REQUIRED COMPONENTS core imgproc)
find_package(spdlog 1.10 REQUIRED)
find_package(TBB REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp command/*.cpp common/*.cpp input/*.cpp overlay/*.cpp report/*.cpp)
file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.cpp)
add_executable(contourmatch ${sources} ${bench_sources})
contourmatch_configure(contourmatch)
# The time goes into the libraries. Optimising the rest harder would only slow the build.
set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-Og>)
target_compile_options(contourmatch PRIVATE $<$<CONFIG:Checked>:-O0>)
set_source_files_properties(command/main.cpp PROPERTIES COMPILE_DEFINITIONS
                                                        CONTOURMATCH_VERSION="${PROJECT_VERSION}")
target_include_directories(
  contourmatch PRIVATE . ${PROJECT_SOURCE_DIR}/libdistance/src ${PROJECT_SOURCE_DIR}/libmatching/src
                       ${PROJECT_SOURCE_DIR}/libcontour/src)
# As a shared library, spdlog would add 1,200 symbols for the loader to bind at each start.
target_link_libraries(
  contourmatch PRIVATE contourmatch::matching contourmatch::contour OpenCVModules::imgproc
                       CLI11::CLI11 fmt::fmt spdlog::spdlog_header_only hwy::hwy TBB::tbb)
