// The rows that a call gives to its caller.
//
// All are stored before the call returns, as the server does anyway for a function in FROM. So wend
// holds nothing that a LIMIT or a closed cursor could leave behind. The store spills to disk past
// work_mem.
#pragma once

#include <span>
#include <vector>

#include "bindings/postgres/datums.hpp"
#include "wend/result.hpp"

namespace wend::postgres {

enum class RowForm {
  Object,   ///< One jsonb, with a member for each column.
  Columns,  ///< The columns that the caller lists.
};

class RowStore {
 public:
  /// Makes itself the call's result.
  RowStore(FunctionCallInfo call, RowForm form);

  void fill(Result& result);

 private:
  void add(std::span<const Value> values);
  std::optional<Datum> datumOf(const Value& value, std::size_t column) const;

  RowForm form_;
  TupleDesc shape_ = nullptr;
  Tuplestorestate* store_ = nullptr;
  /// For one row. It goes with the caller's memory for the call.
  MemoryContext rowMemory_ = nullptr;
  std::vector<SqlType> types_;
};

}  // namespace wend::postgres
