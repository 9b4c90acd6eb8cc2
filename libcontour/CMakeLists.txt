find_package(OpenCVModules REQUIRED COMPONENTS core imgproc calib3d)
find_package(FastFloat REQUIRED) # Not every standard library parses doubles.
find_package(GEOS 3.10 REQUIRED)
find_package(GIF 5.1 REQUIRED)
find_package(Iconv REQUIRED)
find_package(JPEG REQUIRED)
find_package(PNG REQUIRED)
find_package(TIFF 4.5 REQUIRED)
find_package(pugixml REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
# Neither CMake nor Debian has package files for these two.
find_path(Deflate_INCLUDE_DIR libdeflate.h REQUIRED)
find_library(Deflate_LIBRARY deflate REQUIRED)
find_path(WebP_INCLUDE_DIR webp/demux.h REQUIRED)
find_library(WebP_LIBRARY webp REQUIRED)
find_library(WebP_DEMUX_LIBRARY webpdemux REQUIRED)

contourmatch_add_library(contour)
target_include_directories(contourmatch_contour SYSTEM PRIVATE ${Deflate_INCLUDE_DIR} ${WebP_INCLUDE_DIR})
target_link_libraries(
  contourmatch_contour
  PUBLIC contourmatch::distance OpenCVModules::core
  PRIVATE $<BUILD_INTERFACE:contourmatch::distance_internal>
          OpenCVModules::imgproc
          OpenCVModules::calib3d
          pugixml::pugixml
          ${YAML_CPP_LIBRARIES}
          GEOS::geos_c
          GIF::GIF
          Iconv::Iconv
          JPEG::JPEG
          PNG::PNG
          TIFF::TIFF
          ${Deflate_LIBRARY}
          ${WebP_DEMUX_LIBRARY}
          ${WebP_LIBRARY}
          $<BUILD_INTERFACE:FastFloat::fast_float>
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

if(CONTOURMATCH_DNN)
  find_package(OpenCVModules COMPONENTS dnn)
  if(NOT TARGET OpenCVModules::dnn)
    message(FATAL_ERROR "OpenCV's dnn module is missing; install it, or set -DCONTOURMATCH_DNN=OFF")
  endif()
  target_link_libraries(contourmatch_contour PRIVATE OpenCVModules::dnn)
  target_compile_definitions(contourmatch_contour PRIVATE CONTOURMATCH_DNN)
  target_compile_definitions(contourmatch_contour_internal INTERFACE CONTOURMATCH_DNN)
endif()
