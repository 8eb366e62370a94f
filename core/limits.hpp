// Every fixed limit, each with its reason. docs/limits.md lists those that users can meet.
#pragma once

#include <cstddef>
#include <cstdint>

namespace wend::limits {

/// The text of one statement.
inline constexpr std::size_t kStatementBytes = std::size_t{32} << 20U;

/// Tokens of one statement, each of which takes up to 400 bytes in its tree and plan. A list of
/// literals is one.
inline constexpr std::size_t kStatementTokens = 12'000'000;

/// Tokens that are parsed at once, each of which then takes up to a kilobyte.
inline constexpr std::size_t kPartTokens = 2'000'000;

/// Labels, types or columns in one list. Each is compared with the others.
inline constexpr std::size_t kListedNames = 2000;

/// Parts of the b in a < b < c, which is built twice, and so doubles with each level of nesting.
inline constexpr std::size_t kRepeatedOperand = 1000;

/// Brackets and CASEs inside one another. The parser recurses a dozen frames for each.
inline constexpr std::size_t kNesting = 100;

/// Links in a chain such as a + b + c or a.b.c, each of which deepens the expression's tree.
inline constexpr std::size_t kChainLinks = 1000;

/// Depth of an expression's tree, over which the binder and the evaluator recurse. It leaves room
/// for the longest chain inside the deepest brackets.
inline constexpr std::size_t kExpressionDepth = kChainLinks + 2 * kNesting;

/// Parts of one a AND b AND c that become operators of their own. The rest share the last.
inline constexpr std::size_t kSeparateConditions = 1000;

/// Notices about the names in one statement. Each is compared with the others.
inline constexpr std::size_t kNotices = 100;

/// Operators in one plan. Each pulls rows from the one before, on the stack.
inline constexpr std::size_t kPlanSteps = 2000;

/// Depth of lists and maps inside one another, over which comparing and printing recurse.
inline constexpr std::size_t kValueDepth = 500;

/// Items in a list that range() builds. UNWIND streams a range of any length.
inline constexpr std::int64_t kRangeLength = 50'000'000;

/// A string that a query builds. Neither database stores one of a gigabyte.
inline constexpr std::size_t kStringBytes = std::size_t{256} << 20U;

/// The bytes of a text times the instructions of the regular expression that it is matched with.
/// RE2 cannot be interrupted, and at its slowest takes under a second for this much.
inline constexpr std::size_t kRegexSteps = 100'000'000;

/// Bytes in one field of an imported file, or in one row. A quote that never closes ends here.
inline constexpr std::size_t kImportFieldBytes = std::size_t{64} << 20U;

/// Columns of an imported file. PostgreSQL allows a table 1,600.
inline constexpr std::size_t kImportColumns = 1500;

/// Depth of an expression that is handed to the database. SQLite's parser has a stack of 100.
inline constexpr std::size_t kSqlDepth = 8;

/// Items of an IN list that are handed to the database, which bounds its parameters.
inline constexpr std::size_t kSqlListLength = 200;

/// The translated expressions of one SQL statement together, by Sql::size(). That is under 7,000
/// parameters, of the 32,766 that SQLite allows by default and the 65,535 of PostgreSQL.
inline constexpr std::size_t kSqlExpressionBytes = 64'000;

/// Parts of an expression that are tried as SQL. Some are tried twice at each level of nesting.
inline constexpr std::size_t kSqlParts = 5000;

/// Walks that `supersteps` may keep for one source and node. It pays for all before it gives one.
inline constexpr std::int64_t kWalksPerNode = 1000;

/// Threads of one statement, whatever the option allows. More would only wait for memory.
inline constexpr std::size_t kThreads = 64;

/// Totals are summed as doubles, which hold integers exactly up to here.
inline constexpr double kExactTotal = 9007199254740992.0;

/// Float totals tie when they differ by less than this share.
inline constexpr double kTieTolerance = 1e-9;

/// How long to wait for another program's lock on a SQLite file.
inline constexpr int kLockWaitSeconds = 5;

/// The version of the wend_* tables that this release writes, and the newest that it reads.
inline constexpr std::int64_t kFormatVersion = 1;

}  // namespace wend::limits
