#include "bindings/postgres/row_store.hpp"

#include "core/strings.hpp"

namespace wend::postgres {
namespace {

/// It may jump.
TupleDesc shapeOf(const ReturnSetInfo& result, RowForm form) {
  if (form == RowForm::Object) {
    TupleDesc shape = CreateTemplateTupleDesc(1);
    TupleDescInitEntry(shape, 1, "wend", JSONBOID, -1, 0);
    return shape;
  }
  if (result.expectedDesc == nullptr) {
    ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR), errmsg("wend_rows() needs a list of columns"),
            errhint("call it in FROM, as in wend_rows(...) AS leg (id bigint, km float8)"));
  }
  return CreateTupleDescCopy(result.expectedDesc);
}

/// Makes a memory context the current one while it lives.
class Allocating {
 public:
  explicit Allocating(MemoryContext memory) : before_(MemoryContextSwitchTo(memory)) {}
  Allocating(const Allocating&) = delete;
  Allocating& operator=(const Allocating&) = delete;
  ~Allocating() { MemoryContextSwitchTo(before_); }

 private:
  MemoryContext before_;
};

}  // namespace

RowStore::RowStore(FunctionCallInfo call, RowForm form) : form_(form) {
  callServer([&] {
    auto* result = reinterpret_cast<ReturnSetInfo*>(call->resultinfo);
    if (result == nullptr || result->type != T_ReturnSetInfo ||
        (result->allowedModes & SFRM_Materialize) == 0) {
      ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
              errmsg("wend gives a set of rows, which cannot be taken here"));
    }
    rowMemory_ = AllocSetContextCreate(CurrentMemoryContext, "wend row", ALLOCSET_DEFAULT_SIZES);
    MemoryContextSwitchTo(result->econtext->ecxt_per_query_memory);
    result->setDesc = shape_ = shapeOf(*result, form);
    result->setResult = store_ = tuplestore_begin_heap(
        (result->allowedModes & SFRM_Materialize_Random) != 0, false, work_mem);
    result->returnMode = SFRM_Materialize;
  });
  for (int i = 0; form == RowForm::Columns && i < shape_->natts; ++i) {
    types_.emplace_back(TupleDescAttr(shape_, i)->atttypid, TupleDescAttr(shape_, i)->atttypmod);
  }
}

void RowStore::fill(Result& result) {
  const std::vector<std::string>& columns = result.columns();
  if (form_ == RowForm::Columns && !columns.empty() && columns.size() != types_.size()) {
    throw Error(ErrorKind::Type,
                fmt::format("the query returns {}, but the call lists {}",
                            counted(std::ssize(columns), "column"), types_.size()),
                {}, "list a column and its type for each of " + join(columns, ", "));
  }
  std::vector<std::string> keys;
  keys.reserve(columns.size());
  for (const std::string& column : columns) {
    keys.push_back((keys.empty() ? "" : ",") + toJson(column) + ':');
  }
  std::string json;
  for (const Row& row : result) {
    MemoryContextReset(rowMemory_);
    const Allocating scope(rowMemory_);
    if (form_ == RowForm::Columns) {
      add(row.values());
      continue;
    }
    json = '{';
    for (std::size_t i = 0; i < keys.size(); ++i) (json += keys[i]) += toJson(row[i]);
    json += '}';
    callServer([&] {
      CHECK_FOR_INTERRUPTS();
      Datum object = DirectFunctionCall1(jsonb_in, CStringGetDatum(toServer(json)));
      bool isNull = false;
      tuplestore_putvalues(store_, shape_, &object, &isNull);
    });
  }
  MemoryContextReset(rowMemory_);
}

void RowStore::add(std::span<const Value> values) {
  auto* datums =
      callServer([&] { return static_cast<Datum*>(palloc(sizeof(Datum) * values.size())); });
  auto* nulls = callServer([&] { return static_cast<bool*>(palloc(values.size())); });
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::optional<Datum> datum = datumOf(values[i], i);
    datums[i] = datum.value_or(0);
    nulls[i] = !datum;
  }
  callServer([&] {
    CHECK_FOR_INTERRUPTS();
    tuplestore_putvalues(store_, shape_, datums, nulls);
  });
}

std::optional<Datum> RowStore::datumOf(const Value& value, std::size_t column) const {
  int state = 0;
  std::string detail;
  try {
    return types_[column].datumOf(value);
  } catch (const Misfit& misfit) {
    state = misfit.state;
    detail = misfit.detail;
  } catch (const Error&) {
    if (failure() == nullptr || isInterruption(*failure())) throw;
    state = failure()->sqlerrcode;
    detail = failure()->message;
    dismissFailure();
  }
  const std::string kind(describe(value.type()));
  callServer([&] {
    ereport(ERROR, errcode(state),
            errmsg("column \"%s\" is %s, which does not fit the type %s",
                   NameStr(TupleDescAttr(shape_, static_cast<int>(column))->attname), kind.c_str(),
                   types_[column].name().c_str()),
            errdetail_internal("%s", detail.c_str()),
            errhint("convert it in the query, or list it as jsonb or text, which take anything"));
  });
  return std::nullopt;
}

}  // namespace wend::postgres
