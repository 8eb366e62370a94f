#include "runtime/import/layout.hpp"

#include <map>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/import/field_types.hpp"
#include "runtime/import/headings.hpp"

namespace wend {
namespace {

constexpr std::size_t kSampledRecords = 50;

/// The whole lines of the first chunk.
std::string headOf(const TextFile& file) {
  Chunks chunks = file.chunks();
  const std::string_view* first = chunks.next();
  std::string head(first != nullptr ? *first : "");
  const std::size_t lastEnd = head.find_last_of("\r\n");
  const std::string_view* second = chunks.next();
  if (second != nullptr && !second->empty() && lastEnd != std::string::npos) head.resize(lastEnd);
  return head;
}

Chunks chunksOf(std::string_view text) { co_yield text; }

/// How well a delimiter splits the first records.
struct Fit {
  std::size_t sampled = 0;
  /// The most records with one number of fields, above one, and that number.
  std::size_t alike = 0;
  std::size_t width = 0;
  bool allNumbers = true;
};

Fit fitOf(std::string_view head, char delimiter) {
  Fit fit;
  std::map<std::size_t, std::size_t> widths;
  for (const Record& record : recordsOf(chunksOf(head), {}, delimiter)) {
    if (record.isComment()) continue;
    const std::size_t width = record.fields.size();
    if (width > 1 && ++widths[width] > fit.alike) {
      fit.alike = widths[width];
      fit.width = width;
    }
    fit.allNumbers =
        fit.allNumbers && allOf(record.fields, [](const Field& f) { return parseFloat(f.text); });
    if (++fit.sampled == kSampledRecords) break;
  }
  return fit;
}

char sniffDelimiter(std::string_view head, Spaces spaces) {
  char best = ',';
  Fit bestFit;
  // A comma comes after the others, since it also shows in their decimals and their text.
  for (const char delimiter : {'\t', ';', '|', ','}) {
    const Fit fit = fitOf(head, delimiter);
    // Titles may outnumber the rows of a short table, which then has to be a wide or even one.
    const bool splitsMost = 2 * fit.alike >= fit.sampled || fit.alike > 1;
    if (splitsMost && std::pair(fit.alike, fit.width) > std::pair(bestFit.alike, bestFit.width)) {
      best = delimiter;
      bestFit = fit;
    }
  }
  if (spaces == Spaces::NeverDivide) return best;
  // Spaces show in any text, so they have to split every record, where nothing else splits most.
  const Fit fit = fitOf(head, kWhiteSpace);
  const bool others = 2 * bestFit.alike > fit.sampled;
  const bool better = fit.alike > bestFit.alike;
  if (fit.allNumbers && fit.alike > 0 && (better || fit.width > bestFit.width)) return kWhiteSpace;
  return better && fit.alike == fit.sampled && !others ? kWhiteSpace : best;
}

std::size_t filled(const SampleRow& row) {
  return row.fields.size() - static_cast<std::size_t>(std::ranges::count(row.fields, ""));
}

bool hasNumber(const SampleRow& row) { return anyOf(row.fields, looksLikeNumber); }

/// Titles that fill one field, above a table that fills more.
std::size_t skipNarrowTitles(std::span<const SampleRow> rows) {
  const SampleRow* wide = findIf(rows, [](const SampleRow& row) { return filled(row) > 1; });
  if (wide == nullptr) {
    const auto isKey = [](const SampleRow& row) { return equalsIgnoringCase(row.fields[0], "id"); };
    // Only a blank line tells the title of a single column from its heading.
    return rows.size() > 1 && isKey(rows[1]) && rows[1].line > rows[0].line + 1 ? 1 : 0;
  }
  const auto top = static_cast<std::size_t>(wide - rows.data());
  const auto table = rows.subspan(top);
  const auto divided = std::ranges::count_if(table, [](auto& r) { return r.fields.size() > 1; });
  if (top == 0 || 2 * divided <= std::ssize(table)) return 0;
  if (!looksLikeNumber(wide->fields[0])) return top;
  // The table has no header there. What is above may be a row cut short, or a header with a gap.
  const auto above = rows.first(top);
  if (const SampleRow* cut = findIf(above, hasNumber)) {
    return static_cast<std::size_t>(cut - rows.data());
  }
  const SampleRow& last = above.back();
  return last.fields.size() == wide->fields.size() && last.fields[0].empty() ? top - 1 : top;
}

/// Titles that the delimiter splits, above what is clearly a header.
std::size_t skipWideTitles(std::span<const SampleRow> rows) {
  constexpr std::size_t kMostTitles = 10;
  std::size_t widestAbove = 0;
  for (std::size_t i = 0; i < std::min(rows.size(), kMostTitles); ++i) {
    const SampleRow& row = rows[i];
    if (namesEnds(row.fields)) return i;
    const bool wider = filled(row) > widestAbove && !hasNumber(row);
    if (namesKey(row.fields)) return wider ? i : 0;
    const auto below = rows.subspan(i + 1);
    const bool heads = !below.empty() && allOf(below, [&](const SampleRow& other) {
      return hasNumber(other) && filled(other) <= filled(row);
    });
    if (wider && heads) return i;
    widestAbove = std::max(widestAbove, filled(row));
  }
  return 0;
}

}  // namespace

Layout layoutOf(const TextFile& file, std::optional<char> asked, Spaces spaces) {
  const std::string head = headOf(file);
  // Excel reads its delimiter from a first line of its own, which it may later quote or pad.
  std::string_view first = std::string_view(head).substr(0, head.find_first_of("\r\n"));
  if (first.starts_with('"')) first.remove_prefix(1);
  constexpr std::size_t kMark = std::string_view("sep=").size();
  if (first.size() > kMark && equalsIgnoringCase(first.substr(0, kMark), "sep=") &&
      first.find_first_not_of(std::string{first[kMark], '"', ' '}, kMark) == std::string::npos) {
    return {asked.value_or(first[kMark]), 2};
  }
  return {asked ? *asked : sniffDelimiter(head, spaces)};
}

std::vector<SampleRow> sampleOf(const TextFile& file, const Layout& layout) {
  constexpr std::size_t kMostBytes = 1U << 20U;
  std::vector<SampleRow> rows;
  std::size_t bytes = 0;
  for (const Record& record : recordsOf(file.chunks(), file.path(), layout.delimiter)) {
    if (record.line < layout.firstLine) continue;
    // Of the comments at the top, only the last can matter.
    if (rows.size() == 1 && rows[0].isComment && record.isComment()) rows.clear();
    if (rows.empty()) bytes = 0;
    SampleRow& row =
        rows.emplace_back(SampleRow{record.line, {}, record.isComment(), record.unclosed});
    for (const Field& field : record.fields) {
      bytes += sizeof(std::string) + row.fields.emplace_back(trim(field.text)).size();
    }
    if (rows.size() == kSampledRecords || (rows.size() > 2 && bytes > kMostBytes)) break;
  }
  return rows;
}

std::size_t skipTitles(std::span<const SampleRow> rows, const TextFile& file,
                       std::vector<Notice>& notices) {
  const std::size_t narrow = skipNarrowTitles(rows);
  const std::size_t top = narrow + skipWideTitles(rows.subspan(narrow));
  if (top > narrow) {
    notices.push_back({file.place(rows[top].line) +
                       ": this is taken for the header, and what is above it for a title"});
  }
  return top;
}

}  // namespace wend
