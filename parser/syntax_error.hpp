// Turns the parser's first stumble into an error that a person can act on.
#pragma once

namespace antlr4 {
class Parser;
}

namespace wend::parser {

/// Has the parser use fast SLL prediction, and throw ParseCancellationException where that fails.
/// It may fail on text that is right.
void failFast(antlr4::Parser& parser);

/// Has the parser use full LL prediction, and throw an Error that explains the first mistake.
void explainMistakes(antlr4::Parser& parser);

}  // namespace wend::parser
