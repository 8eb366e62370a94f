// LOAD CSV: pairs each row with every record of a local file.
#include <filesystem>

#include "core/strings.hpp"
#include "runtime/import/csv_rows.hpp"
#include "runtime/operators/operators.hpp"

namespace wend {
namespace {

std::string percentDecoded(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = text[i] == '%' && i + 2 < text.size()
                          ? parseInteger(text.substr(i + 1, 2), 16)
                          : std::nullopt;
    result += byte ? static_cast<char>(*byte) : text[i];
    if (byte) i += 2;
  }
  return result;
}

/// Neo4j's scripts write file:///name for a file in its import folder, which here is the current
/// one.
std::string pathOf(const Value& location, Position position) {
  const auto* text = location.getIf<std::string>();
  if (text == nullptr) {
    throw Error(ErrorKind::Type,
                fmt::format("LOAD CSV takes a string, not {}", describe(location.type())),
                position);
  }
  const bool isUrl = equalsIgnoringCase(std::string_view(*text).substr(0, 5), "file:");
  if (!isUrl && text->find("://") != std::string::npos) {
    throw Error(ErrorKind::Unsupported, "LOAD CSV from a URL is not supported", position,
                "download the file, and give its path");
  }
  std::string path =
      isUrl ? percentDecoded(text->substr(text->substr(5, 2) == "//" ? 7 : 5)) : *text;
  if (contains(path, '\0'))
    throw Error(ErrorKind::Argument, "a file's name cannot hold a zero byte", position);
  std::error_code ignored;
  const bool relative = isUrl && path.starts_with('/') && !std::filesystem::exists(path, ignored) &&
                        std::filesystem::exists(path.substr(1), ignored);
  return relative ? path.substr(1) : path;
}

Value valueOf(std::optional<std::string>& field) {
  return field ? Value(std::move(*field)) : Value();
}

}  // namespace

Rows run(Execution& execution, const LoadCsv& step, Rows input) {
  Context& context = execution.context;
  if (!execution.host.fileAccess) {
    throw Error(ErrorKind::Unsupported,
                "LOAD CSV is turned off: this database was opened without file access",
                step.location.position);
  }
  for (List& row : input) {
    const CsvRequest request{
        pathOf(execution.evaluator.value(step.location, row), step.location.position),
        step.delimiter, step.withHeaders};
    std::vector<std::string> header;
    for (CsvRow& record : csvRows(request, context.interrupt, context.notices)) {
      if (!step.withHeaders) {
        List fields;
        for (auto& field : record.fields) fields.push_back(valueOf(field));
        row[step.record.slot] = std::move(fields);
      } else if (header.empty()) {
        for (const auto& field : record.fields) header.push_back(field.value_or(""));
        continue;
      } else {
        record.fields.resize(header.size());
        Map fields;
        for (std::size_t i = 0; i < header.size(); ++i)
          fields[header[i]] = valueOf(record.fields[i]);
        row[step.record.slot] = std::move(fields);
      }
      co_yield row;
    }
  }
}

}  // namespace wend
