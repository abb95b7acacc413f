add_library(vitrail)
add_library(vitrail::vitrail ALIAS vitrail)
vitrail_configure(vitrail)
vitrail_add_folders(vitrail src/core src/geometry src/asset src/io src/scene src/control src/visibility src/shader
                    src/gl src/render)
set_target_properties(vitrail PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(vitrail PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE src)
target_link_libraries(vitrail PUBLIC glm::glm)
target_link_libraries(vitrail PRIVATE Threads::Threads hwy::hwy meshoptimizer::meshoptimizer)
target_link_libraries(vitrail PRIVATE $<BUILD_INTERFACE:vitrail_stb>)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # Without fused multiply-add, every SIMD target and the scalar code give the same bits.
  target_compile_options(vitrail PRIVATE -ffp-contract=off -fno-math-errno -fno-semantic-interposition)
endif()
