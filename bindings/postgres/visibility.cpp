#include "bindings/postgres/visibility.hpp"

#include <algorithm>
#include <span>

#include "core/utility.hpp"

namespace wend::postgres {
namespace {

/// Counts changes to the catalog, and this session's own commits and rollbacks of writes. The
/// latter can leave the next snapshot just like the last.
std::uint64_t changeCount = 0;
std::uint64_t transactionCount = 0;
/// In this transaction, the first commands that see all changes to the catalog and all of wend's
/// writes.
CommandId afterCatalogChange = FirstCommandId;
CommandId afterWrite = FirstCommandId;

bool hasWritten() { return TransactionIdIsValid(GetTopTransactionIdIfAny()); }

void noteCatalogChange() {
  ++changeCount;
  if (hasWritten()) afterCatalogChange = GetCurrentCommandId(false) + 1;
}

void onTransaction(XactEvent event, void* /*data*/) {
  if (event != XACT_EVENT_COMMIT && event != XACT_EVENT_ABORT && event != XACT_EVENT_PREPARE)
    return;
  if (hasWritten()) ++changeCount;
  ++transactionCount;
  afterCatalogChange = afterWrite = FirstCommandId;
}

void onSubtransaction(SubXactEvent event, SubTransactionId /*own*/, SubTransactionId /*parent*/,
                      void* /*data*/) {
  if (event == SUBXACT_EVENT_ABORT_SUB && hasWritten()) ++changeCount;
}

bool holdsLock(const LOCKTAG& tag, LOCKMODE mode) {
#if PG_VERSION_NUM >= 170000
  return LockHeldByMe(&tag, mode, false);
#else
  return LockHeldByMe(&tag, mode);
#endif
}

}  // namespace

void followServer() {
  RegisterXactCallback(onTransaction, nullptr);
  RegisterSubXactCallback(onSubtransaction, nullptr);
  // A table's entry covers its columns, indexes, triggers, policies and privileges.
  CacheRegisterRelcacheCallback([](Datum, Oid) { noteCatalogChange(); }, 0);
  for (const auto cache :
       {AUTHMEMROLEMEM, AUTHOID, COLLOID, CONSTROID, ENUMOID, NAMESPACEOID, PROCOID, TYPEOID}) {
    CacheRegisterSyscacheCallback(
        cache, [](Datum, auto, uint32) { noteCatalogChange(); }, 0);
  }
}

std::string describeReader() {
  std::string text = std::to_string(GetUserId());
  for (const char* name :
       {"search_path", "row_security", "TimeZone", "lc_monetary", "bytea_output"}) {
    (text += '\n') += callServer([&] { return GetConfigOption(name, false, false); });
  }
  return text;
}

void noteWrite() {
  callServer([] {
    CommandCounterIncrement();
    afterWrite = GetCurrentCommandId(false);
  });
}

bool callerMissesWrite() {
  return !ActiveSnapshotSet() || GetActiveSnapshot()->curcid < afterWrite;
}

void SnapshotHistory::advance() {
  const SnapshotData& snapshot = *GetActiveSnapshot();
  // A standby lists all that is running among the subtransactions.
  const std::span<const TransactionId> listed =
      snapshot.takenDuringRecovery
          ? std::span(snapshot.subxip, static_cast<std::size_t>(snapshot.subxcnt))
          : std::span(snapshot.xip, snapshot.xcnt);
  std::vector<TransactionId> running(listed.begin(), listed.end());
  std::ranges::sort(running);

  const auto hadEnded = [&](TransactionId id) {
    return TransactionIdPrecedes(id, next_) && !std::ranges::binary_search(running_, id);
  };
  if (TransactionIdPrecedes(snapshot.xmax, next_) || anyOf(running, hadEnded)) ++era_;
  next_ = snapshot.xmax;
  running_ = std::move(running);

  // A serializable transaction has to read for itself, so that the server can find its conflicts.
  version_ = fmt::format("{} {} {} {}", changeCount, std::min(snapshot.curcid, afterCatalogChange),
                         IsolationIsSerializable() ? transactionCount + 1 : 0, next_);
  for (const TransactionId id : running_) version_ += fmt::format(" {}", id);
}

bool WatchedTables::mayBeWritten() const {
  return hasWritten() && anyOf(tables_, [](Oid table) {
           LOCKTAG tag;
           SET_LOCKTAG_RELATION(tag, MyDatabaseId, table);
           for (LOCKMODE mode = RowExclusiveLock; mode <= AccessExclusiveLock; ++mode) {
             if (holdsLock(tag, mode)) return true;
           }
           return false;
         });
}

bool WatchedTables::awaitTriggers() const {
  return mayBeWritten() && anyOf(tables_, AfterTriggerPendingOnRel);
}

}  // namespace wend::postgres
