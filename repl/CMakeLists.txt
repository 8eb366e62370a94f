add_executable(wend_command)
wend_sources(wend_command)
set_target_properties(wend_command PROPERTIES OUTPUT_NAME wend)
# The root is not on the include path, so nothing but the public API is within reach.
target_include_directories(wend_command PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wend_command PRIVATE
                      wend::wend Boost::program_options fmt::fmt ICU::uc PkgConfig::libedit)
wend_warnings(wend_command)
