set(out ${CMAKE_CURRENT_BINARY_DIR})
set(generated ${out}/CypherLexer.cpp ${out}/CypherParser.cpp)

add_custom_command(
  OUTPUT ${generated} ${out}/CypherLexer.h ${out}/CypherParser.h
  COMMAND ${ANTLR4_TOOL} -Dlanguage=Cpp -Werror -no-listener -no-visitor -package grammar
          -o ${out} -lib ${out} CypherLexer.g4 CypherParser.g4
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  DEPENDS CypherLexer.g4 CypherParser.g4
  COMMENT "Generating the Cypher parser")

# Clang rejects one header of the ANTLR runtime, which nothing here uses. This copy of the header
# that includes all others is found first, and leaves that one out.
file(READ ${ANTLR4_INCLUDE_DIR}/antlr4-runtime.h headers)
string(REPLACE "#include \"misc/InterpreterDataReader.h\"" "" headers "${headers}")
file(CONFIGURE OUTPUT antlr4-runtime.h CONTENT "${headers}" @ONLY)

add_library(wend_grammar STATIC ${generated})
# ANTLR 4.7 writes u8 string literals into std::string, which C++20 forbids.
target_compile_options(wend_grammar PRIVATE -fno-char8_t -w -O1)
target_include_directories(wend_grammar SYSTEM PUBLIC
                           "$<BUILD_INTERFACE:${out};${ANTLR4_INCLUDE_DIR}>")
target_link_libraries(wend_grammar PUBLIC ${ANTLR4_LIBRARY})
