wend_stage(wend_core)
target_include_directories(wend_core PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(wend_core PUBLIC cxx_std_20)
target_link_libraries(wend_core PRIVATE absl::time nlohmann_json::nlohmann_json ICU::uc)
