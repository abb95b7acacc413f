add_executable(vitrail-bench vitrail_bench.cpp workloads.cpp)
target_link_libraries(vitrail-bench PRIVATE vitrail::platform)
