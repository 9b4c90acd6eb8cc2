# Finds single OpenCV modules as OpenCVModules::NAME. Debian's packages of single modules bring no
# OpenCVConfig.cmake, and the package that does brings every other module too.
include(FindPackageHandleStandardArgs)

find_path(OpenCVModules_INCLUDE_DIR opencv2/core.hpp PATH_SUFFIXES opencv5 opencv4)
if(OpenCVModules_INCLUDE_DIR MATCHES "opencv5$") # It has split these two.
  set(_parts_of_imgproc imgproc geometry)
  set(_parts_of_calib3d calib geometry objdetect)
else()
  set(_parts_of_imgproc imgproc)
  set(_parts_of_calib3d calib3d)
endif()
foreach(module IN LISTS OpenCVModules_FIND_COMPONENTS)
  if(NOT DEFINED _parts_of_${module})
    set(_parts_of_${module} ${module})
  endif()
  set(_libraries)
  foreach(part IN LISTS _parts_of_${module})
    find_library(OpenCVModules_${part}_LIBRARY opencv_${part})
    list(APPEND _libraries ${OpenCVModules_${part}_LIBRARY})
  endforeach()
  if(OpenCVModules_INCLUDE_DIR AND NOT _libraries MATCHES NOTFOUND)
    set(OpenCVModules_${module}_FOUND TRUE)
    if(NOT TARGET OpenCVModules::${module})
      add_library(OpenCVModules::${module} INTERFACE IMPORTED)
      set_target_properties(
        OpenCVModules::${module}
        PROPERTIES INTERFACE_LINK_LIBRARIES "${_libraries}"
                   INTERFACE_INCLUDE_DIRECTORIES ${OpenCVModules_INCLUDE_DIR})
    endif()
  endif()
endforeach()
find_package_handle_standard_args(OpenCVModules REQUIRED_VARS OpenCVModules_INCLUDE_DIR
                                  HANDLE_COMPONENTS)
