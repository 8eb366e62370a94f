# Each folder, at any depth, is a target named after its path, such as wend_runtime_search_fem. A
# new folder needs no entry here. The library `wend` holds the objects of them all.
#
# No two folders may include each other, directly or through others. tests/layout checks that.
add_library(wend STATIC)
add_library(wend::wend ALIAS wend)
set(libraries wend_codegen absl::flat_hash_map absl::flat_hash_set fmt::fmt ICU::uc ${PQXX_LIBRARY}
              PkgConfig::libpq ${RE2_LIBRARY} SQLite::SQLite3 Threads::Threads ZLIB::ZLIB)
target_link_libraries(wend PUBLIC wend_core PRIVATE ${libraries})
set_target_properties(wend PROPERTIES LINKER_LANGUAGE CXX)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  string(REPLACE "/" "_" target wend_runtime_${folder})
  if(NOT TARGET ${target})
    add_library(${target} OBJECT)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
    target_link_libraries(${target} PRIVATE wend_core ${libraries})
    wend_warnings(${target})
    wend_unity(${target})
    target_sources(wend PRIVATE $<TARGET_OBJECTS:${target}>)
    set_property(TARGET wend APPEND PROPERTY WEND_FOLDERS ${target})
  endif()
  target_sources(${target} PRIVATE ${source})
  # The extension puts its own build of these in their place, so they cannot share a unit with others.
  if(source MATCHES "^backend/sqlite")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP sqlite)
  else()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP all)
  endif()
endforeach()

target_compile_definitions(wend_runtime_api PRIVATE WEND_VERSION="${PROJECT_VERSION}")
