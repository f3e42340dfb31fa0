# cmake -B build && cmake --build build && ctest --test-dir build
# For a private prefix, add -DCMAKE_PREFIX_PATH=PREFIX to the first command.
cmake_minimum_required(VERSION 3.13)
project(oled_test C)

find_package(Panelscope 1.1 REQUIRED)

add_executable(oled_test oled_test.c)
target_link_libraries(oled_test PRIVATE Panelscope::panelscope)

enable_testing()
add_test(NAME oled COMMAND oled_test)
