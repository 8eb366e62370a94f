// What a statement changed, in words.
#include <vector>

#include "core/strings.hpp"
#include "wend/result.hpp"

namespace wend {

std::string Changes::toString() const {
  std::vector<std::string> parts;
  const auto add = [&](std::int64_t count, const char* one, const char* many, const char* verb) {
    if (count == 0) return;
    parts.push_back(std::to_string(count) + ' ' + (count == 1 ? one : many) + ' ' + verb);
  };
  add(nodesCreated, "node", "nodes", "created");
  add(nodesDeleted, "node", "nodes", "deleted");
  add(relationshipsCreated, "relationship", "relationships", "created");
  add(relationshipsDeleted, "relationship", "relationships", "deleted");
  add(propertiesSet, "property", "properties", "set");
  add(labelsAdded, "label", "labels", "added");
  add(labelsRemoved, "label", "labels", "removed");
  add(indexesAdded, "index", "indexes", "added");
  add(indexesRemoved, "index", "indexes", "removed");
  add(constraintsAdded, "constraint", "constraints", "added");
  add(constraintsRemoved, "constraint", "constraints", "removed");
  return join(parts, ", ");
}

}  // namespace wend
