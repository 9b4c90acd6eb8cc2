# A libFuzzer program for each parser of our own. They need clang, and build the parsers again with
# instruments. See docs/inputs.md.
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "CONTOURMATCH_FUZZ needs clang: configure with -DCMAKE_CXX_COMPILER=clang++")
endif()
find_package(OpenCVModules REQUIRED COMPONENTS core)
find_package(FastFloat REQUIRED)
find_package(GEOS REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(TIFF REQUIRED)
find_package(pugixml REQUIRED)
find_package(nlohmann_json REQUIRED)

set(files ${PROJECT_SOURCE_DIR}/libcontour/src/files)
file(GLOB parsers CONFIGURE_DEPENDS ${files}/drawings/*.cpp ${files}/json/*.cpp ${files}/outlines/*.cpp ${files}/tables/*.cpp
     ${files}/../regions/*.cpp)
foreach(name ../camera/projection calibration_file camera_fields frames json_outline simple_polygons source svg_writer writers pictures/bmp pictures/exif pictures/video
             pictures/pixels pictures/plain_png pictures/pnm pictures/tiff pictures/tiff_file)
  list(APPEND parsers ${files}/${name}.cpp)
endforeach()

list(FILTER parsers EXCLUDE REGEX "/offset.cpp$")
add_library(fuzzed_parsers STATIC ${parsers})
contourmatch_configure(fuzzed_parsers)
target_include_directories(
  fuzzed_parsers PUBLIC ${PROJECT_SOURCE_DIR}/libcontour/include ${PROJECT_SOURCE_DIR}/libcontour/internal
                        ${PROJECT_SOURCE_DIR}/libcontour/src)
target_compile_definitions(fuzzed_parsers PUBLIC _GLIBCXX_ASSERTIONS)
target_compile_options(fuzzed_parsers PUBLIC -O1 -gline-tables-only -fno-sanitize-recover=all
                                             -fsanitize=fuzzer-no-link,address,undefined)
target_link_options(fuzzed_parsers INTERFACE -fsanitize=fuzzer,address,undefined)
target_link_libraries(fuzzed_parsers PUBLIC contourmatch::distance_internal OpenCVModules::core
                                            TIFF::TIFF pugixml::pugixml FastFloat::fast_float ${Deflate_LIBRARY}
                                            nlohmann_json::nlohmann_json GEOS::geos_c ${YAML_CPP_LIBRARIES})

add_custom_target(fuzzers)
foreach(parser bmp camera dxf exif frames json png pnm svg table tiff wkt)
  add_executable(fuzz_${parser} main.cpp)
  contourmatch_configure(fuzz_${parser})
  target_compile_definitions(fuzz_${parser} PRIVATE FUZZED_PARSER=fuzz_${parser})
  target_link_libraries(fuzz_${parser} PRIVATE fuzzed_parsers)
  add_dependencies(fuzzers fuzz_${parser})
endforeach()
