# Only scripts/bench builds these peers.
add_executable(boost_dijkstra EXCLUDE_FROM_ALL boost_dijkstra.cpp)
target_link_libraries(boost_dijkstra PRIVATE Boost::headers)
wend_warnings(boost_dijkstra)

add_executable(timed_queries EXCLUDE_FROM_ALL timed_queries.cpp)
target_link_libraries(timed_queries PRIVATE wend::wend)
wend_warnings(timed_queries)
