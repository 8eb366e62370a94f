cmake_minimum_required(VERSION 3.25)
project(routes CXX)

if(NOT TARGET wend::wend)
  find_package(wend REQUIRED)
endif()
add_executable(routes routes.cpp)
target_link_libraries(routes PRIVATE wend::wend)
