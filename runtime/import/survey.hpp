// The first pass over the files: checks every row, and learns types, keys and ends. Nothing is
// written until it has passed.
#pragma once

#include <deque>

#include "runtime/import/key_sets.hpp"
#include "runtime/import/surveyed_file.hpp"

namespace wend {

class Survey {
 public:
  Survey(const ImportRequest& request, const Interrupt& interrupt, std::vector<Notice>& notices);

  /// Whether a row that passed joins the nodes of these two files.
  bool joins(const SurveyedFile& edges, const Record& row, std::size_t from, std::size_t to);

  std::deque<SurveyedFile> nodeFiles;
  std::deque<SurveyedFile> edgeFiles;
  /// With no node files, the type of the edges' ends.
  ColumnType endType = ColumnType::Integer;

 private:
  void surveyNodes(SurveyedFile& file);
  void surveyEdges(SurveyedFile& file);
  std::vector<std::size_t> candidatesFor(const SourceFile& edges, std::size_t end);
  RowFault checkEnd(const Record& row, std::size_t end, const std::vector<std::size_t>& candidates,
                    std::size_t& table);

  const ImportRequest& request_;
  std::vector<Notice>& notices_;
  /// A set for each file, those of nodes first. It goes as soon as nothing needs it.
  std::optional<KeySets> keys_;
};

}  // namespace wend
