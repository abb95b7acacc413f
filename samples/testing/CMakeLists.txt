# To start a suite of your own, copy this folder. It builds against an installed Vitrail.
cmake_minimum_required(VERSION 3.22)
project(MyPictures LANGUAGES CXX)

find_package(Vitrail REQUIRED COMPONENTS testing)

add_executable(my-tests pictures_test.cpp)
target_link_libraries(my-tests PRIVATE vitrail::testing GTest::gtest_main)
target_compile_definitions(my-tests PRIVATE GOLDEN_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/goldens")

enable_testing()
add_test(NAME pictures COMMAND my-tests)
