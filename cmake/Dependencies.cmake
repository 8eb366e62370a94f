# The libraries that wend stands on. scripts/packages installs them all on Debian.

# Loading a shared C++ library takes milliseconds, which is as long as a short query does. So those
# that Debian also ships as archives are linked statically.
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
find_library(PQXX_LIBRARY NAMES libpqxx.a pqxx REQUIRED)

find_library(RE2_LIBRARY NAMES libre2.a re2 REQUIRED)

find_program(ANTLR4_TOOL antlr4 REQUIRED)
find_library(ANTLR4_LIBRARY NAMES libantlr4-runtime.a antlr4-runtime REQUIRED)
find_path(ANTLR4_INCLUDE_DIR antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)
