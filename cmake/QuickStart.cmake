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

function(wend_quick_start target)
  # libpq brings two TLS libraries, Kerberos and LDAP, and is loaded when it is first called.
  set(forwarders ${CMAKE_CURRENT_BINARY_DIR}/lazy_libpq.cpp)
  wend_write_libpq_forwarders(${forwarders})
  target_sources(${target} PRIVATE ${forwarders})
  target_link_libraries(${target} PRIVATE PkgConfig::libpq ${CMAKE_DL_LIBS})

  # Abseil is dozens of small libraries. Its archives serve first if they follow all their users.
  get_target_property(shared absl::base LOCATION)
  cmake_path(GET shared PARENT_PATH folder)
  file(GLOB archives ${folder}/libabsl_*.a)
  if(archives)
    target_link_libraries(${target} PRIVATE wend_codegen wend_planner wend_parser wend_core
                          -Wl,--start-group ${archives} -Wl,--end-group)
  endif()
  target_link_options(${target} PRIVATE LINKER:--as-needed)
endfunction()
