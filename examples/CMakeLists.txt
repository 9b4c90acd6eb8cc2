add_executable(track_parts track_parts.cpp)
contourmatch_configure(track_parts)
target_link_libraries(track_parts PRIVATE contourmatch::matching contourmatch::contour)

set(datasets ${PROJECT_SOURCE_DIR}/datasets)
add_test(NAME example_track_parts COMMAND track_parts ${datasets}/bracket-a.png
                                          ${datasets}/scene.png ${datasets}/scene.png)
set_tests_properties(example_track_parts PROPERTIES PASS_REGULAR_EXPRESSION
                                                    "frame 1: 4 parts.*frame 2: 4 parts")
