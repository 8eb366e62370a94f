// Values in a DYNAMIC PROPERTIES column. What JSON cannot say, or what a database would change in
// it, becomes an object with one key: {"$date": "2024-02-29"}, {"$float": "NaN"}.
#pragma once

#include "wend/value.hpp"

namespace wend {

/// A value that toJson() writes without loss. It must hold no node, relationship or path.
Value toStored(const Value& value);
Map toStored(const Map& properties);

/// The way back, from what fromJson() gave. An object that is no such value stays a map.
Value fromStored(const Value& value);

}  // namespace wend
