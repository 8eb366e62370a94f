// Checks a graph's definition against the tables that it names.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "parser/ast.hpp"
#include "planner/key_rules.hpp"

namespace wend {

/// Describes the named table, or throws Error.
using TableLookup = std::function<std::shared_ptr<const TableInfo>(
    const std::optional<ast::Name>& schema, const ast::Name& table)>;

/// Throws Error, with a position in the definition, at whatever does not fit.
Graph resolveGraph(const ast::CreateGraph& definition, const TableLookup& lookup,
                   const KeyRules& keyRules);

}  // namespace wend
