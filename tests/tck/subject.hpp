// What the scenarios are run on: the library, or the PostgreSQL extension.
#pragma once

#include "../support/extension_client.hpp"

namespace wend::tck {

class Subject {
 public:
  Subject(const std::string& location, bool throughExtension) {
    if (throughExtension) {
      extension_ = std::make_unique<test::ExtensionClient>(location);
    } else {
      library_ = std::make_unique<Database>(location);
    }
  }

  /// If so, it has no procedures of the caller's, and its columns have no order.
  bool isExtension() const { return extension_ != nullptr; }

  test::Answer ask(std::string_view statement, const Map& parameters = {}) {
    return extension_ ? extension_->ask(statement, parameters)
                      : test::answerOf(library_->query(statement, parameters));
  }

  /// Throws if the statement cannot be planned.
  void plan(const std::string& statement, const Map& parameters) {
    if (extension_) {
      extension_->ask("EXPLAIN " + statement, parameters);
    } else {
      library_->query("EXPLAIN " + statement, parameters);
    }
  }

  void set(const std::string& option, const std::string& value) {
    extension_ ? extension_->set(option, value) : library_->set(option, value);
  }

  void registerProcedure(Procedure procedure) { library_->registerProcedure(std::move(procedure)); }

 private:
  std::unique_ptr<Database> library_;
  std::unique_ptr<test::ExtensionClient> extension_;
};

}  // namespace wend::tck
