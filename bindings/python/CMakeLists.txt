# The Python package. build/python is one for WEND_PYTHON, which the tests and benchmarks import.
# backend.py makes wheels, and names the headers of its own Python in WEND_WHEEL_HEADERS.
find_path(PYBIND11_INCLUDE_DIR pybind11/pybind11.h)

# Puts the package into `folder`, for the Python whose headers are given.
function(wend_python_package target headers folder)
  if(NOT PYBIND11_INCLUDE_DIR OR NOT EXISTS "${headers}/Python.h")
    message(STATUS "${target} is left out: it needs the headers of Python and of pybind11")
    return()
  endif()
  add_library(${target} MODULE)
  wend_sources(${target})
  set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME _wend DEFINE_SYMBOL WEND_MODULE
                        CXX_VISIBILITY_PRESET hidden LIBRARY_OUTPUT_DIRECTORY ${folder}/wend)
  # The root is not on the include path, so of the engine only the public API is within reach.
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_include_directories(${target} SYSTEM PRIVATE ${headers} ${PYBIND11_INCLUDE_DIR})
  target_link_libraries(${target} PRIVATE wend_terminal wend::wend)
  target_link_options(${target} PRIVATE LINKER:--as-needed
                      LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/native/exports.map)
  wend_warnings(${target})
  file(MAKE_DIRECTORY ${folder}/wend)
  file(GLOB files CONFIGURE_DEPENDS wend/*.py wend/*.pyi wend/py.typed)
  foreach(file IN LISTS files)
    configure_file(${file} ${folder}/wend COPYONLY)
  endforeach()
endfunction()

execute_process(COMMAND ${WEND_PYTHON} -c "import sysconfig; print(sysconfig.get_path('include'))"
                OUTPUT_VARIABLE headers OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
wend_python_package(wend_python "${headers}" ${PROJECT_BINARY_DIR}/python)

if(WEND_WHEEL_HEADERS)
  wend_python_package(wend_wheel ${WEND_WHEEL_HEADERS} ${PROJECT_BINARY_DIR}/wheel-files)
  if(TARGET wend_wheel)
    set_target_properties(wend_wheel PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endif()
