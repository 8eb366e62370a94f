// All that one statement changes in a graph.
#pragma once

#include "runtime/write/table_writer.hpp"
#include "wend/result.hpp"

namespace wend {

class Neighbours;

/// Elements change in place and at once. Their rows follow at the next flush(), which has to come
/// before anything reads the database. After an Error, the transaction must be rolled back.
class Writer {
 public:
  Writer(Context& context, Elements& elements);
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;
  ~Writer();

  Node createNode(const std::vector<std::string>& labels, const Map& properties);
  Relationship createEdge(const std::string& type, const Node& start, const Node& end,
                          const Map& properties);

  /// A target is a node or a relationship. Null removes a property.
  void setProperty(const Value& target, const std::string& name, const Value& value);
  /// With `replace`, also removes all others, but for those that hold the key or the ends.
  void setProperties(const Value& target, const Map& properties, bool replace);
  void setLabel(const Node& node, const std::string& label, bool present);

  /// A node that still has relationships waits for finish().
  void remove(const List& targets, bool detach);

  void flush();
  /// Flushes, and throws Error if the graph is not whole.
  void finish();

  const Changes& changes() const { return changes_; }

 private:
  using Held = TableWriter::Held;

  TableWriter& writerOf(bool edges, TableId table);
  /// The statement's own object for the target, which a parameter is not.
  Held hold(const Value& target);
  Held holdAlive(const Value& target);
  void fill(TableWriter& writer, const Held& element, const Map& properties);
  void note(const Held& element);
  Node createEnd(const RowMapping& mapping, const Map& properties);

  void erase(bool edges, const std::vector<Held>& elements);
  void removeEdges(const List& edges);
  /// Gives those that are left, since they still have relationships.
  std::vector<Node> removeNodes(const std::vector<Node>& nodes, bool detach);

  Context& context_;
  Elements& elements_;
  std::map<std::pair<bool, TableId>, TableWriter> tables_;
  EdgeChoice anyEdge_{Direction::Either};
  std::unique_ptr<Neighbours> neighbours_;
  std::vector<Node> connected_;
  /// The keys of new nodes that exist only once an edge has them for an end.
  absl::flat_hash_set<Value, ValueHash> looseEnds_;
  /// New nodes whose keys the database does not keep unique.
  std::vector<Held> unchecked_;
  Reservation waiting_;
  Changes changes_;
};

}  // namespace wend
