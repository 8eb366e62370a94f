// The tokens of one part of a statement, as ANTLR's parser and its prediction read them.
//
// To choose between alternatives, prediction reads ahead for as long as several fit. That can be
// far: [x IN ...] is a comprehension or a list, and (a {...}) a node or a map in brackets, and only
// what follows the dots tells. Prediction also keeps, for the life of the process, a state for
// every nesting of rules that it meets on the way, at kilobytes a token.
//
// No choice depends on what stands two brackets deep from where it is made. So prediction is shown
// such an inner group as (x), [x] or {}, which the grammar takes wherever it takes the real group.
// The parser itself reads every token.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "antlr4-runtime.h"
#include "core/interrupt.hpp"

namespace wend::parser {

class TokenStream final : public antlr4::CommonTokenStream {
 public:
  /// Lexing, prediction and parsing all check the interrupt.
  TokenStream(antlr4::TokenSource& source, const Interrupt& interrupt)
      : CommonTokenStream(&source), interrupt_(interrupt) {}

  /// Adds the source's next token, and gives its type. A parser may read only tokens that were
  /// added.
  std::size_t readNext();
  /// How many brackets are open after the last token.
  std::size_t depth() const { return open_.size(); }
  /// Puts one token in place of those from `first` on, but for the last. Their brackets must match.
  void replaceUpToLast(std::size_t first, std::unique_ptr<antlr4::WritableToken> token);

  /// Has prediction read inner groups of up to so many tokens in full. At first it reads none.
  void showGroupsUpTo(std::size_t tokens) { longestShown_ = tokens; }

  void consume() override;
  std::size_t LA(ssize_t offset) override;
  void seek(std::size_t index) override;
  /// Prediction, and nothing else, calls these two before and after it reads ahead.
  ssize_t mark() override;
  void release(ssize_t marker) override;

 private:
  /// For an opening bracket, the indexes of two other tokens.
  struct Group {
    std::uint32_t closer = 0;  ///< 0 if it has none.
    std::uint32_t parent = 0;  ///< The ( or [ directly around it, plus 1. 0 if there is none.
  };

  bool isHidden(std::size_t opener) const;

  const Interrupt& interrupt_;
  std::vector<Group> groups_;  ///< One for each token.
  std::vector<std::uint32_t> open_;
  std::size_t longestShown_ = 0;
  std::optional<std::size_t> predictingFrom_;
  bool atPlaceholder_ = false;  ///< The current token poses as the x of (x) or [x].
};

}  // namespace wend::parser
