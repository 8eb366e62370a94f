// Keys in SQLite.
//
// The definition of a join is `key = +end`. The unary plus strips the end of its affinity, so the
// key's affinity and the key's collation apply, just as they do for a foreign key. An index on the
// key always serves that. An index on the end serves `end = +key`, which means something else
// unless both columns are alike. It is then added to the definition, where it follows from it.
#include "codegen/dialect.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

/// Whether `key = +end` implies `end = +key`, collations apart.
bool conversionIsReversible(const Column& end, const Column& key) {
  // The key 1 is the end of '1', '01' and '1.0', which lie all over an index of text.
  if (key.affinity == Affinity::Numeric) {
    return end.affinity == Affinity::Numeric || !end.mayHoldText;
  }
  // The key '1' is the end of 1, which only a numeric affinity would look for.
  if (key.affinity == Affinity::Text) {
    return end.affinity == Affinity::Numeric || !end.mayHoldNumbers;
  }
  return true;
}

/// Whether neither column's affinity would convert a value of the other.
bool needsNoConversion(const Column& end, const Column& key) {
  return end.affinity == key.affinity ||
         (end.affinity == Affinity::None && conversionIsReversible(end, key));
}

/// `sought` equals `given`, under the affinity and the collation of the column on the left.
Sql equalInJoin(const Sql& sought, const Sql& given, const Collation& collation) {
  // Before 3.42, the Bloom filter that SQLite puts before an equality takes strings of different
  // lengths for different, although RTRIM or a program's own collation may not.
  if (!collation.folds || collation.name.name == "NOCASE") return sql("{} = {}", sought, given);
  return sql("{} BETWEEN {} AND {}", sought, given, given);
}

class SqliteKeys final : public KeySql {
 public:
  Column asKey(Column column) const override {
    // NUMERIC holds integers that no float can.
    if (column.type == ColumnType::Unreadable || column.type == ColumnType::Json ||
        column.rounding != Column::Rounding::None) {
      column.type = ColumnType::Untyped;
      column.rounding = Column::Rounding::None;
    }
    return column;
  }

  EndMatch match(const Column& end, const Column& key) const override {
    return {.sameSpelling = needsNoConversion(end, key) && !end.collation.folds,
            .findsNode = true,
            .findsEdges = conversionIsReversible(end, key)};
  }

  void unify(std::span<Column* const> ends) const override {
    const ColumnType first = ends.front()->type;
    if (allOf(ends, [&](const Column* end) { return end->type == first; })) return;
    for (Column* end : ends) end->type = ColumnType::Untyped;
  }

  Sql sameKey(const ColumnRef& end, const ColumnRef& key, Sought sought) const override {
    Sql definition = equalInJoin(key.text, sql("+{}", end.text), key.column.collation);
    if (sought == Sought::Node || !conversionIsReversible(end.column, key.column)) {
      return definition;
    }
    // Strings with the same bytes are equal under the end's collation too, whichever it is.
    Sql byIndex = equalInJoin(end.text, sql("+{}{}", key.text, indexCollation(end.column)),
                              key.column.collation);
    const bool alike =
        needsNoConversion(end.column, key.column) && end.column.collation == key.column.collation;
    return alike ? byIndex : sql("({} AND {})", byIndex, definition);
  }

  Sql equalsKey(const ColumnRef& column, const Sql& value) const override {
    Sql byIndex = sql("{} = +{}", column.text, value);
    if (!column.column.exact) return byIndex;
    return sql("({} AND +{} = +{})", byIndex, sqliteDialect().bytewise(column.text), value);
  }

  Sql amongKeys(const ColumnRefs& columns) const override {
    SqlList conditions;
    for (const ColumnRef& column : columns) {
      conditions.push_back(
          equalsKey(column, Sql::argument(conditions.size(), ColumnType::Untyped)));
    }
    return conjunction(conditions);
  }

  bool canSeek(const Column& /*column*/, const Value& /*value*/) const override { return true; }

  Sql indexCollation(const Column& column) const override {
    return column.hasKeyCollation ? sql(" COLLATE {}", Sql::name(column.collation.name)) : Sql();
  }
};

}  // namespace

const KeySql& sqliteKeys() {
  static const SqliteKeys kKeys;
  return kKeys;
}

}  // namespace wend
