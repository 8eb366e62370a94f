# How wend's own source is compiled.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The library also goes into shared objects, such as the SQLite extension.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-fno-semantic-interposition)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
# -O3 compiles slower and runs no faster here.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER
      ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
endif()

if(WEND_SANITIZE)
  # These come after the build type's own flags, so assertions are on whatever the type. More
  # optimisation costs more time in the build than it saves in the tests.
  add_compile_options(-fsanitize=${WEND_SANITIZE} -fno-sanitize-recover=all -g1 -Og -UNDEBUG)
  # With no absolute path in them, ccache can share the objects between checkouts.
  add_compile_options(-ffile-prefix-map=${PROJECT_SOURCE_DIR}=.)
  add_link_options(-fsanitize=${WEND_SANITIZE})
endif()

if(WEND_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link -O0)
endif()

include(GNUInstallDirs)

function(wend_warnings target)
  # Leaving out the last members of an aggregate is how this code asks for their defaults.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic
                         -Wno-missing-field-initializers
                         $<$<BOOL:${WEND_WARNINGS_AS_ERRORS}>:-Werror>)
  # GCC 12 sees overlaps and uninitialised values inside libstdc++ that are not there (bugs 105329
  # and 80635 of its tracker).
  target_compile_options(${target} PRIVATE
                         $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-maybe-uninitialized>)
endfunction()

# Compiles the target's sources as one unit for each UNITY_GROUP, if unity builds are on.
function(wend_unity target)
  if(WEND_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    # GCC takes an included file for a header.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  endif()
endfunction()

# Gives the target all the source in the current folder and below. Most of a file's time goes to its
# headers and their templates, so a unity build compiles this folder, and each one in it, as one
# unit. The names in their unnamed namespaces must then differ. Further arguments name folders to
# leave out.
function(wend_sources target)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  foreach(folder IN LISTS ARGN)
    list(FILTER sources EXCLUDE REGEX "^${folder}/")
  endforeach()
  target_sources(${target} PRIVATE ${sources})
  wend_unity(${target})
  foreach(source IN LISTS sources)
    set(group top)
    if(source MATCHES "^([^/]+)/")
      set(group ${CMAKE_MATCH_1})
    endif()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# A stage is a static library.
function(wend_stage target)
  add_library(${target} STATIC)
  wend_sources(${target})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PRIVATE fmt::fmt)
  wend_warnings(${target})
endfunction()
