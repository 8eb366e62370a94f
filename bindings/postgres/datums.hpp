// Cypher's values as those of the SQL types that a caller asks for.
#pragma once

#include <memory>
#include <optional>

#include "bindings/postgres/server.hpp"
#include "wend/value.hpp"

namespace wend::postgres {

/// A value is not of a kind or a size that the type takes. Where only the type's own input function
/// can tell, there is a failure instead.
struct Misfit : std::exception {
  Misfit(int code, std::string why) : state(code), detail(std::move(why)) {}

  int state;
  /// In ASCII, which every encoding has.
  std::string detail;
};

class SqlType {
 public:
  SqlType(Oid type, int32 modifier);

  /// In the database's encoding.
  const std::string& name() const { return name_; }
  /// In the current memory context. Nothing for null.
  std::optional<Datum> datumOf(const Value& value) const;

 private:
  struct Items;

  Datum convert(const Value& value) const;
  Datum integerOf(const Value& value) const;
  Datum arrayOf(const List& list) const;
  void gather(const List& list, std::size_t depth, Items& items) const;
  std::optional<std::string> textOf(const Value& value) const;
  bool isJson() const { return base_ == JSONOID || base_ == JSONBOID; }

  Oid declared_;
  /// Below any domains.
  Oid base_ = InvalidOid;
  int32 modifier_;
  std::string name_;
  char category_ = 0;
  Oid input_ = InvalidOid;
  Oid inputParameter_ = InvalidOid;
  /// For an array.
  std::unique_ptr<SqlType> item_;
};

}  // namespace wend::postgres
