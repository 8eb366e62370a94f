#include "runtime/store/lookup.hpp"

namespace wend {

void Lookup::find(std::span<const Value> keys, const KeyedSink& sink) {
  if (keys.empty()) return;
  if (query_.indexed) return context_.connection.probe(query_, keys, sink);
  if (!scanned_) {
    ValueMap<std::vector<List>> rows;
    for (List& row : context_.connection.stream(query_.scan)) {
      memory_.add(approximateBytes(row));
      const Value key = packKey(std::span(row).last(query_.key.size()));
      rows[key].emplace_back(row.begin(), row.end() - std::ssize(query_.key));
    }
    scanned_ = std::move(rows);
  }
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const auto found = scanned_->find(keys[i]);
    if (found == scanned_->end()) continue;
    for (List row : found->second) sink(i, row);
  }
}

}  // namespace wend
