#include "wend/database.hpp"

#include "runtime/api/session.hpp"

namespace wend {

Database::Database(const std::string& location, const OpenOptions& options)
    : session_(std::make_shared<Session>(location, options)) {}

Result Database::query(std::string_view statement, const Map& parameters) {
  return session_->query(statement, parameters);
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
