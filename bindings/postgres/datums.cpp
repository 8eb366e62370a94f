#include "bindings/postgres/datums.hpp"

#include <limits>
#include <vector>

#include "core/compare.hpp"

namespace wend::postgres {
namespace {

[[noreturn]] void refuseKind(const Value& value) {
  throw Misfit(ERRCODE_DATATYPE_MISMATCH,
               value.isNumber() ? fmt::format("It does not take {}.", value.toString())
                                : fmt::format("It does not take {}.", describe(value.type())));
}

/// Whether nothing of the value is lost in the type.
bool takesTemporal(Oid type, Temporal::Kind kind) {
  using Kind = Temporal::Kind;
  switch (kind) {
    case Kind::Date: return type == DATEOID || type == TIMESTAMPOID || type == TIMESTAMPTZOID;
    case Kind::LocalDateTime: return type == TIMESTAMPOID || type == TIMESTAMPTZOID;
    case Kind::DateTime: return type == TIMESTAMPTZOID;
    case Kind::LocalTime: return type == TIMEOID || type == TIMETZOID;
    case Kind::Time: return type == TIMETZOID;
  }
  return false;
}

/// As the CSV format has it.
std::string plainTextOf(const Value& value) {
  if (const auto* text = value.getIf<std::string>()) return *text;
  const bool isScalar = value.type() < ValueType::List || value.type() == ValueType::Temporal ||
                        value.type() == ValueType::Duration;
  return isScalar ? value.toString() : toJson(value);
}

}  // namespace

/// The items of an array in order, and the length of each dimension.
struct SqlType::Items {
  std::vector<std::optional<Datum>> datums;
  std::vector<int> lengths;
};

SqlType::SqlType(Oid type, int32 modifier) : declared_(type), modifier_(modifier) {
  Oid item = InvalidOid;
  name_ = callServer([&] {
    base_ = getBaseTypeAndTypmod(type, &modifier_);
    bool preferred = false;
    get_type_category_preferred(base_, &category_, &preferred);
    getTypeInputInfo(base_, &input_, &inputParameter_);
    // An int2vector, for one, has items but is no ordinary array.
    item = get_element_type(base_);
    if (item != InvalidOid && get_array_type(item) != base_) item = InvalidOid;
    return format_type_with_typemod(type, modifier);
  });
  if (item != InvalidOid) item_ = std::make_unique<SqlType>(item, modifier_);
}

std::optional<Datum> SqlType::datumOf(const Value& value) const {
  const Datum datum = value.isNull() ? Datum{0} : convert(value);
  if (declared_ != base_) {
    callServer([&] { domain_check(datum, value.isNull(), declared_, nullptr, nullptr); });
  }
  return value.isNull() ? std::nullopt : std::optional(datum);
}

Datum SqlType::convert(const Value& value) const {
  if (base_ == INT8OID || base_ == INT4OID || base_ == INT2OID) return integerOf(value);
  if (base_ == FLOAT8OID && value.isNumber()) return Float8GetDatum(value.as<double>());
  if (base_ == BOOLOID && value.type() == ValueType::Boolean) return BoolGetDatum(value.as<bool>());
  if (item_ && value.type() == ValueType::List) return arrayOf(value.as<List>());
  const std::optional<std::string> text = textOf(value);
  if (!text) refuseKind(value);
  return callServer([&] {
    return OidInputFunctionCall(input_, const_cast<char*>(toServer(*text)), inputParameter_,
                                modifier_);
  });
}

Datum SqlType::integerOf(const Value& value) const {
  const std::optional<std::int64_t> integer = exactInteger(value);
  if (!integer) refuseKind(value);
  if (base_ == INT8OID) return Int64GetDatum(*integer);
  if (base_ == INT4OID && std::in_range<int32>(*integer))
    return Int32GetDatum(static_cast<int32>(*integer));
  if (base_ == INT2OID && std::in_range<int16>(*integer))
    return Int16GetDatum(static_cast<int16>(*integer));
  throw Misfit(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE, fmt::format("{} is out of range.", *integer));
}

/// What the type's input function is given, or nothing if the type is not for such a value.
std::optional<std::string> SqlType::textOf(const Value& value) const {
  if (isJson()) return toJson(value);
  if (category_ == TYPCATEGORY_STRING) return plainTextOf(value);
  // wend reads times, uuids, enums and the like as strings, and a numeric key that no float holds.
  if (const auto* text = value.getIf<std::string>()) {
    const bool hasOwnKind = item_ || base_ == BOOLOID || base_ == FLOAT4OID || base_ == FLOAT8OID;
    return hasOwnKind ? std::nullopt : std::optional(*text);
  }
  if (value.isNumber() && (base_ == NUMERICOID || base_ == FLOAT4OID || base_ == OIDOID)) {
    return value.toString();
  }
  if (value.type() == ValueType::Duration && base_ == INTERVALOID) return value.toString();
  if (const auto* time = value.getIf<Temporal>();
      time != nullptr && takesTemporal(base_, time->kind)) {
    const std::string text = value.toString();
    return text.substr(0, text.find('['));  // The offset says all that the zone's name would.
  }
  if (const auto* point = value.getIf<Point>();
      point != nullptr && base_ == POINTOID && !point->z) {
    return fmt::format("({},{})", point->x, point->y);
  }
  return std::nullopt;
}

/// A list within a list is a further dimension, unless the items are JSON.
void SqlType::gather(const List& list, std::size_t depth, Items& items) const {
  const bool isInnermost = depth + 1 == items.lengths.size();
  const auto isRow = [&](const Value& item) { return item.type() == ValueType::List; };
  const bool isEven = isInnermost ? item_->isJson() || std::ranges::none_of(list, isRow)
                                  : std::ranges::all_of(list, isRow);
  if (!isEven || std::ssize(list) != items.lengths[depth]) {
    throw Misfit(ERRCODE_DATATYPE_MISMATCH,
                 "The inner lists of an array must all be alike in length and depth.");
  }
  for (const Value& item : list) {
    if (isInnermost) {
      items.datums.push_back(item_->datumOf(item));
    } else {
      gather(item.as<List>(), depth + 1, items);
    }
  }
}

Datum SqlType::arrayOf(const List& list) const {
  Items items;
  for (const List* inner = &list; inner != nullptr;) {
    items.lengths.push_back(static_cast<int>(std::min<std::size_t>(inner->size(), INT_MAX)));
    inner = inner->empty() || item_->isJson() ? nullptr : inner->front().getIf<List>();
  }
  if (items.lengths.size() > MAXDIM) {
    throw Misfit(ERRCODE_PROGRAM_LIMIT_EXCEEDED,
                 fmt::format("An array has at most {} dimensions.", MAXDIM));
  }
  gather(list, 0, items);
  std::vector<int> lowerBounds(items.lengths.size(), 1);
  return callServer([&] {
    auto* datums = static_cast<Datum*>(palloc(sizeof(Datum) * items.datums.size()));
    auto* nulls = static_cast<bool*>(palloc(items.datums.size()));
    for (std::size_t i = 0; i < items.datums.size(); ++i) {
      datums[i] = items.datums[i].value_or(0);
      nulls[i] = !items.datums[i];
    }
    int16 length = 0;
    bool byValue = false;
    char alignment = 0;
    get_typlenbyvalalign(item_->declared_, &length, &byValue, &alignment);
    return PointerGetDatum(construct_md_array(datums, nulls, static_cast<int>(items.lengths.size()),
                                              items.lengths.data(), lowerBounds.data(),
                                              item_->declared_, length, byValue, alignment));
  });
}

}  // namespace wend::postgres
