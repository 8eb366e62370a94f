# The PostgreSQL extension, for the server that WEND_PG_CONFIG names, if its headers are installed.
find_program(WEND_PG_CONFIG pg_config)
foreach(fact version includedir-server bindir pkglibdir sharedir)
  execute_process(COMMAND ${WEND_PG_CONFIG} --${fact} OUTPUT_VARIABLE pg_${fact}
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endforeach()
string(REGEX MATCH "[0-9]+" pg_major "${pg_version}")
if(NOT EXISTS "${pg_includedir-server}/postgres.h" OR pg_major LESS 15)
  message(STATUS "The PostgreSQL extension is left out: it needs the server headers of 15 or later")
  return()
endif()

add_library(wend_postgres MODULE)
wend_sources(wend_postgres)
set_target_properties(wend_postgres PROPERTIES PREFIX "" OUTPUT_NAME wend WEND_SERVER ${pg_major}
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/postgres)
# A server has no search path for libraries that lie outside the system's folders.
set_target_properties(wend_postgres PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
target_include_directories(wend_postgres PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(wend_postgres SYSTEM PRIVATE ${pg_includedir-server})
# A server that was built against glibc before 2.26, as conda-forge's is, asks for <xlocale.h>. All of
# that is in <locale.h> now.
include(CheckIncludeFileCXX)
set(CMAKE_REQUIRED_QUIET ON)
check_include_file_cxx(xlocale.h WEND_HAS_XLOCALE)
if(NOT WEND_HAS_XLOCALE)
  file(CONFIGURE OUTPUT stand_ins/xlocale.h CONTENT "#include <locale.h>\n")
  target_include_directories(wend_postgres SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/stand_ins)
endif()
# The server's headers count on these.
target_compile_options(wend_postgres PRIVATE -fno-strict-aliasing -fwrapv)
target_link_libraries(wend_postgres PRIVATE wend::wend absl::flat_hash_map fmt::fmt)
target_link_options(wend_postgres PRIVATE LINKER:--as-needed
                    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
wend_warnings(wend_postgres)

# Put before a test's command, this gives it a server that has the extension.
set(WEND_WITH_EXTENSION ${PROJECT_SOURCE_DIR}/scripts/with-extension ${PROJECT_BINARY_DIR}
    ${PROJECT_SOURCE_DIR}/scripts/with-postgres PARENT_SCOPE)

# It goes into the server's folders and not under the prefix, so only on request.
file(GLOB scripts CONFIGURE_DEPENDS wend--*.sql)
install(TARGETS wend_postgres LIBRARY DESTINATION ${pg_pkglibdir} COMPONENT postgres EXCLUDE_FROM_ALL)
install(FILES wend.control ${scripts} DESTINATION ${pg_sharedir}/extension
        COMPONENT postgres EXCLUDE_FROM_ALL)
