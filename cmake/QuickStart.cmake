# Spares a program the shared libraries that would take most of a short run to load.

# Writes a function for each one that libpq-fe.h declares, which passes the call on.
function(wend_write_libpq_forwarders output)
  find_file(LIBPQ_HEADER libpq-fe.h HINTS ${libpq_INCLUDE_DIRS} REQUIRED)
  file(READ ${LIBPQ_HEADER} header)
  set(forwarders "")
  string(REGEX MATCHALL "\nextern [^;(\"]+\\([^;()]*\\)" declarations "${header}")
  foreach(declaration IN LISTS declarations)
    string(REGEX REPLACE "[\n\t ]+" " " declaration "${declaration}")
    string(REGEX MATCH "([A-Za-z0-9_]+)\\((.*)\\)" call "${declaration}")
    set(name ${CMAKE_MATCH_1})
    string(REGEX MATCHALL "[A-Za-z0-9_]+[,)]" arguments "${call}")
    string(JOIN " " arguments ${arguments})
    string(REPLACE "void)" ")" arguments "${arguments}")
    string(APPEND forwarders "${declaration} { return real<${name}>(\"${name}\")(${arguments}; }\n")
  endforeach()
  configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/lazy_libpq.cpp.in ${output} @ONLY)
endfunction()

# Call it before linking anything else: the archives have to come before the shared libraries that
# they stand in for. Whatever has no archive is linked as usual.
function(wend_quick_start target)
  # libpq brings two TLS libraries, Kerberos and LDAP, and is loaded when it is first called.
  set(forwarders ${CMAKE_CURRENT_BINARY_DIR}/lazy_libpq.cpp)
  wend_write_libpq_forwarders(${forwarders})
  target_sources(${target} PRIVATE ${forwarders} ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/own_fmt.cpp)
  target_include_directories(${target} SYSTEM PRIVATE ${libpq_INCLUDE_DIRS})

  get_target_property(shared absl::base LOCATION)
  cmake_path(GET shared PARENT_PATH folder)
  # With ICU's code from an archive, its 30 MB of data must be too: the loader would copy them.
  set(names absl_* icuuc icudata sqlite3 z edit tinfo bsd md)
  list(TRANSFORM names REPLACE ".+" "${folder}/lib\\0.a")
  file(GLOB archives ${names})
  target_link_libraries(${target} PRIVATE wend wend_codegen wend_planner wend_parser wend_core
                        -Wl,--start-group ${archives} -Wl,--end-group ${CMAKE_DL_LIBS})
  # At a fixed address, there are no tables to relocate.
  target_link_options(${target} PRIVATE -static-libstdc++ -static-libgcc -no-pie
                      LINKER:--as-needed,--gc-sections)
endfunction()
