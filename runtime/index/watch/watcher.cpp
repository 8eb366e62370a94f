#include "runtime/index/watch/watcher.hpp"

namespace wend {

std::unique_ptr<Watcher> Watcher::of(Connection& connection) {
  return connection.dialect().traits().triggersCallFunctions ? postgresWatcher(connection)
                                                             : sqliteWatcher(connection);
}

void Watcher::refuse(const TableInfo& table, std::string_view what, std::string_view remedy) {
  throw Error(
      ErrorKind::Unsupported,
      fmt::format("a path index cannot track changes to `{}`, since it {}", table.name.name, what),
      {}, fmt::format("{}, or search without an index", remedy));
}

}  // namespace wend
