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

# contourmatch::NAME, from the calling folder's include/ and src/.
function(contourmatch_add_library name)
  set(target contourmatch_${name})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
  add_library(${target} STATIC ${sources})
  add_library(contourmatch::${name} ALIAS ${target})
  contourmatch_configure(${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  target_include_directories(
    ${target}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE src ${PROJECT_SOURCE_DIR}/libdistance/src)
endfunction()
