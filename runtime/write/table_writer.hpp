// The changes to one table that the database has yet to hear of.
#pragma once

#include <absl/container/flat_hash_set.h>

#include "runtime/store/elements.hpp"
#include "runtime/write/key_source.hpp"
#include "runtime/write/row_mapping.hpp"

namespace wend {

/// Rows wait, so that many go in one statement, and so that a SET can still complete a new one.
class TableWriter {
 public:
  using Held = std::shared_ptr<Element>;

  TableWriter(Context& context, Identities& identities, const ElementTable& table,
              const EdgeTable* edges);

  const RowMapping& mapping() const { return mapping_; }
  bool hasRow(const Element& element) const { return !unsaved_.contains(&element); }

  void insert(const Held& element);
  void update(const Held& element, const RowChange& change);
  /// At once. Nothing may be waiting.
  void erase(const List& locators);

  /// Says whether anything was waiting.
  bool flush();

 private:
  /// Works out the key of an element that has no row. If it cannot, the locator is a stand-in.
  void identify(const Held& element);
  void relocate(const Held& element, Value locator);
  /// Leaves out those for which the database's default should count.
  Columns columnsOf(const Element& element) const;
  void insertRows(std::span<const Held> elements, const Columns& columns);
  /// Throws Error if one of the locators is that of several rows, all of which a write would
  /// change.
  void requireOneRowEach(const List& locators);
  void updateRow(const Held& element, const RowChange& change);
  void refresh(const Held& element, std::span<Value> row);
  void send(const SqlStatement& statement, const List& arguments, std::span<const Held> elements);
  [[noreturn]] void explain(const Error& error, const std::string& what) const;

  Context& context_;
  Identities& identities_;
  const ElementTable& table_;
  RowMapping mapping_;
  KeySource keys_;
  /// Whether the database may store something else than it is given.
  bool readsBack_ = false;
  std::int64_t standIns_ = 0;

  std::vector<Held> inserts_;
  absl::flat_hash_set<const Element*> unsaved_;
  std::vector<std::pair<Held, RowChange>> updates_;
  absl::flat_hash_map<const Element*, std::size_t> updatePlaces_;

  /// The statement that ran last, which is likely to run next.
  struct Recent {
    Columns columns;
    std::size_t rows = 0;
    SqlStatement statement;
  };
  Recent lastInsert_;
  Recent lastUpdate_;
};

}  // namespace wend
