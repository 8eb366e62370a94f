#include "wend/error.hpp"

#include <utility>

namespace wend {

std::string_view describe(ErrorKind kind) {
  switch (kind) {
    case ErrorKind::Syntax: return "syntax error";
    case ErrorKind::Semantic: return "error";
    case ErrorKind::Unsupported: return "not supported";
    case ErrorKind::Type: return "type error";
    case ErrorKind::Argument: return "argument error";
    case ErrorKind::Arithmetic: return "arithmetic error";
    case ErrorKind::Data: return "data error";
    case ErrorKind::Import: return "import error";
    case ErrorKind::Connection: return "connection error";
    case ErrorKind::Database: return "database error";
    case ErrorKind::Limit: return "limit reached";
    case ErrorKind::Cancelled: return "interrupted";
  }
  return "error";
}

Error::Error(ErrorKind kind, const std::string& message, std::optional<Position> position,
             std::string hint)
    : std::runtime_error(message), kind_(kind), position_(position), hint_(std::move(hint)) {}

}  // namespace wend
