// Makes, refreshes and removes the tables and triggers of one index. All need an open transaction.
#pragma once

#include "runtime/index/base/index_kind.hpp"
#include "runtime/index/watch/change_log.hpp"

namespace wend {

/// The transaction must have begun with Watcher::isolate(). With no kind, it chooses one.
StoredIndex createIndex(Context& context, const std::string& name,
                        const ast::PathIndexDefinition& definition, const IndexKind* kind);

/// Says whether it could. If not, the triggers cannot be trusted, and the index has to be made
/// anew.
bool refreshIndex(Context& context, StoredIndex index);

void dropIndex(Connection& connection, const StoredIndex& index);

}  // namespace wend
