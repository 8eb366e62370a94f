// Statements that tell whether tables still have the rows that an earlier transaction saw, from the
// transaction ids that PostgreSQL stores in each row. See runtime/search/arcs/census.hpp.
#pragma once

#include <span>

#include "codegen/dialect.hpp"

namespace wend {

/// Whether a change leaves a new version of the row, marked with its transaction.
bool hasRowVersions(const Dialect& dialect);

/// One row: a text that changes with all that can alter what the tables' rows read as without
/// writing them, and then the ids of the snapshot's oldest running transaction and of its next one.
/// No row if rowVersionsSql() would be refused.
SqlStatement tableDefinitionsSql(const Dialect& dialect, std::span<const TableInfo* const> tables);

/// Takes the low 32 bits of two transaction ids, as text. Gives how many rows the table has, and
/// how many of them were written by those transactions or by one in between.
SqlStatement rowVersionsSql(const Dialect& dialect, const TableInfo& table);

}  // namespace wend
