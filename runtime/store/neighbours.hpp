// Reads the whole edges around nodes, for patterns that are no search.
#pragma once

#include "planner/plan.hpp"
#include "runtime/store/elements.hpp"

namespace wend {

class Neighbours {
 public:
  struct Step {
    Relationship edge;
    Node node;
  };
  using Steps = std::shared_ptr<const std::vector<Step>>;

  /// Gives the edges of the choice's types and direction, whatever its selectors say.
  Neighbours(Context& context, Elements& elements, const EdgeChoice& choice);

  /// Reads all at once what is not remembered. Throws OverBudget if that is too much.
  std::vector<Steps> of(std::span<const Node> nodes);
  /// The same, but gives nothing where the nodes had better be asked for one by one.
  std::vector<Steps> ofAllIfFew(std::span<const Node> nodes);
  std::vector<SqlStatement> statements() const;

 private:
  struct Reader {
    DirectedEdgeTable directed;
    KeyedQuery query;
    std::unique_ptr<Lookup> lookup;
  };

  void read(Reader& reader, const std::vector<const Node*>& nodes,
            std::vector<std::vector<Step>>& steps, Reservation& memory);

  Context& context_;
  Elements& elements_;
  const EdgeChoice& choice_;
  std::vector<Reader> readers_;
  std::vector<ValueMap<Steps>> known_;
  std::size_t remembered_ = 0;
  std::uint64_t writesSeen_ = 0;
};

}  // namespace wend
