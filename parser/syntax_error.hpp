// Turns the parser's first stumble into an error that a person can act on.
#pragma once

#include <memory>

namespace antlr4 {
class ANTLRErrorStrategy;
}

namespace wend::parser {

/// A strategy that never recovers, but throws Error.
std::shared_ptr<antlr4::ANTLRErrorStrategy> explainingErrorStrategy();

}  // namespace wend::parser
