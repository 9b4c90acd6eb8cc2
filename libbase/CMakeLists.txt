find_package(TBB REQUIRED)

contourmatch_add_library(base)
target_link_libraries(contourmatch_base PRIVATE TBB::tbb)
