cmake_minimum_required(VERSION 3.22)
project(Small LANGUAGES CXX)

find_package(Vitrail REQUIRED COMPONENTS headless)
add_executable(small main.cpp)
target_link_libraries(small PRIVATE vitrail::headless)
enable_testing()
add_test(NAME small COMMAND small)
