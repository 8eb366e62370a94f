wend_stage(wend_parser)
target_link_libraries(wend_parser PUBLIC wend_core PRIVATE wend_grammar)
