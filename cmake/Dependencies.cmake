# The libraries that wend stands on. scripts/packages installs them all on Debian.

find_package(absl REQUIRED)
find_package(Boost REQUIRED COMPONENTS program_options)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(nlohmann_json REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

find_package(fmt 9 REQUIRED)
# Without this, fmt/core.h has no fmt::format() from version 12 on.
if(fmt_VERSION VERSION_GREATER_EQUAL 12)
  target_compile_definitions(fmt::fmt INTERFACE FMT_DEPRECATED_HEAVY_CORE)
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(libedit REQUIRED IMPORTED_TARGET libedit)
pkg_check_modules(libpq REQUIRED IMPORTED_TARGET libpq)

pkg_check_modules(libpqxx REQUIRED IMPORTED_TARGET libpqxx>=6.4)
set(PQXX_LIBRARY PkgConfig::libpqxx)
# Under C++20, the headers of libpqxx 7.8 declare exceptions that take a std::source_location. A
# library that was built as C++17, as distributions do, does not have them.
if(libpqxx_VERSION MATCHES "^7\\.8\\.")
  include(CheckCXXSourceCompiles)
  block()
    set(CMAKE_REQUIRED_LIBRARIES PkgConfig::libpqxx PkgConfig::libpq)
    check_cxx_source_compiles("#include <pqxx/except>
      int main() { throw pqxx::argument_error(std::string()); }" PQXX_HEADERS_MATCH_LIBRARY)
  endblock()
  if(NOT PQXX_HEADERS_MATCH_LIBRARY)
    target_compile_definitions(PkgConfig::libpqxx INTERFACE WEND_PQXX_LACKS_SOURCE_LOCATION)
  endif()
endif()

# From 2023 on, RE2's headers use abseil. Not every distribution ships its CMake package.
find_package(re2 CONFIG QUIET)
if(re2_FOUND)
  set(RE2_LIBRARY re2::re2)
else()
  pkg_check_modules(re2 REQUIRED re2)
  set(RE2_LIBRARY ${re2_LINK_LIBRARIES})
endif()

find_program(ANTLR4_TOOL antlr4 REQUIRED)
find_library(ANTLR4_LIBRARY antlr4-runtime REQUIRED)
find_path(ANTLR4_INCLUDE_DIR antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)

# The distribution's own Python can load SQLite extensions, which one built from source often cannot.
# Building needs none, so one that is missing is looked for again when the tests run.
find_program(WEND_PYTHON python3 HINTS /usr/bin)
if(NOT WEND_PYTHON)
  set(WEND_PYTHON python3)
endif()
