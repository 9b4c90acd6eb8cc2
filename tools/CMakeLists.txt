find_package(CLI11 2.1 REQUIRED)
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(spdlog 1.10 REQUIRED)
find_package(TBB REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp command/*.cpp input/*.cpp report/*.cpp)
file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.cpp)
add_executable(contourmatch ${sources} ${bench_sources})
contourmatch_configure(contourmatch)
contourmatch_unite(contourmatch)
# The time goes into the libraries. Optimising the rest harder would only slow the build.
target_compile_options(contourmatch PRIVATE $<$<CONFIG:Release>:-Og> $<$<CONFIG:Checked>:-O0>)
target_compile_definitions(contourmatch PRIVATE CONTOURMATCH_VERSION="${PROJECT_VERSION}")
target_include_directories(contourmatch PRIVATE .)
# As a shared library, spdlog would add 1,200 symbols for the loader to bind at each start.
target_link_libraries(
  contourmatch PRIVATE contourmatch::distance_internal contourmatch::matching_internal
                       contourmatch::contour_internal contourmatch::jobs_internal nlohmann_json::nlohmann_json
                       CLI11::CLI11 FastFloat::fast_float
                       fmt::fmt spdlog::spdlog_header_only hwy::hwy TBB::tbb)

# The command writes its own man page and completions, from the flags that it really has.
if(CONTOURMATCH_INSTALL AND NOT SKBUILD AND (NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR))
  set(generated ${PROJECT_BINARY_DIR}/generated)
  add_custom_command(
    TARGET contourmatch POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E make_directory ${generated}
    COMMAND contourmatch --generate man > ${generated}/contourmatch.1
    COMMAND contourmatch --generate bash > ${generated}/contourmatch
    COMMAND contourmatch --generate zsh > ${generated}/_contourmatch
    COMMAND contourmatch --generate fish > ${generated}/contourmatch.fish
    VERBATIM)
endif()
