# The C++ side of test_parity.py. It sees only what an installed package shows.
add_executable(parity_driver driver.cpp)
contourmatch_configure(parity_driver)
target_compile_options(parity_driver PRIVATE -O0)
target_link_libraries(parity_driver PRIVATE contourmatch::jobs)
