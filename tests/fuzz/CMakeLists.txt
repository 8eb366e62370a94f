# The targets for libFuzzer. scripts/fuzz builds them with Clang, in a folder of their own. In any
# other build they are only compiled, so that they keep up with the code and can be linted.
function(wend_fuzzer name)
  cmake_parse_arguments(PARSE_ARGV 1 fuzzer "" "" "SOURCES;LIBRARIES")
  if(NOT WEND_FUZZ)
    add_library(${name}_fuzzer OBJECT ${name}_fuzzer.cpp)
  else()
    add_executable(${name}_fuzzer ${name}_fuzzer.cpp ${fuzzer_SOURCES})
    # Clang 14 cannot compile a coroutine with this one check.
    target_compile_options(${name}_fuzzer PRIVATE -fno-sanitize=function)
    target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
    set_target_properties(${name}_fuzzer PROPERTIES UNITY_BUILD ${WEND_UNITY_BUILD}
                          UNITY_BUILD_BATCH_SIZE 0)
  endif()
  target_include_directories(${name}_fuzzer PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name}_fuzzer PRIVATE ${fuzzer_LIBRARIES} wend_core fmt::fmt)
  wend_warnings(${name}_fuzzer)
endfunction()

# The readers alone, which spares compiling the rest of the runtime.
set(readers csv_rows field_types headings held_rows input_file layout preamble records
            source_file surveyed_file text_file)
list(TRANSFORM readers REPLACE ".+" "${PROJECT_SOURCE_DIR}/runtime/import/\\0.cpp")
wend_fuzzer(import SOURCES ${readers} LIBRARIES ICU::uc ZLIB::ZLIB)
wend_fuzzer(query LIBRARIES wend_codegen)
