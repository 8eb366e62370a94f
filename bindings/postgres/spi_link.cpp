#include "bindings/postgres/spi_link.hpp"

#include "runtime/backend/postgres_text.hpp"

namespace wend::postgres {
namespace {

/// Until the level that is current ends. It may jump.
void setForLevel(const char* name, const char* value) {
  set_config_option(name, value, PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE, true, 0, false);
}

/// The server infers the types of the arguments, as it does for a client. It may jump.
SPIPlanPtr prepareWithInferredTypes(const char* text, int count) {
  auto* types = static_cast<Oid*>(palloc0(sizeof(Oid) * static_cast<std::size_t>(count)));
  if (count > 0) {
    auto* parsed = static_cast<RawStmt*>(linitial(pg_parse_query(text)));
    parse_analyze_varparams(parsed, text, &types, &count, nullptr);
  }
  for (Oid& type : std::span(types, static_cast<std::size_t>(count))) {
    if (type == InvalidOid || type == UNKNOWNOID) type = TEXTOID;
  }
  SPIPlanPtr plan = SPI_prepare_cursor(text, count, types, CURSOR_OPT_NO_SCROLL);
  if (plan == nullptr || SPI_keepplan(plan) != 0) elog(ERROR, "wend cannot prepare a statement");
  return plan;
}

/// It may jump.
Datum datumOfText(const std::string& text, Oid type) {
  Oid input = InvalidOid;
  Oid parameter = InvalidOid;
  getTypeInputInfo(type, &input, &parameter);
  return OidInputFunctionCall(input, const_cast<char*>(toServer(text)), parameter, -1);
}

/// One value of a row, in a form that takes no destructor.
using Cell = std::variant<std::monostate, bool, std::int64_t, double, std::string_view>;

/// Numbers and strings skip the type's output function. It may jump.
Cell cellOf(Datum datum, Oid type, ColumnType wanted) {
  if (wanted == ColumnType::Integer) {
    if (type == INT8OID) return std::int64_t{DatumGetInt64(datum)};
    if (type == INT4OID) return std::int64_t{DatumGetInt32(datum)};
  }
  if (wanted == ColumnType::Float && type == FLOAT8OID) return DatumGetFloat8(datum);
  if (wanted == ColumnType::Boolean && type == BOOLOID)
    return static_cast<bool>(DatumGetBool(datum));
  if (type == TEXTOID) {
    const text* stored = DatumGetTextPP(datum);
    return fromServer({VARDATA_ANY(stored), VARSIZE_ANY_EXHDR(stored)});
  }
  Oid output = InvalidOid;
  bool varies = false;
  getTypeOutputInfo(type, &output, &varies);
  return fromServer(OidOutputFunctionCall(output, datum));
}

Value valueOf(const Cell& cell, ColumnType type) {
  if (const auto* integer = std::get_if<std::int64_t>(&cell)) return *integer;
  if (const auto* number = std::get_if<double>(&cell)) return *number;
  if (const auto* text = std::get_if<std::string_view>(&cell)) return fromPostgres(*text, type);
  if (const auto* truth = std::get_if<bool>(&cell)) return *truth;
  return {};
}

/// Runs `release` when it goes, unless there is a failure.
template <class Release>
class Held {
 public:
  explicit Held(Release release) : release_(release) {}
  Held(const Held&) = delete;
  Held& operator=(const Held&) = delete;
  ~Held() { cleanUp(release_); }

