#include "scenario.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <fstream>
#include <set>
#include <sstream>

#include "notation.hpp"

namespace wend::tck {
namespace {

using Texts = std::vector<std::string>;

void require(bool condition, const std::string& otherwise) {
  if (!condition) throw std::runtime_error(otherwise);
}

bool has(const std::string& text, const char* part) { return text.find(part) != std::string::npos; }

/// The TCK calls nearly every mistake in the text a SyntaxError, so its detail decides.
std::set<ErrorKind> kindsFor(const std::string& error, const std::string& detail) {
  const bool ofType = detail == "InvalidArgumentType" || detail == "VariableTypeConflict";
  if (error == "SyntaxError") {
    if (detail == "NegativeIntegerArgument") return {ErrorKind::Argument};
    if (ofType)
      return {ErrorKind::Type,
              detail == "InvalidArgumentType" ? ErrorKind::Argument : ErrorKind::Semantic};
    return {ErrorKind::Syntax, ErrorKind::Semantic};
  }
  if (error == "TypeError" || (error == "ArgumentError" && ofType)) return {ErrorKind::Type};
  if (error == "ArgumentError") return {ErrorKind::Argument};
  if (error == "ArithmeticError") return {ErrorKind::Arithmetic};
  if (error == "EntityNotFound" || error.starts_with("Constraint")) return {ErrorKind::Data};
  if (error == "SemanticError" || error == "ParameterMissing" || error == "ProcedureError")
    return {ErrorKind::Semantic};
  return {};
}

std::vector<ValueType> typesNamed(const std::string& type) {
  if (has(type, "LIST")) return {ValueType::List};
  if (has(type, "NUMBER")) return {ValueType::Integer, ValueType::Float};
  for (const auto& [name, one] : {std::pair{"INTEGER", ValueType::Integer},
                                  {"FLOAT", ValueType::Float},
                                  {"STRING", ValueType::String},
                                  {"BOOLEAN", ValueType::Boolean},
                                  {"MAP", ValueType::Map}}) {
    if (has(type, name)) return {one};
  }
  return {};
}

/// The names and types in "(a :: INTEGER?, b :: STRING?)", at the first bracket from `from` on.
std::vector<std::pair<std::string, std::string>> fieldsOf(const std::string& signature,
                                                          std::size_t from) {
  const std::size_t open = signature.find('(', from) + 1;
  std::istringstream list(signature.substr(open, signature.find(')', open) - open));
  std::vector<std::pair<std::string, std::string>> fields;
  for (std::string field; std::getline(list >> std::ws, field, ',');) {
    fields.emplace_back(field.substr(0, field.find(' ')), field.substr(field.find("::")));
  }
  return fields;
}

class Run {
 public:
  Run(Subject& subject, const std::filesystem::path& graphs) : subject_(subject), graphs_(graphs) {}

  void take(const Step& step) {
    const std::string& text = step.text;
    if (has(text, "should be raised at")) return expectError(text);
    finish();
    if (text == "any graph" || text == "an empty graph") return;
    if (has(text, "having executed")) return script(step.block);
    if (text.starts_with("executing")) return execute(step.block);
    if (text.starts_with("the result should be")) return expectRows(step);
    if (text == "no side effects" || text == "the side effects should be:")
      return expectEffects(step.table);
    if (text.starts_with("there exists a procedure ")) return declare(step);
    if (text.starts_with("parameter")) {
      for (const auto& row : step.table) parameters_[row.at(0)] = valueOf(row.at(1));
      return;
    }
    require(text.starts_with("the ") && text.ends_with(" graph"), "unknown step: " + text);
    const std::string name = text.substr(4, text.size() - 10);
    std::ifstream file(graphs_ / name / (name + ".cypher"));
    require(file.good(), "cannot read the graph " + name);
    script((std::ostringstream() << file.rdbuf()).str());
  }

  void finish() const {
    if (failure_)
      throw std::runtime_error(fmt::format("{}: {}", describe(failure_->kind()), failure_->what()));
  }

 private:
  /// By the name of each kind of side effect, the things of that kind.
  using State = std::map<std::string, std::set<std::string>>;

  void script(std::string_view text) {
    while (!isBlank(text)) {
      const std::size_t length = statementLength(text).value_or(text.size());
      subject_.ask(text.substr(0, length), parameters_);
      text.remove_prefix(length);
    }
  }

  Value valueOf(const std::string& literal) {
    return subject_.ask("RETURN " + literal).rows.at(0)[0];
  }

  State observe() {
    State state = {{"nodes", {}}, {"relationships", {}}, {"labels", {}}, {"properties", {}}};
    const auto add = [&](const char* kind, const ElementParts& element) {
      state[kind].insert(element.id);
      for (const auto& [key, value] : element.properties) {
        state["properties"].insert(
            fmt::format("{} {} {}", element.id, key, canonicalValue(value, false)));
      }
    };
    for (const Row& row : subject_.ask("MATCH (n) RETURN n").rows) {
      const ElementParts node = partsOf(row[0]).value();
      add("nodes", node);
      state["labels"].insert(node.labels.begin(), node.labels.end());
    }
    for (const Row& row : subject_.ask("MATCH ()-[r]->() RETURN r").rows) {
      add("relationships", partsOf(row[0]).value());
    }
    return state;
  }

