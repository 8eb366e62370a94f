// Any bytes, read as nodes, as edges and by LOAD CSV, give rows or an Error. Every row that the
// first pass accepts converts to the types that the pass chose.
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>

#include "core/strings.hpp"
#include "runtime/import/csv_rows.hpp"
#include "runtime/import/surveyed_file.hpp"

namespace wend {
namespace {

void require(bool holds) {
  if (!holds) std::abort();
}

/// A file in memory.
std::string fileWith(const std::uint8_t* bytes, std::size_t size) {
  static const int kFile = memfd_create("fuzzed", 0);
  require(ftruncate(kFile, 0) == 0 && pwrite(kFile, bytes, size, 0) == static_cast<ssize_t>(size));
  return fmt::format("/proc/self/fd/{}", kFile);
}

void importFile(const std::string& path, bool holdsEdges) {
  const Interrupt interrupt;
  std::vector<Notice> notices;
  const ImportRequest request{.skipBadRows = true};
  SurveyedFile file{{{path}, holdsEdges, request, interrupt, notices}};
  const SourceFile& source = file.source;
  require(std::max({source.key, source.from, source.to, source.labels}) < source.columns.size());
  file.survey(
      request, [](const Record& /*row*/) { return RowFault(); }, notices);
  std::size_t number = 0;
  for (const Record& row : source.rows()) {
    if (file.skipped.at(number++)) continue;
    for (std::size_t i = 0; i < source.columns.size(); ++i) {
      Value value;
      require(file.readings[i].read(row.fields.at(i), value));
    }
  }
}

void loadCsv(const std::string& path) {
  const Interrupt interrupt;
  std::vector<Notice> notices;
  std::size_t line = 0;
  for (const CsvRow& row : csvRows({.path = path, .hasHeader = true}, interrupt, notices)) {
    require(std::exchange(line, row.line) < row.line);
    for (const auto& field : row.fields)
      require(!field || validUtf8Length(*field) == field->size());
  }
}

template <class Work>
void mayRefuse(Work work) {
  try {
    work();
  } catch (const Error& error) {
    require(error.kind() == ErrorKind::Import || error.kind() == ErrorKind::Limit);
  }
}

}  // namespace
}  // namespace wend

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  const std::string path = wend::fileWith(bytes, size);
  for (const bool holdsEdges : {false, true})
    wend::mayRefuse([&] { wend::importFile(path, holdsEdges); });
  wend::mayRefuse([&] { wend::loadCsv(path); });
  return 0;
}
