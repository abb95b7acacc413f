foreach(check installed fetched subdirectory small headers glm deb)
  add_test(NAME package.${check} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${check} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(package.${check} PROPERTIES TIMEOUT 1200 LABELS release-only)
endforeach()
set_tests_properties(package.fetched package.subdirectory package.small PROPERTIES COST 300)
set_tests_properties(package.installed package.deb PROPERTIES RESOURCE_LOCK install)

# So that they are linted. `check` builds them with settings of their own.
add_library(package-glm-host OBJECT EXCLUDE_FROM_ALL glm_host.cpp)
target_link_libraries(package-glm-host PRIVATE vitrail::vitrail)
add_library(package-small OBJECT EXCLUDE_FROM_ALL small/main.cpp)
target_link_libraries(package-small PRIVATE vitrail::vitrail)
