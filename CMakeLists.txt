cmake_minimum_required(VERSION 3.25)
project(wend VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Cheapest-path queries in Cypher over SQL tables")

option(WEND_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(WEND_UNITY_BUILD "Compile each folder as one unit, for a quick first build" ON)
option(WEND_WARNINGS_AS_ERRORS "Fail on any warning in wend's own source" OFF)
set(WEND_SANITIZE "" CACHE STRING "A value for -fsanitize=, such as thread or address,undefined")
option(WEND_FUZZ "Build the targets for libFuzzer, with Clang" OFF)

if(DEFINED WEND_QUICK_START)
  message(STATUS "WEND_QUICK_START is ignored: the command always links shared libraries")
  unset(WEND_QUICK_START CACHE)
endif()

include(cmake/Settings.cmake)
include(cmake/Dependencies.cmake)

# Each stage is a target that links only those before it.
add_subdirectory(core)
add_subdirectory(grammar)
add_subdirectory(parser)
add_subdirectory(planner)
add_subdirectory(codegen)
add_subdirectory(runtime)
add_subdirectory(repl)

# A sanitizer's runtime belongs to a program, and not to the shared objects that are installed.
if(NOT WEND_SANITIZE)
  add_subdirectory(bindings/sqlite)
  add_subdirectory(bindings/postgres)
  add_subdirectory(bindings/python)
  include(cmake/Install.cmake)
endif()

if(WEND_BUILD_TESTS OR WEND_FUZZ)
  add_subdirectory(tests/fuzz)
endif()

if(WEND_BUILD_TESTS)
  enable_testing()
  add_subdirectory(examples/library)
  add_subdirectory(tests)
  add_subdirectory(tests/tck)
  add_subdirectory(bench)
endif()

