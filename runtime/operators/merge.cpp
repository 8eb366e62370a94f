// MERGE. In general each row asks the database for its matches, once all earlier changes are saved.
// Where the plan gives an identity, one query serves all rows, and new elements join its answers.
#include "runtime/operators/mutations.hpp"
#include "runtime/operators/operators.hpp"
#include "runtime/write/writer.hpp"

namespace wend {
namespace {

class Merger {
 public:
  Merger(Execution& execution, const Merge& clause, Reservation& memory)
      : execution_(execution), clause_(clause), memory_(memory) {}

  /// Finds the matches of each identity among the rows.
  void lookAhead(std::vector<List>& rows) {
    DistinctValues identities;
    std::vector<List> firsts;
    for (List& row : rows) {
      execution_.context.interrupt.check();
      const std::size_t place = identities.add(identityOf(row));
      if (place < firsts.size()) continue;
      firsts.emplace_back(row)[clause_.origin] = place;
      known_[identities.values()[place]];
      memory_.add(approximateBytes(identities.values()[place]));
    }
    for (List& match : search(firsts)) {
      known_[identities.values()[match[clause_.origin].as<std::size_t>()]].push_back(match[slot()]);
    }
  }

  void mergeRow(List row, std::vector<List>& output) {
    const Value identity = known_.empty() ? Value() : identityOf(row);
    const auto known = known_.find(identity);
    std::vector<List> matches = known != known_.end() ? recall(row, known->second) : search({row});
    for (List& match : matches) set(execution_, clause_.onMatch, match);
    if (matches.empty()) {
      memory_.add(create(execution_, clause_.create, row, true));
      set(execution_, clause_.onCreate, row);
      if (known != known_.end()) known->second.push_back(row[slot()]);
      matches.push_back(std::move(row));
    }
    if (!known_.empty() &&
        !allOf(matches, [&](const List& match) { return stillHas(match[slot()], identity); }))
      known_.clear();
    for (List& match : matches) {
      if (&match != &matches.front()) memory_.add(approximateBytes(match));
      output.push_back(std::move(match));
    }
  }

 private:
  Slot slot() const { return clause_.create.elements.front().variable.slot; }

  Value identityOf(List& row) const {
    List parts;
    for (const Expr& part : clause_.identity)
      parts.push_back(execution_.evaluator.value(part, row));
    if (clause_.eitherWay && std::is_gt(order(parts[1], parts[2]))) std::swap(parts[1], parts[2]);
    return parts;
  }

  /// A SET may take an element away from its identity, and so perhaps give it another.
  static bool stillHas(const Value& element, const Value& identity) {
    return allOf(identity.as<List>().front().as<Map>(), [&](const auto& entry) {
      return equals(entityOf(element)->property(entry.first), entry.second).value_or(false);
    });
  }

  std::vector<List> search(std::vector<List> rows) const {
    execution_.writer->flush();
    const bool foundNothing = execution_.foundNothing;  // Which is no mistake here.
    Rows found = runPipeline(execution_, clause_.match, eachOf(rows));
    Reservation memory(execution_.context.budget, "MERGE");
    std::vector<List> matches;
    takeRows(found, matches, memory);
    execution_.foundNothing = foundNothing;
    return matches;
  }

  std::vector<List> recall(const List& row, const List& elements) const {
    std::vector<List> matches(elements.size(), row);
    for (std::size_t i = 0; i < elements.size(); ++i) {
      matches[i][slot()] = elements[i];
      for (const BuildPath& path : clause_.create.paths) buildPath(path, matches[i]);
    }
    return matches;
  }

  Execution& execution_;
  const Merge& clause_;
  Reservation& memory_;
  ValueMap<List> known_;
};

}  // namespace

std::vector<List> merge(Execution& execution, const Merge& clause, std::vector<List> rows,
                        Reservation& memory) {
  Merger merger(execution, clause, memory);
  if (!clause.identity.empty() && rows.size() > 1 && execution.context.options.rewrites)
    merger.lookAhead(rows);
  std::vector<List> output;
  for (List& row : rows) {
    execution.context.interrupt.check();
    merger.mergeRow(std::move(row), output);
  }
  return output;
}

}  // namespace wend
