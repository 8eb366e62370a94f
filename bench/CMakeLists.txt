# Only scripts/bench builds this peer.
add_executable(boost_dijkstra EXCLUDE_FROM_ALL boost_dijkstra.cpp)
target_link_libraries(boost_dijkstra PRIVATE Boost::headers)
wend_warnings(boost_dijkstra)
