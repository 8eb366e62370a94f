find_package(doctest REQUIRED)

add_executable(wend_tests)
wend_sources(wend_tests fuzz released tck)
target_include_directories(wend_tests PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(wend_tests PRIVATE WEND_TESTS="${CMAKE_CURRENT_SOURCE_DIR}"
                           DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
if(WEND_SANITIZE)
  target_compile_definitions(wend_tests PRIVATE WEND_SANITIZED)
endif()
# Optimising the tests' own code would take longer than it saves.
target_compile_options(wend_tests PRIVATE -O0)
target_link_libraries(wend_tests PRIVATE wend::wend wend_codegen absl::flat_hash_map doctest::doctest
                      fmt::fmt PkgConfig::libpq)
wend_warnings(wend_tests)

# A test that lacks its server or its data exits with this status.
set(skipped 77)

foreach(suite core parser planner codegen search)
  add_test(NAME ${suite} COMMAND wend_tests --test-suite=${suite})
endforeach()

foreach(backend sqlite postgres)
  foreach(suite queries library import oracle large threads data indexes writes limits)
    add_test(NAME ${backend}.${suite} COMMAND wend_tests --test-suite=${suite} --backend=${backend})
    set_tests_properties(${backend}.${suite} PROPERTIES SKIP_RETURN_CODE ${skipped})
  endforeach()
  add_test(NAME ${backend}.server COMMAND wend_tests --test-suite=${backend} --backend=${backend})
  set_tests_properties(${backend}.server PROPERTIES SKIP_RETURN_CODE ${skipped})
endforeach()

add_test(NAME postgres.cluster COMMAND ${PROJECT_SOURCE_DIR}/scripts/with-cluster
         $<TARGET_FILE:wend_tests> --test-suite=cluster --backend=postgres)

# Runs the Python tests in a folder. Further arguments are variables for their environment, and after
# WITHIN comes a command that runs the test's own.
function(wend_python_test name folder)
  cmake_parse_arguments(test "" "" WITHIN ${ARGN})
  add_test(NAME ${name} COMMAND ${test_WITHIN} ${WEND_PYTHON} -B -m unittest discover
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  set(environment WEND=$<TARGET_FILE:wend_command> PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support)
  set_property(TEST ${name} PROPERTY ENVIRONMENT ${environment} ${test_UNPARSED_ARGUMENTS})
endfunction()

wend_python_test(layout layout)
wend_python_test(command repl)
wend_python_test(sqlite.faults faults WEND_BACKEND=sqlite)
wend_python_test(postgres.faults faults WEND_BACKEND=postgres)
wend_python_test(sqlite.schemas schemas WEND_BACKEND=sqlite)
wend_python_test(postgres.schemas schemas WEND_BACKEND=postgres)

# Each release left a program, which must compile against today's headers as it stands.
file(GLOB programs CONFIGURE_DEPENDS released/*/program.cpp)
foreach(program IN LISTS programs)
  string(REGEX REPLACE ".*/([^/]+)/program.cpp" "released_\\1" target ${program})
  add_executable(${target} ${program})
  target_compile_options(${target} PRIVATE -O0)
  target_link_libraries(${target} PRIVATE wend::wend)
endforeach()
if(NOT WEND_SANITIZE)
  set(extension EXTENSION=$<TARGET_FILE:wend_extension>)
endif()
wend_python_test(sqlite.released released WEND_BACKEND=sqlite ${extension})
wend_python_test(postgres.released released WEND_BACKEND=postgres)
set_tests_properties(postgres.faults postgres.schemas postgres.released PROPERTIES
                     SKIP_REGULAR_EXPRESSION "WEND_POSTGRES is not set")

if(NOT WEND_SANITIZE)
  wend_python_test(extension extension WEND_EXTENSION=$<TARGET_FILE:wend_extension>)
  wend_python_test(manual manual WITHIN ${WEND_WITH_EXTENSION})
  add_test(NAME installed COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/installed.sh ${PROJECT_BINARY_DIR})
endif()

if(TARGET wend_postgres)
  wend_python_test(server.sql server WITHIN ${WEND_WITH_EXTENSION} --standby)
  set(judge ${WEND_WITH_EXTENSION} $<TARGET_FILE:wend_tests> --backend=postgres --through=extension)
  add_test(NAME server.oracle COMMAND ${judge} --test-suite=oracle)
  add_test(NAME server.indexes COMMAND ${judge} --test-suite=indexes --source-file=*index_oracle*)
endif()

if(TARGET wend_python)
  add_test(NAME python COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/python/from_wheel.sh ${PROJECT_BINARY_DIR}
           ${WEND_PYTHON})
  # It builds the wheel in the build folder, which `installed` reads.
  set_tests_properties(python installed PROPERTIES RESOURCE_LOCK build_folder)
endif()

# doctest and unittest both pass a run that finds no test, as after a suite or a file is renamed.
get_property(all_tests DIRECTORY PROPERTY TESTS)
set_tests_properties(${all_tests} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 ;Ran 0 tests")

# `ctest --label-regex quick` runs these. They need no server, and take under a minute together.
set_tests_properties(core parser planner codegen search layout command sqlite.queries sqlite.library
                     sqlite.import sqlite.writes sqlite.released PROPERTIES LABELS quick)
