// Runs a query from C++ for each pair "a b" on standard input, as $a and $b, and reads all its
// rows. Prints the number of rows and the milliseconds of each run. Usage: timed_queries DATABASE
// QUERY
#include <chrono>
#include <iostream>

#include "wend/wend.hpp"

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  wend::Database database(argv[1]);
  for (std::int64_t a = 0, b = 0; std::cin >> a >> b;) {
    const auto start = std::chrono::steady_clock::now();
    std::size_t rows = 0;
    for (auto result = database.query(argv[2], {{"a", a}, {"b", b}}); result.next() != nullptr;) {
      ++rows;
    }
    const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
    std::cout << '[' << rows << ',' << time.count() << "]\n";
  }
}
