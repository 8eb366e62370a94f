#include "runtime/import/key_sets.hpp"

#include <absl/container/flat_hash_set.h>

#include "runtime/backend/sqlite.hpp"
#include "runtime/import/field_types.hpp"
#include "wend/database.hpp"

namespace wend {
namespace {

/// A set's bits take at most 8 MB.
constexpr std::int64_t kSmallIntegers = std::int64_t{1} << 26U;

std::optional<std::size_t> smallInteger(std::string_view key) {
  const auto number = plainInteger(key);
  if (!number || *number < 0 || *number >= kSmallIntegers) return std::nullopt;
  return static_cast<std::size_t>(*number);
}

/// Hashes and compares texts, and offsets at which texts lie in the pack, each before a zero byte.
struct Packed {
  using is_transparent = void;
  const std::string* pack;

  std::string_view textOf(std::uint32_t offset) const { return pack->data() + offset; }
  static std::string_view textOf(std::string_view text) { return text; }

  template <class T>
  std::size_t operator()(const T& entry) const {
    return absl::Hash<std::string_view>()(textOf(entry));
  }
  template <class Left, class Right>
  bool operator()(const Left& left, const Right& right) const {
    return textOf(left) == textOf(right);
  }
};

/// A SQLite database with no name, which goes when it is closed.
class Overflow {
 public:
  explicit Overflow(const Interrupt& interrupt) : database_(openSqlite("", {}, interrupt)) {
    database_->run({"PRAGMA mmap_size = 0"});
    database_->run({"PRAGMA journal_mode = OFF"});
    database_->begin(Access::Write);
    database_->run({"CREATE TABLE keys (entry TEXT PRIMARY KEY) WITHOUT ROWID"});
  }

  bool insert(std::string_view entry) { return database_->run(insert_, {entry}) == 1; }
  bool contains(std::string_view entry) { return !database_->rows(find_, {entry}).empty(); }

 private:
  std::unique_ptr<Connection> database_;
  SqlStatement insert_{"INSERT OR IGNORE INTO keys VALUES (?1)"};
  SqlStatement find_{"SELECT 1 FROM keys WHERE entry = ?1"};
};

}  // namespace

struct KeySets::State {
  const Interrupt& interrupt;
  std::size_t budget;
  std::vector<std::vector<bool>> bits;
  std::string pack;
  absl::flat_hash_set<std::uint32_t, Packed, Packed> packed{0, Packed{&pack}, Packed{&pack}};
  std::optional<Overflow> overflow;
  std::string entry;

  std::string_view entryOf(std::size_t set, std::string_view key) {
    entry = std::to_string(set);
    return (entry += ':') += key;
  }

  bool hasRoom() const {
    // A slot takes five bytes, and while the table doubles there are over three for each key.
    constexpr std::size_t kBytesPerKey = 16;
    return !overflow && pack.size() + entry.size() + packed.size() * kBytesPerKey < budget;
  }
};

KeySets::KeySets(const Interrupt& interrupt, std::size_t budget)
    : state_(new State{interrupt, budget}) {}

KeySets::~KeySets() = default;

bool KeySets::insert(std::size_t set, std::string_view key) {
  State& state = *state_;
  if (const auto number = smallInteger(key)) {
    if (set >= state.bits.size()) state.bits.resize(set + 1);
    std::vector<bool>& bits = state.bits[set];
    if (*number >= bits.size()) bits.resize(*number + *number / 4 + 1);
    if (bits[*number]) return false;
    bits[*number] = true;
    return true;
  }
  const std::string_view entry = state.entryOf(set, key);
  if (state.packed.contains(entry)) return false;
  if (!state.hasRoom()) {
    if (!state.overflow) state.overflow.emplace(state.interrupt);
    return state.overflow->insert(entry);
  }
  // Only what is written to takes memory, and growing would need room for two copies.
  if (state.pack.empty()) state.pack.reserve(state.budget);
  const auto offset = static_cast<std::uint32_t>(state.pack.size());
  (state.pack += entry) += '\0';
  return state.packed.insert(offset).second;
}

bool KeySets::contains(std::size_t set, std::string_view key) {
  State& state = *state_;
  if (const auto number = smallInteger(key)) {
    return set < state.bits.size() && *number < state.bits[set].size() && state.bits[set][*number];
  }
  const std::string_view entry = state.entryOf(set, key);
  return state.packed.contains(entry) || (state.overflow && state.overflow->contains(entry));
}

}  // namespace wend
