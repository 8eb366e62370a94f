#include "core/text_origin.hpp"

namespace wend {
namespace {

constexpr std::string_view kHexPrefix = "\\x";
constexpr std::string_view kHexDigits = "0123456789abcdef";

}  // namespace

std::string hexText(std::string_view bytes) {
  std::string text(kHexPrefix);
  text.reserve(text.size() + 2 * bytes.size());
  for (const char byte : bytes) {
    text += kHexDigits[static_cast<unsigned char>(byte) / 16];
    text += kHexDigits[static_cast<unsigned char>(byte) % 16];
  }
  return text;
}

std::optional<std::string> bytesOfHexText(std::string_view text) {
  if (!text.starts_with(kHexPrefix) || text.size() % 2 != 0) return std::nullopt;
  std::string bytes;
  for (std::size_t i = kHexPrefix.size(); i < text.size(); i += 2) {
    const std::size_t high = kHexDigits.find(text[i]);
    const std::size_t low = kHexDigits.find(text[i + 1]);
    if (high == std::string_view::npos || low == std::string_view::npos) return std::nullopt;
    bytes += static_cast<char>(high * 16 + low);
  }
  return bytes;
}

}  // namespace wend