  void execute(const std::string& query) {
    query_ = query;
    before_ = observe();
    rows_.clear();
    try {
      test::Answer answer = subject_.ask(query, parameters_);
      columns_ = std::move(answer.columns);
      rows_ = std::move(answer.rows);
    } catch (const Error& error) {
      failure_ = error;
    }
  }

  /// "a SyntaxError should be raised at compile time: UndefinedVariable"
  void expectError(const std::string& text) {
    require(failure_.has_value(), "there was no error, but " + text);
    const std::size_t start = text.find(' ') + 1;
    const auto kinds = kindsFor(text.substr(start, text.find(' ', start) - start),
                                text.substr(text.rfind(' ') + 1));
    if (failure_ && kinds.contains(failure_->kind())) failure_.reset();
    finish();
    expectEffects({});
    if (!has(text, "compile time")) return;
    try {
      subject_.plan(query_, parameters_);
    } catch (const Error&) {
      return;
    }
    require(false, "the error came only once the query ran");
  }

  void expectRows(const Step& step) const {
    const bool sortLists = has(step.text, "ignoring element order");
    const Texts header = step.table.empty() ? columns_ : step.table.front();
    const bool sameNames =
        std::is_permutation(header.begin(), header.end(), columns_.begin(), columns_.end());
    require(subject_.isExtension() ? rows_.empty() || sameNames : header == columns_,
            fmt::format("the columns are {}", fmt::join(columns_, ", ")));
    Texts expected;
    for (std::size_t i = 1; i < step.table.size(); ++i) {
      std::string& line = expected.emplace_back();
      for (const std::string& cell : step.table[i]) line += canonicalText(cell, sortLists) + " | ";
    }
    Texts found;
    for (const Row& row : rows_) {
      std::string& line = found.emplace_back();
      for (const std::string& name : header) line += canonicalValue(row[name], sortLists) + " | ";
    }
    if (!has(step.text, ", in order")) {
      std::sort(expected.begin(), expected.end());
      std::sort(found.begin(), found.end());
    }
    require(expected == found, fmt::format("expected {}\n  but got {}", fmt::join(expected, "; "),
                                           fmt::join(found, "; ")));
  }

  void expectEffects(const Table& table) {
    std::map<std::string, std::size_t> expected;
    for (const auto& row : table) expected[row.at(0)] = std::stoul(row.at(1));
    const auto compare = [&](const std::string& effect, const std::set<std::string>& in,
                             const std::set<std::string>& notIn) {
      const auto count = std::count_if(
          in.begin(), in.end(), [&](const std::string& one) { return !notIn.contains(one); });
      require(static_cast<std::size_t>(count) == expected[effect],
              fmt::format("{} is {}, not {}", effect, count, expected[effect]));
    };
    for (const auto& [kind, after] : observe()) {
      compare('+' + kind, after, before_[kind]);
      compare('-' + kind, before_[kind], after);
    }
  }

  /// Its table has a column for each argument and each result.
  void declare(const Step& step) {
    const std::string signature =
        step.text.substr(std::string_view("there exists a procedure ").size());
    Procedure procedure{signature.substr(0, signature.find('('))};
    for (const auto& [name, type] : fieldsOf(signature, 0)) {
      procedure.arguments.push_back(name);
      procedure.argumentTypes.push_back(typesNamed(type));
    }
    for (const auto& field : fieldsOf(signature, signature.find(')')))
      procedure.columns.push_back(field.first);
    std::vector<List> table;
    for (std::size_t i = 1; i < step.table.size(); ++i) {
      List& row = table.emplace_back();
      for (const std::string& cell : step.table[i]) row.push_back(valueOf(cell));
    }
    procedure.run = [table](const List& arguments) {
      std::vector<List> rows;
      for (const List& row : table) {
        if (std::equal(arguments.begin(), arguments.end(), row.begin()))
          rows.emplace_back(row.begin() + std::ssize(arguments), row.end());
      }
      return rows;
    };
    subject_.registerProcedure(std::move(procedure));
  }

  Subject& subject_;
  const std::filesystem::path& graphs_;
  Map parameters_;
  std::string query_;
  State before_;
  Texts columns_;
  std::vector<Row> rows_;
  std::optional<Error> failure_;
};

}  // namespace

void runScenario(const Scenario& scenario, Subject& subject, const std::filesystem::path& graphs) {
  Run run(subject, graphs);
  for (const Step& step : scenario.steps) run.take(step);
  run.finish();
}

}  // namespace wend::tck
