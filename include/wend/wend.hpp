// The whole public API of wend. Start with Database.
#pragma once

#include "wend/database.hpp"
#include "wend/error.hpp"
#include "wend/geojson.hpp"
#include "wend/import.hpp"
#include "wend/procedure.hpp"
#include "wend/progress.hpp"
#include "wend/result.hpp"
#include "wend/schema.hpp"
#include "wend/text.hpp"
#include "wend/value.hpp"
