cmake_minimum_required(VERSION 3.25)
project(
  contourmatch
  VERSION 1.0.0
  DESCRIPTION "Finds the motion that lays one contour on another, and proves it best"
  LANGUAGES CXX)

option(CONTOURMATCH_MATCHING "Build libmatching, which needs NLopt" ON)
option(CONTOURMATCH_CONTOUR "Build libcontour, which needs OpenCV and the image codecs" ON)
option(CONTOURMATCH_TOOLS "Build the contourmatch command" ${PROJECT_IS_TOP_LEVEL})
option(CONTOURMATCH_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(CONTOURMATCH_PEERS "Build the benchmark against other libraries" OFF)
option(CONTOURMATCH_FUZZ "Build the libFuzzer targets, which need Clang" OFF)
option(CONTOURMATCH_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(ContourmatchTargets)

add_subdirectory(libdistance)
if(CONTOURMATCH_MATCHING)
  add_subdirectory(libmatching)
endif()
if(CONTOURMATCH_CONTOUR)
  add_subdirectory(libcontour)
endif()
if(CONTOURMATCH_TOOLS AND CONTOURMATCH_MATCHING AND CONTOURMATCH_CONTOUR)
  add_subdirectory(tools)
endif()
if((CONTOURMATCH_TESTS OR CONTOURMATCH_PEERS) AND CONTOURMATCH_CONTOUR
   AND EXISTS ${PROJECT_SOURCE_DIR}/datasets/CMakeLists.txt)
  add_subdirectory(datasets)
endif()
if(CONTOURMATCH_TESTS)
  enable_testing()
  add_subdirectory(tests)
  if(CONTOURMATCH_MATCHING AND CONTOURMATCH_CONTOUR
     AND EXISTS ${PROJECT_SOURCE_DIR}/examples/CMakeLists.txt)
    add_subdirectory(examples)
  endif()
endif()
if(CONTOURMATCH_PEERS)
  add_subdirectory(tools/peers)
endif()
if(CONTOURMATCH_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
