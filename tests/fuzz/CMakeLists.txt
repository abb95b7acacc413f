# The tests run the same targets on the seeds.
add_library(fuzz-targets STATIC targets.cpp)
vitrail_configure(fuzz-targets)
target_include_directories(fuzz-targets PRIVATE ${PROJECT_SOURCE_DIR}/engine/src)
target_link_libraries(fuzz-targets PUBLIC vitrail::private-vitrail)

if(VITRAIL_BUILD_FUZZERS)
  add_executable(vitrail-fuzz main.cpp)
  target_link_options(vitrail-fuzz PRIVATE -fsanitize=fuzzer)
else()
  add_library(vitrail-fuzz OBJECT main.cpp)
endif()
vitrail_configure(vitrail-fuzz)
target_link_libraries(vitrail-fuzz PRIVATE fuzz-targets)
