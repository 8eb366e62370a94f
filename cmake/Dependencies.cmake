# The libraries that wend stands on. scripts/packages installs them all on Debian.

# Loading a shared C++ library takes milliseconds, which is as long as a short query does. So a
# program links the archive, if there is one. A shared object cannot: archives are not built for it.
function(wend_find_library variable name)
  find_library(${variable}_ARCHIVE NAMES lib${name}.a ${name} REQUIRED)
  find_library(${variable}_SHARED NAMES ${name} REQUIRED)
  set(is_program $<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>)
  set(${variable} $<IF:${is_program},${${variable}_ARCHIVE},${${variable}_SHARED}> PARENT_SCOPE)
endfunction()

set(Boost_USE_STATIC_LIBS ON)

find_package(absl REQUIRED)
find_package(Boost REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(nlohmann_json REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

find_package(PkgConfig REQUIRED)
pkg_check_modules(libedit REQUIRED IMPORTED_TARGET libedit)
pkg_check_modules(libpq REQUIRED IMPORTED_TARGET libpq)
wend_find_library(PQXX_LIBRARY pqxx)
wend_find_library(RE2_LIBRARY re2)

find_program(ANTLR4_TOOL antlr4 REQUIRED)
wend_find_library(ANTLR4_LIBRARY antlr4-runtime)
find_path(ANTLR4_INCLUDE_DIR antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)
