find_package(Catch2 2.13 REQUIRED)

# One test program for each folder. A test may include its library's private headers.
function(contourmatch_add_tests folder library)
  string(REPLACE "/" "_" name ${folder})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(test_${name} ${sources})
  contourmatch_configure(test_${name})
  target_compile_options(test_${name} PRIVATE -O1) # Catch2's macros are slow to optimise.
  target_include_directories(test_${name} PRIVATE . ${PROJECT_SOURCE_DIR}/lib${library}/src
                                                  ${PROJECT_SOURCE_DIR}/libdistance/src)
  target_compile_definitions(test_${name} PRIVATE DATASETS="${PROJECT_SOURCE_DIR}/datasets")
  target_link_libraries(test_${name} PRIVATE contourmatch::${library} Catch2::Catch2WithMain ${ARGN})
  add_test(NAME ${name} COMMAND test_${name} --warn NoTests)
endfunction()

contourmatch_add_tests(distance/convex distance)
contourmatch_add_tests(distance/outline distance)
if(CONTOURMATCH_MATCHING)
  contourmatch_add_tests(matching matching)
endif()
if(CONTOURMATCH_CONTOUR)
  contourmatch_add_tests(contour/extraction contour)
  contourmatch_add_tests(contour/files contour)
endif()
