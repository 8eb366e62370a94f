# Text and progress on a terminal, which the Python package shows too.
add_library(wend_terminal STATIC terminal/progress_line.cpp terminal/text.cpp)
target_include_directories(wend_terminal PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wend_terminal PRIVATE wend_core fmt::fmt ICU::uc Threads::Threads)
wend_warnings(wend_terminal)

add_executable(wend_command)
wend_sources(wend_command terminal)
set_target_properties(wend_command PROPERTIES OUTPUT_NAME wend)
# The root is not on the include path, so nothing but the public API is within reach.
target_include_directories(wend_command PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wend_command PRIVATE
                      wend_terminal wend::wend Boost::program_options fmt::fmt PkgConfig::libedit)
wend_warnings(wend_command)
