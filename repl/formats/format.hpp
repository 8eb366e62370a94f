// The ways to write a result's rows.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "output.hpp"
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
  /// What the format could not show.
  virtual std::vector<Notice> notices() const { return {}; }
};

using Columns = std::vector<std::string>;

struct Format {
  std::string_view name;
  std::unique_ptr<Writer> (*open)(const Columns& columns, Output& output);
};

std::span<const Format> formats();
/// Throws std::invalid_argument, listing the formats, if there is none of this name.
const Format& formatNamed(std::string_view name);
std::string formatNames();

std::unique_ptr<Writer> openTable(const Columns& columns, Output& output);
std::unique_ptr<Writer> openCsv(const Columns& columns, Output& output);
std::unique_ptr<Writer> openTsv(const Columns& columns, Output& output);
std::unique_ptr<Writer> openJson(const Columns& columns, Output& output);
std::unique_ptr<Writer> openJsonLines(const Columns& columns, Output& output);
std::unique_ptr<Writer> openMarkdown(const Columns& columns, Output& output);
std::unique_ptr<Writer> openDot(const Columns& columns, Output& output);
std::unique_ptr<Writer> openGeoJson(const Columns& columns, Output& output);
/// Draws the rows of EXPLAIN and PROFILE as a tree.
std::unique_ptr<Writer> openPlanTree(const Columns& columns, Output& output);

}  // namespace wend::repl
