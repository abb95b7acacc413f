include(GoogleTest)
set(CMAKE_POSITION_INDEPENDENT_CODE OFF) # So that programs can use the headers that a library has precompiled.

# What the sanitizers run. Tests labelled release-only need more, or cannot work under them.
add_custom_target(checked-programs DEPENDS vitrail-viewer)

add_library(test-support STATIC)
vitrail_configure(test-support)
vitrail_add_folders(test-support support)
target_include_directories(test-support PUBLIC ${PROJECT_SOURCE_DIR}/engine/src ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test-support PUBLIC VITRAIL_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                               VITRAIL_BIN_DIR="$<TARGET_FILE_DIR:vitrail-viewer>")
target_compile_definitions(test-support PUBLIC $<$<BOOL:${VITRAIL_WITH_OPENEXR}>:VITRAIL_WITH_OPENEXR>
                                               $<$<BOOL:${VITRAIL_WITH_DRACO}>:VITRAIL_WITH_DRACO>)
target_link_libraries(test-support PUBLIC vitrail::testing GTest::gtest_main vitrail_glad)
target_sources(test-support PRIVATE $<TARGET_OBJECTS:vitrail_glad_objects>)
target_precompile_headers(test-support PRIVATE <gmock/gmock.h> <vitrail/vitrail.h>)
if(CMAKE_BUILD_TYPE STREQUAL Release)
  # Tests take longer to optimize than to run.
  target_compile_options(test-support PUBLIC $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
endif()

# The tests in a folder become bin/test-<folder>. Those that need a display run as one, under Xvfb.
# With BOTH_TUNINGS, each runs again as gpu-tuning.<folder>.<name>, where Mesa gives a name that is no software driver's.
# Mesa would announce that on the standard error, which some tests read.
set(gpu_tuning ENVIRONMENT force_gl_renderer=Card ENVIRONMENT_MODIFICATION MESA_DEBUG=set:silent)
function(vitrail_add_tests folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "DISPLAY;BOTH_TUNINGS" "LABEL" "LINK")
  set(target test-${folder})
  add_executable(${target})
  vitrail_configure(${target})
  vitrail_add_folders(${target} ${folder})
  target_link_libraries(${target} PRIVATE test-support ${arg_LINK})
  target_precompile_headers(${target} REUSE_FROM test-support)
  if(NOT arg_LABEL)
    set(arg_LABEL checked)
    add_dependencies(checked-programs ${target})
  endif()
  if(arg_DISPLAY)
    add_test(NAME ${folder} COMMAND xvfb-run -a -s "-screen 0 1280x720x24 -noreset" $<TARGET_FILE:${target}>)
    set_tests_properties(${folder} PROPERTIES TIMEOUT 600 LABELS ${arg_LABEL} RESOURCE_LOCK display)
  else()
    gtest_discover_tests(${target} TEST_PREFIX ${folder}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                         PROPERTIES TIMEOUT 600 LABELS ${arg_LABEL})
  endif()
  if(arg_BOTH_TUNINGS)
    gtest_discover_tests(${target} TEST_PREFIX gpu-tuning.${folder}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                         PROPERTIES TIMEOUT 600 LABELS release-only ${gpu_tuning})
  endif()
endfunction()

# For the tests that play a host with contexts of its own.
find_library(VITRAIL_EGL_LIBRARY EGL)
if(NOT VITRAIL_EGL_LIBRARY)
  vitrail_missing(EGL libegl-dev)
endif()

foreach(folder core geometry scene control shader)
  vitrail_add_tests(${folder})
endforeach()
foreach(folder render embedding testing threads command)
  vitrail_add_tests(${folder} BOTH_TUNINGS)
endforeach()
vitrail_add_tests(asset LINK meshoptimizer::meshoptimizer)
vitrail_add_tests(io LINK $<TARGET_NAME_IF_EXISTS:draco::draco> meshoptimizer::meshoptimizer TIFF::TIFF vitrail_webp fuzz-targets)
vitrail_add_tests(visibility LINK hwy::hwy)
vitrail_add_tests(platform DISPLAY LINK SDL2::SDL2 glfw ${VITRAIL_EGL_LIBRARY})
vitrail_add_tests(viewer DISPLAY LABEL release-only)
vitrail_add_tests(memory BOTH_TUNINGS LABEL release-only)
add_dependencies(test-viewer samples)
add_dependencies(test-command vitrail-viewer)

add_subdirectory(benchmarks)
add_subdirectory(compatibility)
add_subdirectory(package)

add_test(NAME sample-testing COMMAND sample-testing)
set_tests_properties(sample-testing PROPERTIES LABELS release-only)

# Each cpp block of the manual is compiled by itself.
file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages})
set(snippets "")
foreach(page IN LISTS pages)
  file(READ ${page} rest)
  cmake_path(GET page STEM stem)
  while(rest MATCHES "```cpp\n([^`]*)```(.*)")
    set(code "${CMAKE_MATCH_1}")
    set(rest "${CMAKE_MATCH_2}")
    list(LENGTH snippets number)
    set(snippet ${CMAKE_CURRENT_BINARY_DIR}/snippets/${stem}_${number}.cpp)
    file(GENERATE OUTPUT ${snippet} CONTENT "#include <vitrail/vitrail.h>\n${code}")
    list(APPEND snippets ${snippet})
  endwhile()
endforeach()
if(snippets)
  add_library(manual-snippets OBJECT ${snippets})
  target_link_libraries(manual-snippets PRIVATE vitrail::testing)
  target_compile_options(manual-snippets PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
  target_precompile_headers(manual-snippets PRIVATE <vitrail/vitrail.h>)
  set_target_properties(manual-snippets PROPERTIES UNITY_BUILD OFF)
endif()
