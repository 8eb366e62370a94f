wend_stage(wend)
add_library(wend::wend ALIAS wend)
# The extension puts its own build of these in their place, so they cannot share a unit with others.
file(GLOB sqlite_backend backend/sqlite*.cpp)
set_source_files_properties(${sqlite_backend} PROPERTIES UNITY_GROUP sqlite)
target_compile_definitions(wend PRIVATE WEND_VERSION="${PROJECT_VERSION}")
target_link_libraries(wend
  PUBLIC wend_core
  PRIVATE wend_codegen absl::flat_hash_map absl::flat_hash_set ICU::uc ${PQXX_LIBRARY}
          PkgConfig::libpq ${RE2_LIBRARY} SQLite::SQLite3 Threads::Threads ZLIB::ZLIB)
