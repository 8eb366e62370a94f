#include "runtime/import/csv_rows.hpp"

#include "core/strings.hpp"
#include "runtime/import/layout.hpp"
#include "runtime/import/refusal.hpp"

namespace wend {

Generator<CsvRow> csvRows(CsvRequest request, const Interrupt& interrupt,
                          std::vector<Notice>& notices) {
  const TextFile file(request.path, {}, interrupt, notices);
  Layout layout = layoutOf(file, request.delimiter, Spaces::NeverDivide);
  if (request.hasHeader) {
    const std::vector<SampleRow> sample = sampleOf(file, layout);
    if (sample.empty()) co_return;
    layout.firstLine = sample[skipTitles(sample, file, notices)].line;
  }
  CsvRow row;
  for (const Record& record : recordsOf(file.chunks("loading"), file.path(), layout.delimiter)) {
    if (record.line < layout.firstLine) continue;
    if (record.unclosed) refuseFile(file.place(record.line), "a quote opens here and never closes");
    const bool isHeader = request.hasHeader && record.line == layout.firstLine;
    row.line = record.line;
    row.fields.clear();
    for (const Field& field : record.fields) {
      auto& text = row.fields.emplace_back();
      if (field.quoted || !(isHeader ? field.text.empty() : field.isNull())) text = field.text;
    }
    // Delimiters at the end of a header make no columns.
    while (isHeader && row.fields.size() > 1 && !row.fields.back()) row.fields.pop_back();
    co_yield row;
  }
}

}  // namespace wend
