// How wend reports failures and advice.
#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace wend {

/// A stretch of a statement's text. Lines and columns count from 1, in Unicode characters.
struct Position {
  std::size_t line = 1;
  std::size_t column = 1;
  std::size_t length = 1;
};

enum class ErrorKind {
  Syntax,       ///< The text is not Cypher.
  Semantic,     ///< The text is Cypher, but means nothing here.
  Unsupported,  ///< The text is valid, but wend does not do that.
  Type,         ///< A value has the wrong type.
  Argument,     ///< A value has the right type, and is out of range.
  Arithmetic,   ///< An integer overflowed, or was divided by zero.
  Data,         ///< The rows break a rule of the graph: a bad cost, a duplicate key.
  Import,       ///< A file cannot be imported.
  Connection,   ///< The database cannot be opened, or the connection was lost.
  Database,     ///< The database refused a statement.
  Limit,        ///< A fixed limit, the memory budget or the timeout was passed.
  Cancelled,    ///< Database::cancel() was called.
};

/// The kind as a message would name it, such as "syntax error".
std::string_view describe(ErrorKind kind);

/// The only exception that wend throws. what() gives the cause, without position or hint.
class Error : public std::runtime_error {
 public:
  Error(ErrorKind kind, const std::string& message, std::optional<Position> position = {},
        std::string hint = {});

  ErrorKind kind() const noexcept { return kind_; }
  /// Where in the statement the cause lies, if it lies there.
  const std::optional<Position>& position() const noexcept { return position_; }
  /// A way out, or empty.
  const std::string& hint() const noexcept { return hint_; }

 private:
  ErrorKind kind_;
  std::optional<Position> position_;
  std::string hint_;
};

/// Advice about a statement that did not fail.
struct Notice {
  std::string message;
  std::optional<Position> position;
  std::string hint;
};

}  // namespace wend
