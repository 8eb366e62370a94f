#include "runtime/search/arcs/kept_arcs.hpp"

#include "codegen/census_sql.hpp"
#include "core/tuning.hpp"

namespace wend {
namespace {

std::optional<std::string> versionOf(Context& context) {
  std::vector<const TableInfo*> tables;
  for (const bool ofEdges : {false, true}) {
    for (const ElementTable* table : context.graph.tables(ofEdges)) {
      if (!table->implicit()) addUnique(tables, table->info.get());
    }
  }
  const std::optional<std::string> version = context.connection.versionOf(tables);
  return version ? std::optional(*version + ' ' + context.graph.name) : std::nullopt;
}

}  // namespace

KeptArcs::KeptArcs(Context& context)
    : entries_(context.connection.attached<Entries>()),
      mostBytes_(std::min(tuning::kKeptArcBytes, context.budget.limit() / 4)),
      version_(versionOf(context)) {
  if (version_ == entries_.version) return;
  entries_.version = version_.value_or("");
  if (!hasRowVersions(context.dialect())) entries_.list.clear();
  for (Entry& entry : entries_.list) entry.saved.noteCommit();
}

void KeptArcs::restore(ArcStore& store) {
  if (version_ != entries_.version) return;
  const auto found = std::ranges::find(entries_.list, store.key(), &Entry::key);
  if (found == entries_.list.end()) return;
  if (found->saved.bytes() <= mostBytes_) store.restore(std::move(found->saved), mostBytes_);
  entries_.list.erase(found);
}

void KeptArcs::keep(ArcStore& store) noexcept {
  if (version_ != entries_.version) return;
  try {
    std::optional<SavedArcs> saved = store.release();
    if (saved) entries_.list.push_front({store.key(), std::move(*saved)});
  } catch (const std::exception&) {
    return;  // Memory has run out, so it is better to free the arcs.
  }
  std::size_t bytes = 0;
  std::size_t count = 0;
  entries_.list.remove_if([&](const Entry& entry) {
    if (bytes + entry.saved.bytes() > mostBytes_ || ++count > tuning::kKeptArcCaches) return true;
    bytes += entry.saved.bytes();
    return false;
  });
}

}  // namespace wend
