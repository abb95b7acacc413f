# Ways to look for a library. Each leaves a target if it finds one that is new enough, and does nothing otherwise.

function(vitrail_missing what package)
  message(FATAL_ERROR "Vitrail needs ${what}. On Debian or Ubuntu: sudo apt install ${package}")
endfunction()

# Sets `found`. It leaves it to the host if that has made `target` already. Any later version will do, whatever the
# package's own rule.
macro(vitrail_look_for_package found name least target)
  set(${found} ON)
  if(NOT TARGET ${target})
    # Debian's Imath prints an alarming note about a Python library that nothing here needs.
    set(vitrail_log_level "${CMAKE_MESSAGE_LOG_LEVEL}")
    set(CMAKE_MESSAGE_LOG_LEVEL NOTICE)
    find_package(${name} QUIET ${ARGN})
    set(CMAKE_MESSAGE_LOG_LEVEL "${vitrail_log_level}")
    string(TOUPPER ${name} vitrail_name)
    foreach(version "${${name}_VERSION}" "${${vitrail_name}_VERSION_STRING}")
      if(version AND version VERSION_LESS ${least})
        set(${found} OFF)
      endif()
    endforeach()
    if(NOT TARGET ${target})
      set(${found} OFF)
    endif()
  endif()
endmacro()

macro(vitrail_find_package name least target package)
  vitrail_look_for_package(vitrail_found ${name} ${least} ${target} ${ARGN})
  if(NOT vitrail_found)
    vitrail_missing("${name} ${least} or later" "${package}")
  endif()
endmacro()

# Makes `target` for a library's headers, which may lie in any of the further folders below an include folder. Their
# version is told by a word that `header` has had since the least one.
function(vitrail_look_for_headers target header word)
  find_path(${target}_INCLUDE_DIR ${header} PATH_SUFFIXES ${ARGN})
  set(lines "")
  if(${target}_INCLUDE_DIR)
    file(STRINGS ${${target}_INCLUDE_DIR}/${header} lines REGEX "${word}" LIMIT_COUNT 1)
  endif()
  if(lines)
    add_library(${target} INTERFACE IMPORTED)
    target_include_directories(${target} INTERFACE ${${target}_INCLUDE_DIR})
  endif()
endfunction()

function(vitrail_find_headers target header least word package)
  vitrail_look_for_headers(${target} ${header} "${word}" ${ARGN})
  if(NOT TARGET ${target})
    vitrail_missing("${header} of version ${least} or later" ${package})
  endif()
endfunction()

# Declares an option that is on where `found` is, and that stops the build if it is turned on where that is not. It adds
# a line to `vitrail_parts`, which the end of the configuration prints.
function(vitrail_offer option found purpose needs package)
  option(${option} "${purpose}; needs ${needs}" ${found})
  if(${option} AND NOT found)
    vitrail_missing("${needs} for ${option}, which can be turned off" "${package}")
  elseif(${option})
    set(state "in ")
  else()
    set(state "out")
  endif()
  if(NOT found)
    string(APPEND purpose " (needs ${needs})")
  endif()
  set(vitrail_parts "${vitrail_parts}\n     ${state}  ${option}: ${purpose}" PARENT_SCOPE)
endfunction()
