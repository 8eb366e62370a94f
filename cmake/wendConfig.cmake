# The library is static, so whoever links it also links what it stands on.
include(CMakeFindDependencyMacro)
find_dependency(absl)
find_dependency(fmt)
find_dependency(ICU COMPONENTS uc i18n)
find_dependency(nlohmann_json)
find_dependency(SQLite3)
find_dependency(Threads)
find_dependency(ZLIB)
find_dependency(PkgConfig)
pkg_check_modules(libpq REQUIRED IMPORTED_TARGET libpq)

include(${CMAKE_CURRENT_LIST_DIR}/wendTargets.cmake)
