wend_stage(wend)
add_library(wend::wend ALIAS wend)
target_compile_definitions(wend PRIVATE WEND_VERSION="${PROJECT_VERSION}")
target_link_libraries(wend
  PUBLIC wend_core
  PRIVATE wend_codegen absl::flat_hash_map absl::flat_hash_set ICU::uc ${PQXX_LIBRARY}
          PkgConfig::libpq ${RE2_LIBRARY} SQLite::SQLite3 Threads::Threads ZLIB::ZLIB)
