#include "wend/database.hpp"

#include "parser/parser.hpp"
#include "runtime/api/session.hpp"
#include "runtime/schema/describe_graph.hpp"
#include "runtime/schema/suggest_graph.hpp"

namespace wend {

struct PreparedStatement::Parsed {
  std::shared_ptr<Session> session;
  ast::Statement statement;
};

Result PreparedStatement::run(const Map& parameters) const {
  return parsed_->session->query(parsed_->statement, parameters);
}

Database::Transaction::~Transaction() {
  try {
    if (session_ && session_->inTransaction()) rollback();
  } catch (const Error&) {
    // The connection is lost, and the transaction with it.
  }
}

void Database::Transaction::commit() { end("COMMIT"); }
void Database::Transaction::rollback() { end("ROLLBACK"); }

void Database::Transaction::end(std::string_view statement) {
  if (!session_) throw Error(ErrorKind::Semantic, "this transaction has ended already");
  session_->query(statement, {});
  session_.reset();
}

Database::Database(const std::string& location, const OpenOptions& options)
    : session_(std::make_shared<Session>(location, options)) {}

Result Database::query(std::string_view statement, const Map& parameters) {
  return session_->query(statement, parameters);
}

PreparedStatement Database::prepare(std::string_view statement) {
  using Parsed = PreparedStatement::Parsed;
  return PreparedStatement(std::make_shared<const Parsed>(Parsed{session_, parse(statement)}));
}

Database::Transaction Database::begin() {
  query("BEGIN");
  return Transaction(session_);
}

Schema Database::schema(const std::string& graph) {
  std::optional<ast::Name> name;
  if (!graph.empty()) name = {graph, {.length = 0}};
  Schema schema;
  session_->inspect([&](Connection& connection, Catalog& catalog) {
    schema = describeGraph(connection, catalog.open(name));
  });
  return schema;
}

std::string Database::suggestGraph() {
  std::string statement;
  session_->inspect([&](Connection& connection, Catalog& catalog) {
    if (catalog.list().empty()) statement = guessGraph(connection);
  });
  return statement;
}

ImportReport Database::import(const ImportRequest& request) { return session_->import(request); }

void Database::set(std::string_view option, std::string_view value) {
  session_->options().set(option, value);
}

Map Database::options() const { return session_->options().toMap(); }

void Database::use(const std::string& graph) { session_->use({graph, {.length = 0}}); }

void Database::registerProcedure(Procedure procedure) {
  session_->registerProcedure(std::move(procedure));
}

void Database::onProgress(ProgressHandler handler) { session_->onProgress(std::move(handler)); }

bool Database::inTransaction() const { return session_->inTransaction(); }

void Database::cancel() noexcept { session_->cancel(); }

std::string_view version() { return WEND_VERSION; }

}  // namespace wend
