find_package(OpenCVModules REQUIRED COMPONENTS core imgproc)

# Each program fits the weights of one header, and is built only on demand.
add_executable(fit_outlines EXCLUDE_FROM_ALL outlines.cpp labelled.cpp logistic.cpp)
contourmatch_configure(fit_outlines)
target_link_libraries(fit_outlines PRIVATE contourmatch::distance_internal contourmatch::contour_internal
                                           OpenCVModules::imgproc)

add_executable(fit_instances EXCLUDE_FROM_ALL instances.cpp labelled_scenes.cpp)
contourmatch_configure(fit_instances)
target_link_libraries(fit_instances PRIVATE contourmatch::base_internal contourmatch::matching_internal contourmatch::contour OpenCVModules::core)
