#include "runtime/import/preamble.hpp"

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/import/field_types.hpp"
#include "runtime/import/refusal.hpp"

namespace wend {
namespace {

using Names = std::vector<std::string>;

Generator<Record> linesOf(const TextFile& file) {
  return recordsOf(file.chunks(), file.path(), '\n', Quotes::Literal);
}

bool hasExtension(const TextFile& file, const std::string& extension) {
  const std::string path = lowerAscii(file.path());
  return path.ends_with(extension) || path.ends_with(extension + ".gz");
}

/// The format of the 9th DIMACS challenge has comments, and then the line `p sp nodes arcs`.
std::optional<Preamble> dimacsPreamble(const TextFile& file, bool holdsEdges) {
  for (const Record& line : linesOf(file)) {
    const std::string_view text = line.fields[0].text;
    const std::string_view marker = text.substr(0, text.find_first_of(" \t"));
    if (marker == "c") continue;
    if (marker != "p") break;
    const auto words = itemsOf(text, " \t");
    const auto count = parseInteger(words.back());
    if (words.size() < 4 || !count) break;
    return Preamble{FileFormat::Dimacs,
                    kWhiteSpace,
                    holdsEdges ? Names{"~from", "~to", "weight"} : Names{"id", "x", "y"},
                    line.line + 1,
                    *count,
                    line.line};
  }
  return std::nullopt;
}

/// Its names are divided by tabs if it has any, since the older files have spaces in them.
Names tntpHeadings(std::string_view line) {
  if (line.starts_with('~')) line = trim(line.substr(1));
  const auto names = itemsOf(line, contains(line, '\t') ? "\t;" : " ;");
  return {names.begin(), names.end()};
}

/// TNTP has <KEY> value lines, then comments after a tilde, of which the last names the columns.
std::optional<Preamble> tntpPreamble(const TextFile& file, bool holdsEdges,
                                     std::vector<Notice>& notices) {
  Preamble preamble{FileFormat::Tntp, kWhiteSpace};
  bool isTntp = hasExtension(file, ".tntp");
  bool empty = true;
  for (const Record& line : linesOf(file)) {
    empty = false;
    const std::string_view text = line.fields[0].text;
    preamble.firstLine = line.line;
    if (text.starts_with('<') && contains(text, '>')) {
      const std::string name = upperAscii(text.substr(1, text.find('>') - 1));
      const std::int64_t number = parseInteger(trim(text.substr(name.size() + 2))).value_or(0);
      isTntp = isTntp || name == "END OF METADATA";
      if (name == "NUMBER OF LINKS" && holdsEdges) {
        preamble.promisedRows = number;
        preamble.promiseLine = line.line;
      }
      if (name == "FIRST THRU NODE" && number > 1) {
        notices.push_back(
            {fmt::format("{}: nodes below {} are zones, which no route should pass through",
                         file.place(line.line), number),
             {},
             fmt::format(
                 "search with the selector [e | endNode(e).id >= {} OR endNode(e).id = $to]",
                 number)});
      }
    } else if (text.starts_with('~') ||
               (isTntp && preamble.headings.empty() && !parseInteger(text.substr(0, 1)))) {
      if (Names names = tntpHeadings(text); names.size() > 1) preamble.headings = std::move(names);
    } else {
      break;
    }
    ++preamble.firstLine;
  }
  if (!isTntp || empty) return std::nullopt;
  if (preamble.headings.empty()) {
    preamble.headings =
        holdsEdges ? Names{"init_node", "term_node", "capacity", "length", "free_flow_time",
                           "b",         "power",     "speed",    "toll",   "link_type"}
                   : Names{"id", "x", "y"};
  }
  if (!holdsEdges) preamble.headings[0] = "id";
  return preamble;
}

std::optional<char> delimiterNamed(const std::string& name) {
  if (name.empty()) return std::nullopt;
  if (name == "\\t" || equalsIgnoringCase(name, "tab")) return '\t';
  if (equalsIgnoringCase(name, "space")) return kWhiteSpace;
  if (name.size() == 1 && name[0] > 0 && !contains(std::string_view("\"\r\n"), name[0])) {
    return name[0];
  }
  refuseFile("--delimiter", fmt::format("`{}` cannot divide fields", name),
             "give one character, tab or space");
}

bool hasWordsAboveNumbers(std::span<const SampleRow> rows) {
  const auto hasNumbers = [](const SampleRow& row) { return anyOf(row.fields, looksLikeNumber); };
  return !hasNumbers(rows[0]) && anyOf(rows, hasNumbers);
}

/// Whether the first of the rows is a header, and not a row like the others.
bool isHeader(std::span<const SampleRow> rows, const TextFile& file, bool holdsEdges,
              std::vector<Notice>& notices) {
  const Names& top = rows[0].fields;
  if (holdsEdges ? namesEnds(top) : namesKey(top)) return true;
  if (looksLikeNumber(top[0])) return false;
  if (!holdsEdges) return !hasExtension(file, ".v");
  if (top.size() < 2) return true;
  if (hasExtension(file, ".e") || (top.size() == 3 && looksLikeNumber(top[2]))) return false;
  if (hasWordsAboveNumbers(rows)) return true;
  // Nothing but words, or numbers in both. The name of a column is hardly also that of a node.
  const bool recurs = anyOf(rows.subspan(1), [&](const SampleRow& row) {
    const auto ends = std::span(row.fields).first(std::min<std::size_t>(2, row.fields.size()));
    return !top[0].empty() && (contains(ends, top[0]) || contains(ends, top[1]));
  });
  if (!recurs) {
    notices.push_back({file.place(rows[0].line) + ": this is taken for the header",
                       {},
                       "if it is an edge, name the columns with --columns"});
  }
  return !recurs;
}

/// NumPy and others write the header as a comment. In an edge list, a comment is only that.
bool isCommentedHeader(const SampleRow& comment, const SampleRow& next, char delimiter) {
  return delimiter != kWhiteSpace && delimiter != '\t' && comment.fields.size() > 1 &&
         comment.fields.size() == next.fields.size() && looksLikeNumber(next.fields[0]) &&
         !anyOf(comment.fields, looksLikeNumber) &&
         (comment.fields[0] == "#" || namesEnds(comment.fields) || namesKey(comment.fields));
}

Preamble tablePreamble(const TextFile& file, bool holdsEdges, const ImportRequest& request,
                       std::vector<Notice>& notices) {
  const Layout layout = layoutOf(file, delimiterNamed(request.delimiter), Spaces::MayDivide);
  std::vector<SampleRow> sample = sampleOf(file, layout);
  if (sample.size() > 1 && sample[0].isComment) {
    std::string& first = sample[0].fields[0];
    if (first.size() > 1) first = std::string(trim(first.substr(1)));
    sample[0].isComment = !isCommentedHeader(sample[0], sample[1], layout.delimiter);
  }
  if (const auto* open = findIf(sample, [](const SampleRow& row) { return row.unclosed; })) {
    refuseFile(file.place(open->line), "a quote opens here and never closes");
  }
  std::erase_if(sample, [](const SampleRow& row) { return row.isComment; });
  if (sample.empty()) refuseFile(file.path(), "the file is empty");
  const auto rows = std::span(sample).subspan(skipTitles(sample, file, notices));
  Names top = rows[0].fields;
  Preamble preamble{FileFormat::EdgeList, layout.delimiter, {}, rows[0].line};
  const bool named = holdsEdges && !request.columns.empty();
  if (named ? namesEnds(top) || std::ranges::equal(top, request.columns, equalsIgnoringCase)
            : isHeader(rows, file, holdsEdges, notices)) {
    preamble = {FileFormat::Table, layout.delimiter, top, rows[0].line + 1};
    // Delimiters at the end of a header, with nothing below them, make no columns.
    const auto fills = [&](const SampleRow& row) { return row.fields.size() >= top.size(); };
    while (top.back().empty() && top.size() > 1 && !allOf(rows, fills)) top.pop_back();
    preamble.headings = top;
  } else {
    preamble.headings = holdsEdges ? Names{"~from", "~to", "weight"} : Names{"id"};
    preamble.headings.resize(top.size());
  }
  if (!named) return preamble;
  if (preamble.format == FileFormat::EdgeList && hasWordsAboveNumbers(rows)) {
    notices.push_back(
        {file.place(rows[0].line) + ": this looks like a header, but is read as an edge",
         {},
         "--columns is for files with no header; in others, use --from and --to"});
  }
  preamble.headings = request.columns;
  return preamble;
}

}  // namespace

Preamble preambleOf(const TextFile& file, bool holdsEdges, const ImportRequest& request,
                    std::vector<Notice>& notices) {
  std::optional<Preamble> preamble = dimacsPreamble(file, holdsEdges);
  if (!preamble) preamble = tntpPreamble(file, holdsEdges, notices);
  if (!preamble) return tablePreamble(file, holdsEdges, request, notices);
  const bool renamed =
      preamble->format == FileFormat::Tntp && holdsEdges && !request.columns.empty();
  if (renamed) preamble->headings = request.columns;
  return std::move(*preamble);
}

}  // namespace wend
