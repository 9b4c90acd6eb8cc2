include(GNUInstallDirs)

# The language level, warnings and arithmetic that every target of the project is built with.
function(contourmatch_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  # Exact predicates and proven bounds count each rounding, so the compiler must not fuse any.
  target_compile_options(
    ${target} PRIVATE -ffp-contract=off -fno-math-errno -Wall -Wextra -Wpedantic -Wshadow
                      -Wno-missing-field-initializers $<$<BOOL:${CONTOURMATCH_WERROR}>:-Werror>)
  # Checked is the build type of the sanitizer presets.
  target_precompile_headers(
    ${target} PRIVATE $<$<CONFIG:Checked>:${PROJECT_SOURCE_DIR}/cmake/precompiled.hpp>)
endfunction()

# Compiles each folder of a target as one file, since parsing headers takes most of a build. Highway
# includes a dispatched file in itself, so those stay apart.
function(contourmatch_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CONTOURMATCH_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} dispatched REGEX "foreach_target")
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    if(NOT dispatched)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()

# contourmatch::NAME, from the calling folder's include/ and src/. The layers above may also link
# contourmatch::NAME_internal, for the headers of internal/, which are not installed.
function(contourmatch_add_library name)
  set(target contourmatch_${name})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
  add_library(${target} STATIC ${sources})
  add_library(contourmatch::${name} ALIAS ${target})
  contourmatch_configure(${target})
  contourmatch_unite(${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE $<$<NOT:$<PLATFORM_ID:Darwin>>:-fno-semantic-interposition>)
  target_include_directories(
    ${target}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE src internal)
  add_library(${target}_internal INTERFACE)
  add_library(contourmatch::${name}_internal ALIAS ${target}_internal)
  target_include_directories(${target}_internal INTERFACE internal)
  target_link_libraries(${target}_internal INTERFACE ${target})
endfunction()
