# Programs that were written against a release, on the public API alone. Add to them, but never edit one: each must
# keep working with every later release.
foreach(program picking_viewer living_mesh golden_suite)
  add_executable(compatibility-${program} ${program}.cpp)
  vitrail_configure(compatibility-${program})
  target_link_libraries(compatibility-${program} PRIVATE vitrail::platform)
  target_compile_options(compatibility-${program} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
  add_dependencies(checked-programs compatibility-${program})
endforeach()
target_link_libraries(compatibility-golden_suite PRIVATE vitrail::testing GTest::gtest_main)

set(chair ${PROJECT_SOURCE_DIR}/assets/chair.obj)
add_test(NAME compatibility.picking_viewer COMMAND compatibility-picking_viewer ${chair} --self-test)
add_test(NAME compatibility.living_mesh COMMAND compatibility-living_mesh)
add_test(NAME compatibility.golden_suite COMMAND compatibility-golden_suite WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(compatibility.picking_viewer compatibility.living_mesh compatibility.golden_suite PROPERTIES
                     ENVIRONMENT "VITRAIL_GOLDEN_DIR=${CMAKE_CURRENT_SOURCE_DIR};VITRAIL_FAILURE_DIR=${CMAKE_CURRENT_BINARY_DIR};ASAN_OPTIONS=detect_leaks=0")

foreach(program settled_scan lit_product marked_section feedback_effect flawed_model)
  add_executable(compatibility-${program} ${program}.cpp)
  vitrail_configure(compatibility-${program})
  target_link_libraries(compatibility-${program} PRIVATE vitrail::platform)
  target_compile_options(compatibility-${program} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
  add_test(NAME compatibility.${program} COMMAND compatibility-${program})
  set_tests_properties(compatibility.${program} PROPERTIES LABELS release-only)
endforeach()

foreach(program cad_viewer dataset_suite night_street field_order)
  add_executable(compatibility-${program} ${program}.cpp)
  vitrail_configure(compatibility-${program})
  target_link_libraries(compatibility-${program} PRIVATE vitrail::platform)
  target_compile_options(compatibility-${program} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
  add_test(NAME compatibility.${program} COMMAND compatibility-${program} $<$<STREQUAL:${program},cad_viewer>:--self-test>
           COMMAND_EXPAND_LISTS)
  set_tests_properties(compatibility.${program} PROPERTIES LABELS release-only)
endforeach()
target_link_libraries(compatibility-dataset_suite PRIVATE vitrail::testing GTest::gtest_main)

foreach(program streamed_level)
  add_executable(compatibility-${program} ${program}.cpp)
  vitrail_configure(compatibility-${program})
  target_link_libraries(compatibility-${program} PRIVATE vitrail::platform)
  target_compile_options(compatibility-${program} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
  add_test(NAME compatibility.${program} COMMAND compatibility-${program})
  set_tests_properties(compatibility.${program} PROPERTIES LABELS release-only)
endforeach()

# The outside project of tests/package, so that it is linted too.
add_library(package-host OBJECT ../package/host/main.cpp)
target_link_libraries(package-host PRIVATE vitrail::vitrail)
