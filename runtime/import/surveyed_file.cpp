#include "runtime/import/surveyed_file.hpp"

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/import/refusal.hpp"

namespace wend {
namespace {

std::optional<Decimal> decimalNamed(const std::string& name) {
  if (name.empty()) return std::nullopt;
  if (name == "." || equalsIgnoringCase(name, "point")) return Decimal::Point;
  if (name == "," || equalsIgnoringCase(name, "comma")) return Decimal::Comma;
  refuseFile("--decimal", fmt::format("`{}` marks no decimals", name), "give point or comma");
}

RowFault faultOf(const Record& row, const SurveyedFile& file) {
  const std::vector<SourceColumn>& columns = file.source.columns;
  const std::size_t size = row.fields.size();
  if (file.source.isHeld()) return {};
  if (size != columns.size()) {
    return {std::min(size, columns.size()),
            fmt::format("this row has {}, but the file has {}: {}",
                        counted(std::ssize(row.fields), "field"),
                        counted(std::ssize(columns), "column"),
                        size > columns.size()
                            ? shownField(row.fields[columns.size()].text) + " is left over"
                        : size > 0 ? "nothing follows " + shownField(row.fields.back().text)
                                   : "all are missing")};
  }
  for (std::size_t i = 0; i < size; ++i) {
    if (!columns[i].declared || columns[i].declared == ColumnType::Text) continue;
    if (Value value; !file.readings[i].read(row.fields[i], value)) {
      return {i, shownField(row.fields[i].text) + " is not of the type that the header gives"};
    }
  }
  return {};
}

/// The mark of all columns that show theirs, if they agree.
std::optional<Decimal> usualMark(const SurveyedFile& file) {
  std::set<Decimal> marks;
  for (std::size_t i = 0; i < file.guesses.size(); ++i) {
    const auto mark = file.guesses[i].evidence();
    if (mark && !file.source.isKeyOrEnd(i)) marks.insert(*mark);
  }
  return marks.size() == 1 ? std::optional(*marks.begin()) : std::nullopt;
}

/// Says why a column of numbers is not read as one would expect.
std::optional<Notice> noticeOn(const SurveyedFile& file, std::size_t i, bool markInDoubt) {
  const TypeGuess& guess = file.guesses[i];
  const std::string& path = file.source.path();
  const std::string& name = file.source.columns[i].name;
  const ColumnType type = file.readings[i].type;
  if (!guess.mostlyNumbers()) return std::nullopt;
  if (file.source.isKeyOrEnd(i)) {
    if (type == ColumnType::Integer && !guess.ambiguous()) return std::nullopt;
    return Notice{
        fmt::format("{}: the keys in column {} are text, since not all are plain integers", path,
                    i + 1),
        {},
        "a query has to quote them, as in {id: '1'}"};
  }
  const std::string settle = "say which marks decimals with --decimal point or --decimal comma";
  if (type != ColumnType::Text) {
    if (!markInDoubt || !guess.ambiguous() || file.readings[i].decimal != Decimal::Point) {
      return std::nullopt;
    }
    return Notice{fmt::format("{}: the points in column `{}` are taken to mark decimals, though "
                              "they could group thousands",
                              path, name),
                  {},
                  settle};
  }
  const std::string text = fmt::format("{}: column `{}` is text, since ", path, name);
  if (guess.oddOne().empty()) {
    return Notice{text + "its commas and points could mark decimals or thousands", {}, settle};
  }
  return Notice{
      text + shownField(guess.oddOne()) + " is no number",
      {},
      fmt::format("if that means a missing value, give --null {}; to have such rows named "
                  "as bad, head the column {}:float",
                  shownField(guess.oddOne()), name)};
}

void checkPromise(const SurveyedFile& file, std::vector<Notice>& notices) {
  const Preamble& preamble = file.source.preamble;
  if (preamble.promisedRows <= std::ssize(file.skipped)) return;
  const std::string message = fmt::format("{}: this line promises {} rows, but the file has {}",
                                          file.source.place(preamble.promiseLine),
                                          preamble.promisedRows, file.skipped.size());
  const std::string hint = "the file may be cut short; if not, correct the number";
  // TNTP's files are kept by hand, and their counts are not to be relied on.
  if (preamble.format != FileFormat::Tntp) throw Error(ErrorKind::Import, message, {}, hint);
  notices.push_back({message, {}, hint});
}

}  // namespace

std::string shownField(std::string_view text) {
  constexpr std::size_t kMostBytes = 60;
  if (text.size() <= kMostBytes) return Value(text).toString();
  const std::string_view start = text.substr(0, validUtf8Length(text.substr(0, kMostBytes)));
  return Value(std::string(start) + "...").toString();
}

void SurveyedFile::survey(const ImportRequest& request,
                          const std::function<RowFault(const Record&)>& check,
                          std::vector<Notice>& notices) {
  const std::optional<Decimal> asked =
      source.isHeld() ? Decimal::Point : decimalNamed(request.decimal);
  for (const SourceColumn& column : source.columns) {
    readings.push_back(
        {column.declared.value_or(ColumnType::Text), asked, column.isList, source.isHeld()});
  }
  std::string firstFault;
  for (const Record& row : source.rows("checking")) {
    // An open quote has swallowed all later rows, and skipping it would lose them unseen.
    if (row.unclosed) refuseFile(source.place(row.line), "a quote opens here and never closes");
    RowFault fault = faultOf(row, *this);
    if (fault.cause.empty()) fault = check(row);
    skipped.push_back(!fault.cause.empty());
    if (fault.cause.empty()) {
      for (std::size_t i = 0; i < row.fields.size() && !source.isHeld(); ++i) {
        guesses[i].see(row.fields[i]);
      }
      if (source.labels && labels.size() < 2) {
        const Field& label = row.fields[*source.labels];
        labels.emplace(label.isNull() ? "" : label.text);
      }
    } else if (skippedRows++ == 0) {
      firstFault = fmt::format("{}: {} ({})", source.place(row.line), fault.cause,
                               source.describeColumn(fault.column));
      if (request.skipBadRows) continue;
      std::string hint = "mend the row, or leave such rows out with --skip-bad-rows";
      if (source.keyByPlace && fault.column == source.key) {
        hint.insert(0, "if another column is the key, name it with --key; else ");
      }
      throw Error(ErrorKind::Import, firstFault, {}, hint);
    }
  }
  checkPromise(*this, notices);
  if (skippedRows > 0) {
    notices.push_back(
        {fmt::format("skipped {} of {}", counted(skippedRows, "bad row"), source.path()),
         {},
         "the first is " + firstFault});
  }
  const std::optional<Decimal> usual = usualMark(*this);
  for (std::size_t i = 0; i < readings.size(); ++i) {
    if (source.columns[i].declared) continue;
    readings[i] = guesses[i].reading(asked, usual);
    const bool markInDoubt = !asked && usual == Decimal::Comma;
    if (auto notice = noticeOn(*this, i, markInDoubt)) notices.push_back(std::move(*notice));
  }
}

}  // namespace wend
