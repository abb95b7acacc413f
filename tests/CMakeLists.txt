include(GoogleTest)

# One program for each module: the tests in tests/<module> become bin/test-<module>.
function(vitrail_add_tests module)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${module}/*.cpp)
  if(NOT sources)
    return()
  endif()
  set(target test-${module})
  add_executable(${target})
  vitrail_configure(${target})
  vitrail_add_folders(${target} ${module})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/engine/src ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(${target} PRIVATE VITRAIL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Tests take longer to optimize than to run.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-Og>)
  target_link_libraries(${target} PRIVATE vitrail::vitrail GTest::gmock GTest::gtest_main ${ARGN})
  gtest_discover_tests(${target} TEST_PREFIX ${module}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES TIMEOUT 600)
endfunction()

foreach(module core geometry asset io scene control shader)
  vitrail_add_tests(${module})
endforeach()

vitrail_add_tests(visibility hwy::hwy)
add_subdirectory(benchmarks)
