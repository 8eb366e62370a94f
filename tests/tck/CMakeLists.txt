# The runner of openCypher's Technology Compatibility Kit. It uses the public API alone.
add_executable(wend_tck ../support/extension_client.cpp)
wend_sources(wend_tck)
target_compile_options(wend_tck PRIVATE -O0)
target_link_libraries(wend_tck PRIVATE wend::wend fmt::fmt PkgConfig::libpq)
wend_warnings(wend_tck)

foreach(backend sqlite postgres)
  foreach(rewrites on off)
    add_test(NAME ${backend}.tck.rewrites-${rewrites}
             COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/regression.sh $<TARGET_FILE:wend_tck> ${backend} ${rewrites})
    set_tests_properties(${backend}.tck.rewrites-${rewrites} PROPERTIES SKIP_RETURN_CODE 77)
  endforeach()
endforeach()

if(TARGET wend_postgres)
  add_test(NAME server.tck COMMAND ${WEND_WITH_EXTENSION} ${CMAKE_CURRENT_SOURCE_DIR}/regression.sh
           $<TARGET_FILE:wend_tck> extension on)
  set_tests_properties(server.tck PROPERTIES SKIP_RETURN_CODE 77)
endif()

# The runner must pass the two right scenarios there, and fail each wrong one.
add_test(NAME tck.runner COMMAND wend_tck ${CMAKE_CURRENT_SOURCE_DIR}/self_check)
set_tests_properties(tck.runner PROPERTIES PASS_REGULAR_EXPRESSION "\n2 passed, 10 failed\n$")
