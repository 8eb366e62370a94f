// The first pass over the files: checks every row, and learns types, keys and ends. Nothing is
// written until it has passed.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <deque>
#include <map>
#include <set>

#include "core/interrupt.hpp"
#include "runtime/import/field_types.hpp"

namespace wend {

/// The nodes of one table.
struct NodeKeys {
  /// Each key as written, with its line.
  absl::flat_hash_map<std::string, std::size_t> lines;
  bool integers = true;

  ColumnType type() const { return integers ? ColumnType::Integer : ColumnType::Text; }
};

struct SurveyedFile {
  SourceFile source;
  std::vector<TypeGuess> guesses{source.columns.size()};
  /// What its label column holds, as far as two different values.
  std::set<std::string> labels;
  /// The lines of the rows that are left out.
  std::set<std::size_t> skipped;

  /// For edges: the node tables that each end may be in, the pairs of them that rows join, and
  /// whether the key column can be the key.
  std::vector<std::size_t> fromTables;
  std::vector<std::size_t> toTables;
  std::set<std::pair<std::size_t, std::size_t>> joins;
  bool hasUniqueKey = false;
};

class Survey {
 public:
  Survey(const ImportRequest& request, const Interrupt& interrupt, std::vector<Notice>& notices);

  /// The node tables that hold the key, among the candidates.
  std::vector<std::size_t> tablesOf(const std::string& key,
                                    const std::vector<std::size_t>& candidates) const;

  std::deque<SurveyedFile> nodeFiles;
  std::deque<SurveyedFile> edgeFiles;
  /// For each node file. With none, one for the ends of the edges.
  std::vector<NodeKeys> keys;

 private:
  /// Calls `check` on each row that is whole. It gives what is wrong with the row, or nothing.
  template <class Check>
  void survey(SurveyedFile& file, Check check);
  void surveyNodes(SurveyedFile& file);
  void surveyEdges(SurveyedFile& file);
  std::vector<std::size_t> candidatesFor(const SourceFile& edges, std::size_t end) const;
  std::string checkEnd(const Field& end, const std::vector<std::size_t>& candidates,
                       std::size_t& table) const;
  void noticeTypes(const SurveyedFile& file);

  const ImportRequest& request_;
  const Interrupt& interrupt_;
  std::vector<Notice>& notices_;
};

}  // namespace wend
