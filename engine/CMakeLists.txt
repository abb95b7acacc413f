# Makes the library that users link as vitrail::`name`, from the sources in some folders.
function(vitrail_add_library target name)
  add_library(${target})
  add_library(vitrail::${name} ALIAS ${target})
  vitrail_configure(${target})
  vitrail_add_folders(${target} ${ARGN})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON VERSION ${PROJECT_VERSION}
                                             SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
                                             WINDOWS_EXPORT_ALL_SYMBOLS ON)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE src)
  if(NOT VITRAIL_INSTALL AND NOT PROJECT_IS_TOP_LEVEL)
    set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endfunction()

vitrail_add_library(vitrail vitrail src/core src/geometry src/asset src/io src/scene src/control src/visibility
                    src/shader src/gl src/render)
target_link_libraries(vitrail PUBLIC glm::glm)
target_link_libraries(vitrail PRIVATE Threads::Threads hwy::hwy meshoptimizer::meshoptimizer)
target_link_libraries(vitrail PRIVATE ${CMAKE_DL_LIBS} Freetype::Freetype TIFF::TIFF vitrail_webp vitrail_utf8proc)
if(VITRAIL_WITH_DRACO)
  target_link_libraries(vitrail PRIVATE draco::draco)
  target_compile_definitions(vitrail PRIVATE VITRAIL_WITH_DRACO)
endif()
# A host's settings for its whole build reach the library too, and so agree.
get_directory_property(definitions COMPILE_DEFINITIONS)
get_directory_property(options COMPILE_OPTIONS)
if("${CMAKE_CXX_FLAGS} ${definitions} ${options}" MATCHES "GLM_FORCE_(QUAT|CTOR|CXX|SIZE|SWIZZLE)")
  target_compile_definitions(vitrail PUBLIC VITRAIL_SHARES_GLM_SETTINGS)
endif()
if(VITRAIL_WITH_OPENEXR)
  target_link_libraries(vitrail PRIVATE OpenEXR::OpenEXR)
  target_compile_definitions(vitrail PRIVATE VITRAIL_WITH_OPENEXR)
endif()
foreach(headers vitrail_webp_headers vitrail_utf8proc_headers vitrail_stb vitrail_fast_float vitrail_json vitrail_glad)
  target_link_libraries(vitrail PRIVATE $<BUILD_INTERFACE:${headers}>)
endforeach()
target_sources(vitrail PRIVATE $<TARGET_OBJECTS:vitrail_glad_objects>)

set(shader_folder ${PROJECT_SOURCE_DIR}/shaders)
file(GLOB_RECURSE shaders CONFIGURE_DEPENDS RELATIVE ${shader_folder} ${shader_folder}/*)
list(FILTER shaders EXCLUDE REGEX "^examples/")
vitrail_embed_text(vitrail vitrail::embeddedShaders ${shader_folder} ${shaders})
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # Without fused multiply-add, every SIMD target and the scalar code give the same bits.
  target_compile_options(vitrail PRIVATE -ffp-contract=off -fno-math-errno -fno-semantic-interposition)
  # A module is large enough to use up GCC's allowance for inlining, which leaves calls for sums of vectors in hot loops.
  target_compile_options(vitrail PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:--param=inline-unit-growth=200>)
endif()

# Highway includes these several times over.
file(GLOB_RECURSE kernels src/*_kernel.cpp)
set_source_files_properties(${kernels} PROPERTIES UNITY_GROUP "" SKIP_UNITY_BUILD_INCLUSION ON)
# Unoptimized, each of its operations is a call, and the kernels that run for each triangle take minutes under a sanitizer.
list(FILTER kernels INCLUDE REGEX "/(occlusion|software|triangles)/[^/]*$")
set_source_files_properties(${kernels} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Checked>:-O1>)

if(VITRAIL_BUILD_PLATFORM)
  vitrail_add_library(vitrail-platform platform src/platform)
  target_link_libraries(vitrail-platform PUBLIC vitrail PRIVATE SDL2::SDL2)
endif()

if(VITRAIL_BUILD_TESTING_KIT)
  vitrail_add_library(vitrail-testing testing src/testing)
  target_link_libraries(vitrail-testing PUBLIC vitrail-platform GTest::gmock)
endif()
