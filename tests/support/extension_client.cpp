#include "extension_client.hpp"

#include <libpq-fe.h>

#include <map>

namespace wend::test {
namespace {

std::string fieldOf(const PGresult* report, int field) {
  const char* text = PQresultErrorField(report, field);
  return text != nullptr ? text : "";
}

/// As docs/postgres.md lists them.
ErrorKind kindOfState(const std::string& state) {
  static const std::map<std::string, ErrorKind> kKinds = {
      {"42601", ErrorKind::Syntax},      {"42000", ErrorKind::Semantic},
      {"0A000", ErrorKind::Unsupported}, {"42804", ErrorKind::Type},
      {"22023", ErrorKind::Argument},    {"22012", ErrorKind::Arithmetic},
      {"22003", ErrorKind::Arithmetic},  {"22000", ErrorKind::Data},
      {"53200", ErrorKind::Limit},       {"54000", ErrorKind::Limit},
      {"57014", ErrorKind::Cancelled}};
  const auto known = kKinds.find(state);
  return known != kKinds.end() ? known->second : ErrorKind::Database;
}

}  // namespace

Answer answerOf(Result result) {
  Answer answer{result.columns()};
  for (const Row& row : result) answer.rows.push_back(row);
  answer.notices = result.notices();
  return answer;
}

ExtensionClient::ExtensionClient(const std::string& location)
    : connection_(PQconnectdb(location.c_str()), PQfinish) {
  PQsetNoticeReceiver(
      connection_.get(),
      [](void* notices, const PGresult* report) {
        static_cast<std::vector<Notice>*>(notices)->push_back(
            {fieldOf(report, PG_DIAG_MESSAGE_PRIMARY), {}, fieldOf(report, PG_DIAG_MESSAGE_HINT)});
      },
      &notices_);
  run("CREATE EXTENSION IF NOT EXISTS wend SCHEMA public", {});
}

std::vector<std::string> ExtensionClient::run(const char* sql,
                                              const std::vector<std::string>& arguments) {
  std::vector<const char*> texts;
  texts.reserve(arguments.size());
  for (const std::string& argument : arguments) texts.push_back(argument.c_str());
  notices_.clear();
  const std::unique_ptr<PGresult, void (*)(PGresult*)> result(
      PQexecParams(connection_.get(), sql, static_cast<int>(texts.size()), nullptr, texts.data(),
                   nullptr, nullptr, 0),
      PQclear);
  if (PQresultStatus(result.get()) == PGRES_FATAL_ERROR) {
    throw Error(kindOfState(fieldOf(result.get(), PG_DIAG_SQLSTATE)),
                PQerrorMessage(connection_.get()));
  }
  std::vector<std::string> values(static_cast<std::size_t>(PQntuples(result.get())));
  for (int i = 0; std::string & value : values) value = PQgetvalue(result.get(), i++, 0);
  return values;
}

Answer ExtensionClient::ask(std::string_view statement, const Map& parameters) {
  Answer answer;
  if (statement == "BEGIN" || statement == "COMMIT" || statement == "ROLLBACK") {
    run(std::string(statement).c_str(), {});
    return answer;
  }
  std::shared_ptr<const std::vector<std::string>> columns;
  for (const std::string& json :
       run("SELECT * FROM public.wend($1, $2)", {std::string(statement), toJson(parameters)})) {
    const Value object = fromJson(json);
    List values;
    for (const auto& [name, value] : object.as<Map>()) {
      if (!columns) answer.columns.push_back(name);
      values.push_back(value);
    }
    if (!columns) columns = std::make_shared<const std::vector<std::string>>(answer.columns);
    answer.rows.emplace_back(columns, std::move(values));
  }
  answer.notices = notices_;
  return answer;
}

void ExtensionClient::set(const std::string& option, const std::string& value) {
  run("SELECT set_config($1, $2, false)", {"wend." + option, value});
}

}  // namespace wend::test