 private:
  Release release_;
};

}  // namespace

SpiScope::SpiScope() {
  callServer([&] {
    SPI_connect();
    settingsLevel_ = NewGUCNestLevel();
    for (const auto& [name, value] : PostgresConnection::settings()) setForLevel(name, value);
  });
}

void SpiScope::close() const {
  callServer([&] {
    AtEOXact_GUC(true, settingsLevel_);
    SPI_finish();
  });
}

SpiLink::SpiLink()
    : scratch_(callServer([] {
        return AllocSetContextCreate(TopMemoryContext, "wend statement", ALLOCSET_DEFAULT_SIZES);
      })) {}

// Freeing memory and plans never fails, and no abort would do it.
SpiLink::~SpiLink() {
  forgetStatements();
  MemoryContextDelete(scratch_);
}

/// An open cursor has its own hold on its plan.
void SpiLink::forgetStatements() noexcept {
  for (const auto& entry : plans_) SPI_freeplan(entry.second);
  plans_.clear();
}

SPIPlanPtr SpiLink::prepared(const SqlStatement& statement, std::size_t argumentCount) {
  constexpr std::size_t kMostStatements = 500;
  std::string key = statement.text + (statement.byIndex ? '1' : '0');
  if (const auto known = plans_.find(key); known != plans_.end()) return known->second;
  if (plans_.size() == kMostStatements) forgetStatements();
  SPIPlanPtr plan = callServer([&] {
    MemoryContextSwitchTo(scratch_);
    return prepareWithInferredTypes(toServer(statement.text), static_cast<int>(argumentCount));
  });
  return plans_[std::move(key)] = plan;
}

template <class Start>
void SpiLink::execute(const SqlStatement& statement, const Arguments& arguments, View view,
                      Start start) {
  MemoryContextReset(scratch_);
  SPIPlanPtr plan = prepared(statement, arguments.size());
  callServer([&] {
    if (view != View::Active) CommandCounterIncrement();
    PushCopiedSnapshot(view == View::Latest ? GetTransactionSnapshot() : GetActiveSnapshot());
    if (view != View::Active) UpdateActiveSnapshotCommandId();
    const int level = NewGUCNestLevel();
    if (statement.byIndex) {
      for (const auto& [name, value] : PostgresConnection::steering()) setForLevel(name, value);
    }
    // Such as that a table which is to be dropped does not exist.
    if (statement.text.starts_with("DROP") || statement.text.starts_with("CREATE")) {
      setForLevel("client_min_messages", "error");
    }

    MemoryContextSwitchTo(scratch_);
    auto* datums = static_cast<Datum*>(palloc0(sizeof(Datum) * arguments.size()));
    auto* nulls = static_cast<char*>(palloc(arguments.size()));
    for (int i = 0; const std::optional<std::string>& argument : arguments) {
      nulls[i] = argument ? ' ' : 'n';
      if (argument) datums[i] = datumOfText(*argument, SPI_getargtypeid(plan, i));
      ++i;
    }
    start(plan, datums, nulls);
    AtEOXact_GUC(true, level);
    PopActiveSnapshot();
  });
}

std::int64_t SpiLink::run(const SqlStatement& statement, const Arguments& arguments, View view,
                          const RowSink& sink) {
  // wend computes a write from what it has read. Under READ COMMITTED the server would apply it to
  // a newer version of the row, and lose the change in between. This makes that a conflict.
  const int callersLevel = XactIsoLevel;
  if (view == View::OwnWrites) XactIsoLevel = std::max(callersLevel, XACT_REPEATABLE_READ);
  try {
    execute(statement, arguments, view, [&](SPIPlanPtr plan, Datum* datums, const char* nulls) {
      const int status = SPI_execute_snapshot(plan, datums, nulls, GetActiveSnapshot(), nullptr,
                                              view == View::Active, true, 0);
      if (status < 0)
        elog(ERROR, "wend cannot run a statement: %s", SPI_result_code_string(status));
    });
  } catch (...) {
    XactIsoLevel = callersLevel;
    throw;
  }
  XactIsoLevel = callersLevel;
  const auto changed = static_cast<std::int64_t>(SPI_processed);
  takeRows(statement.columns, sink);
  return changed;
}

Generator<List> SpiLink::stream(SqlStatement statement, Arguments arguments, View view) {
  constexpr long kRowsAtOnce = 512;
  // It is found by its name, since the rollback of a subtransaction may drop it.
  const char* portalName = nullptr;
  execute(statement, arguments, view, [&](SPIPlanPtr plan, Datum* datums, const char* nulls) {
    portalName = SPI_cursor_open(nullptr, plan, datums, nulls, true)->name;
  });
  const std::string name = portalName;
  const Held cursor([&] {
    if (Portal portal = SPI_cursor_find(name.c_str())) SPI_cursor_close(portal);
  });
  std::vector<List> batch;
  for (std::size_t count = kRowsAtOnce; count == kRowsAtOnce;) {
    callServer([&] { SPI_cursor_fetch(SPI_cursor_find(name.c_str()), true, kRowsAtOnce); });
    count = 0;
    takeRows(statement.columns, [&](List& row) {
      if (count == batch.size()) batch.emplace_back();
      batch[count++].swap(row);
    });
    for (List& row : std::span(batch).first(count)) co_yield row;
  }
}

void SpiLink::takeRows(const std::vector<ColumnType>& columns, const RowSink& sink) {
  SPITupleTable* table = SPI_tuptable;
  const Held rows([&] { SPI_freetuptable(table); });
  if (table == nullptr || !sink) return;
  if (std::ssize(columns) > table->tupdesc->natts) {
    throw Error(ErrorKind::Database, "a statement has fewer columns than wend expects");
  }
  std::vector<Cell> cells(columns.size());
  List row;
  for (HeapTuple tuple : std::span(table->vals, table->numvals)) {
    MemoryContextReset(scratch_);
    callServer([&] {
      MemoryContextSwitchTo(scratch_);
      for (int i = 0; Cell & cell : cells) {
        bool isNull = false;
        const Datum datum = heap_getattr(tuple, i + 1, table->tupdesc, &isNull);
        const Oid type = TupleDescAttr(table->tupdesc, i)->atttypid;
        cell = isNull ? Cell() : cellOf(datum, type, columns[i]);
        ++i;
      }
    });
    row.resize(columns.size());
    for (std::size_t i = 0; i < columns.size(); ++i) row[i] = valueOf(cells[i], columns[i]);
    sink(row);
  }
}

}  // namespace wend::postgres
