// The ways to write a result's rows.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "wend/result.hpp"

namespace wend::repl {

class Writer {
 public:
  Writer() = default;
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;
  virtual ~Writer() = default;

  virtual void write(const Row& row) = 0;
  /// `whole` is false if an error has cut the rows short.
  virtual void finish(bool /*whole*/) {}
};

using Columns = std::vector<std::string>;

struct Format {
  std::string_view name;
  std::unique_ptr<Writer> (*open)(const Columns& columns);
};

/// Throws std::invalid_argument, listing the formats, if there is none of this name.
const Format& formatNamed(std::string_view name);
std::string formatNames();

std::unique_ptr<Writer> openTable(const Columns& columns);
std::unique_ptr<Writer> openCsv(const Columns& columns);
std::unique_ptr<Writer> openTsv(const Columns& columns);
std::unique_ptr<Writer> openJson(const Columns& columns);
std::unique_ptr<Writer> openJsonLines(const Columns& columns);
/// Draws the rows of EXPLAIN and PROFILE as a tree.
std::unique_ptr<Writer> openPlanTree();

}  // namespace wend::repl
