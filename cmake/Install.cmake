# The command, and the library as the CMake package `wend`.
include(CMakePackageConfigHelpers)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/wend)
install(TARGETS wend_command)
install(TARGETS wend wend_codegen wend_planner wend_parser wend_grammar wend_core EXPORT wend)
install(DIRECTORY include/wend TYPE INCLUDE)
install(EXPORT wend NAMESPACE wend:: FILE wendTargets.cmake DESTINATION ${package})
write_basic_package_version_file(wendConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/wendConfig.cmake ${PROJECT_BINARY_DIR}/wendConfigVersion.cmake
        DESTINATION ${package})
