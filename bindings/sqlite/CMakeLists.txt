# A program may bring a SQLite of its own, as Node does, and an extension has to call that one. So
# the back end is compiled again, with each sqlite3_ function standing for the host's.
file(STRINGS ${SQLite3_INCLUDE_DIRS}/sqlite3ext.h macros REGEX "^#define sqlite3_.* sqlite3_api->")
list(TRANSFORM macros REPLACE "^#define ([a-z0-9_]+) +(sqlite3_api->[a-z0-9_]+).*"
     "#undef \\1\n#define \\1 (*\\2)")
list(JOIN macros "\n" macros)
configure_file(host_sqlite.h.in host_sqlite.h @ONLY)

file(GLOB backend CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/runtime/backend/sqlite*.cpp)
add_library(wend_extension MODULE table_function.cpp ${backend})
set_target_properties(wend_extension PROPERTIES PREFIX "" OUTPUT_NAME wend
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(wend_extension PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(wend_extension SYSTEM PRIVATE ${SQLite3_INCLUDE_DIRS})
target_compile_options(wend_extension PRIVATE -include ${CMAKE_CURRENT_BINARY_DIR}/host_sqlite.h)
target_link_libraries(wend_extension PRIVATE wend::wend fmt::fmt)
target_link_options(wend_extension PRIVATE LINKER:--as-needed,-z,defs,-z,nodelete
                    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
wend_warnings(wend_extension)
