// Makes, mends and removes the tables and triggers of one index. All need an open transaction.
#pragma once

#include "runtime/index/base/stored_index.hpp"
#include "runtime/index/watch/change_log.hpp"

namespace wend {

/// The transaction must have begun with Watcher::isolate().
StoredIndex createIndex(Context& context, const std::string& name,
                        const ast::PathIndexDefinition& definition, std::optional<IndexKind> kind);

/// Says whether it could. If not, the triggers cannot be trusted, and the index has to be made
/// anew.
bool refreshIndex(Context& context, StoredIndex index);

void dropIndex(Connection& connection, const StoredIndex& index);

}  // namespace wend
