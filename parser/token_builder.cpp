// Builds what a single token holds: positions, names and literals.
#include <fmt/core.h>

#include <cmath>
#include <cstdlib>

#include "core/limits.hpp"
#include "core/strings.hpp"
#include "parser/builders.hpp"
#include "parser/constant_lists.hpp"

namespace wend::parser {
namespace {

[[noreturn]] void refuse(const antlr4::Token* token, const std::string& message,
                         std::string hint = {}) {
  throw Error(ErrorKind::Syntax, message, positionOf(token), std::move(hint));
}

Value buildInteger(const antlr4::Token* token, bool negative) {
  const std::string text = token->getText();
  const int base = text.starts_with("0x") ? 16 : (text.starts_with("0o") ? 8 : 10);
  const auto value = parseInteger((negative ? "-" : "") + text.substr(base == 10 ? 0 : 2), base);
  if (!value) refuse(token, "this integer does not fit in 64 bits", "add .0 to make it a float");
  return *value;
}

Value buildFloat(const antlr4::Token* token, bool negative) {
  const std::string text = token->getText();
  const auto value = parseFloat(text);
  const bool tiny = lowerAscii(text).find("e-") != std::string::npos;
  if (!value && !tiny) refuse(token, "this float is too large");
  return negative ? -value.value_or(0) : value.value_or(0);
}

/// Reads the digits of \uXXXX or \UXXXXXXXX from the front of `rest`.
char32_t takeCodeUnit(const antlr4::Token* token, std::string_view& rest, std::size_t digits) {
  const auto code = rest.size() >= digits ? parseInteger(rest.substr(0, digits), 16) : std::nullopt;
  if (!code || *code < 0 || *code > 0x10FFFF) {
    refuse(token, "this string has a bad Unicode escape", R"(write \u and four hex digits, or \\)");
  }
  rest.remove_prefix(digits);
  return static_cast<char32_t>(*code);
}

char32_t takeCharacter(const antlr4::Token* token, std::string_view& rest, std::size_t digits) {
  const char32_t high = takeCodeUnit(token, rest, digits);
  if (high < 0xD800 || high > 0xDFFF) return high;
  if (high < 0xDC00 && rest.starts_with("\\u")) {
    rest.remove_prefix(2);
    const char32_t low = takeCodeUnit(token, rest, 4);
    if (low >= 0xDC00 && low <= 0xDFFF) return 0x10000 + ((high - 0xD800) << 10U) + (low - 0xDC00);
  }
  refuse(token, "this string has half of a surrogate pair");
}

Value buildString(const antlr4::Token* token) {
  constexpr std::string_view kEscapes = "\\'\"`bfnrt";
  constexpr std::string_view kMeanings = "\\'\"`\b\f\n\r\t";
  const std::string quoted = token->getText();
  std::string_view rest = std::string_view(quoted).substr(1, quoted.size() - 2);
  std::string text;
  while (!rest.empty()) {
    const char c = rest.front();
    rest.remove_prefix(1);
    if (c != '\\') {
      text += c;
      if (c == quoted.front()) rest.remove_prefix(1);
      continue;
    }
    const char escape = rest.front();
    rest.remove_prefix(1);
    if (escape == 'u' || escape == 'U') {
      appendUtf8(text, takeCharacter(token, rest, escape == 'u' ? 4 : 8));
    } else if (const std::size_t known = kEscapes.find(escape); known != std::string_view::npos) {
      text += kMeanings[known];
    } else {
      refuse(token, "this string has an unknown escape", R"(write a backslash as \\)");
    }
  }
  return text;
}

}  // namespace

Position positionOf(const antlr4::Token* token) {
  return {token->getLine(), token->getCharPositionInLine() + 1,
          token->getStopIndex() + 1 - token->getStartIndex()};
}

Position positionOf(const antlr4::Token* first, const antlr4::Token* last) {
  Position position = positionOf(first);
  position.length = last->getStopIndex() + 1 - first->getStartIndex();
  return position;
}

Position positionOf(const antlr4::ParserRuleContext* rule) {
  return positionOf(rule->start, rule->stop);
}

std::string textOf(const antlr4::ParserRuleContext* rule) {
  return rule->start->getInputStream()->getText(
      antlr4::misc::Interval(rule->start->getStartIndex(), rule->stop->getStopIndex()));
}

void requireFewNames(const antlr4::ParserRuleContext* rule, std::size_t count) {
  if (count <= limits::kListedNames) return;
  throw Error(ErrorKind::Limit,
              fmt::format("this list has more than {} names", limits::kListedNames),
              positionOf(rule));
}

ast::Name buildName(const antlr4::ParserRuleContext* rule) { return buildName(rule->start); }

ast::Name buildName(const antlr4::Token* token) {
  const std::string text = token->getText();
  const char quote = text.front();
  if (quote != '`' && quote != '"') return {text, positionOf(token), false};
  std::string name;
  for (std::size_t i = 1; i + 1 < text.size(); i += text[i] == quote ? 2 : 1) name += text[i];
  if (name.find('\0') != std::string::npos) refuse(token, "a name cannot hold a zero byte");
  return {name, positionOf(token), true};
}

std::optional<ast::Name> nameIf(const antlr4::ParserRuleContext* rule) {
  return rule != nullptr ? std::optional(buildName(rule)) : std::nullopt;
}

ast::Name buildDottedName(const antlr4::ParserRuleContext* rule) {
  std::optional<ast::Name> whole;
  const antlr4::Token* first = nullptr;
  for (antlr4::tree::ParseTree* child : rule->children) {
    const auto* part = dynamic_cast<antlr4::ParserRuleContext*>(child);
    if (part == nullptr) continue;
    if (part->getRuleIndex() != Grammar::RuleName &&
        part->getRuleIndex() != Grammar::RuleVariable) {
      break;
    }
    if (whole) {
      whole->text += '.' + buildName(part).text;
      whole->position = positionOf(first, part->stop);
    } else {
      whole = buildName(part);
      first = part->start;
    }
  }
  return whole.value_or(ast::Name());
}

Value buildLiteral(const antlr4::Token* token, bool negative) {
  switch (token->getType()) {
    case Grammar::INTEGER: return buildInteger(token, negative);
    case Grammar::FLOAT: return buildFloat(token, negative);
    case Grammar::TRUE: return true;
    case Grammar::FALSE: return false;
    case Grammar::NULL_: {
      const auto* list = dynamic_cast<const ConstantList*>(token);
      return list != nullptr ? list->value() : Value();
    }
    default: return buildString(token);
  }
}

}  // namespace wend::parser
