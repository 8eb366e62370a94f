// The grammar's keywords, for those who may not see ANTLR.
#pragma once

#include <string>
#include <vector>

namespace wend {

std::vector<std::string> keywordList();

}  // namespace wend
