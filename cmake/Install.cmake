# What is installed: the command, the library with its CMake package and pkg-config file, the SQLite
# extension and the manual. `cpack` makes a Debian package of them, and one of the extension for
# PostgreSQL.
include(CMakePackageConfigHelpers)

# All stages in one shared library, so that its users need no headers or archives but wend's own.
get_target_property(runtime wend WEND_FOLDERS)
set(stages ${runtime} wend_codegen wend_planner wend_parser wend_grammar wend_core)
list(TRANSFORM stages REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)
add_library(wend_library SHARED ${objects})
set_target_properties(wend_library PROPERTIES OUTPUT_NAME wend EXPORT_NAME wend
                      LIBRARY_OUTPUT_DIRECTORY lib VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_include_directories(wend_library INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(wend_library INTERFACE cxx_std_20)
target_link_libraries(wend_library PRIVATE wend)
target_link_options(wend_library PRIVATE LINKER:--as-needed,-z,defs,-Bsymbolic-functions)

add_custom_target(product DEPENDS wend_command wend_library wend_extension)

install(TARGETS wend_command)
install(TARGETS wend_library EXPORT wend)
install(TARGETS wend_extension LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(DIRECTORY include/wend TYPE INCLUDE)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/wend)
install(EXPORT wend NAMESPACE wend:: FILE wendConfig.cmake DESTINATION ${package})
write_basic_package_version_file(wendConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/wendConfigVersion.cmake DESTINATION ${package})

file(RELATIVE_PATH headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/wend.pc.in wend.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/wend.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES docs/wend.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md CONTRIBUTING.md LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN wend.1 EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The wend maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "A shell, a C++ library and a SQLite extension that find exact cheapest paths
in the tables of a SQLite or PostgreSQL database.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "graphviz, less, sqlite3")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)

# The server's extension is a package of its own, named as Debian names them.
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_COMPONENTS_ALL ${CMAKE_INSTALL_DEFAULT_COMPONENT_NAME})
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_NAME wend)
if(TARGET wend_postgres)
  get_target_property(server wend_postgres WEND_SERVER)
  add_dependencies(product wend_postgres)
  list(APPEND CPACK_COMPONENTS_ALL postgres)
  set(CPACK_DEBIAN_POSTGRES_PACKAGE_NAME postgresql-${server}-wend)
  set(CPACK_DEBIAN_POSTGRES_PACKAGE_DEPENDS postgresql-${server})
  set(CPACK_DEBIAN_POSTGRES_PACKAGE_SUGGESTS wend)
  set(CPACK_DEBIAN_POSTGRES_DESCRIPTION
      "The functions wend() and wend_rows(), which find exact cheapest paths from SQL.")
endif()
include(CPack)
