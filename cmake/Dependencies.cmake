# The libraries that wend stands on. scripts/packages installs them all on Debian.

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
find_library(PQXX_LIBRARY pqxx REQUIRED)
find_library(RE2_LIBRARY re2 REQUIRED)

find_program(ANTLR4_TOOL antlr4 REQUIRED)
find_library(ANTLR4_LIBRARY antlr4-runtime REQUIRED)
find_path(ANTLR4_INCLUDE_DIR antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)
