find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
nanobind_add_module(_core NB_STATIC NB_SUPPRESS_WARNINGS NB_DOMAIN contourmatch ${sources})
contourmatch_configure(_core)
target_compile_definitions(_core PRIVATE CONTOURMATCH_VERSION="${PROJECT_VERSION}")
target_link_libraries(_core PRIVATE contourmatch::jobs)
# Nothing is exported but the entry point, so no other module's OpenCV or Highway can be taken for ours.
if(NOT APPLE) # Apple's linker binds each symbol to its own library anyway.
  target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
endif()

if(SKBUILD)
  install(TARGETS _core LIBRARY DESTINATION contourmatch COMPONENT python)
  install(TARGETS contourmatch RUNTIME DESTINATION contourmatch/bin COMPONENT python)
else()
  # The package, ready to import from the build folder's python/.
  set(package ${CMAKE_CURRENT_BINARY_DIR}/contourmatch)
  set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
  file(MAKE_DIRECTORY ${package})
  file(GLOB files CONFIGURE_DEPENDS contourmatch/*.py*)
  foreach(file IN LISTS files)
    cmake_path(GET file FILENAME name)
    file(CREATE_LINK ${file} ${package}/${name} SYMBOLIC)
  endforeach()
endif()
