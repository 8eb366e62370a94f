#include "runtime/index/hierarchy/row_blocks.hpp"

#include "runtime/index/base/packing.hpp"

namespace wend {
namespace {

/// The texts of one block's rows.
using BlockTexts = std::array<std::string, kRowsPerBlock>;

/// Other text might not come back byte for byte in every encoding.
bool isPlainAscii(const Value& key) {
  const auto* text = key.getIf<std::string>();
  return text != nullptr && originOf(key) == TextOrigin::Plain &&
         allOf(*text, [](char c) { return c >= ' ' && c <= '~'; });
}

std::string textOfRow(std::span<const Value> row, const KeyLayout& layout) {
  Packer packer;
  if (row[1].isNull()) {
    packer.add(0);
  } else if (const ElementRef node = layout.decode(row.subspan(1)); isPlainAscii(node.key)) {
    packer.add(2 * node.table + 2);
    packer.addText(node.key.as<std::string>());
  } else if (const auto* integer = node.key.getIf<std::int64_t>()) {
    packer.add(2 * node.table + 1);
    packer.add(static_cast<std::uint64_t>(*integer));
  } else {
    return {};
  }
  return packer.take() + row[1 + layout.size()].as<std::string>();
}

List packBlock(Rank number, const BlockTexts& texts) {
  Packer packer;
  for (const std::string& text : texts) packer.addText(text);
  return {number, packer.take()};
}

std::vector<Rank> blocksOf(std::span<const Rank> ranks) {
  std::vector<Rank> numbers;
  for (const Rank rank : ranks) numbers.push_back(rank / kRowsPerBlock);
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return numbers;
}

/// Passes on the next rows, until their blocks fill about a megabyte or there are no more.
Generator<List> collectingBlocks(Generator<List>& rows, std::size_t count, const KeyLayout& layout,
                                 std::vector<List>& blocks) {
  constexpr std::size_t kBytesAtOnce = std::size_t{1} << 20U;
  BlockTexts texts;
  for (std::size_t bytes = 0; bytes < kBytesAtOnce;) {
    List* row = rows.next();
    if (row == nullptr) break;
    const auto rank = row->front().as<Rank>();
    texts[rank % kRowsPerBlock] = textOfRow(*row, layout);
    if ((rank + 1) % kRowsPerBlock == 0 || rank + 1 == count) {
      blocks.push_back(packBlock(rank / kRowsPerBlock, std::exchange(texts, {})));
      bytes += blocks.back().back().as<std::string>().size();
    }
    co_yield *row;
  }
}

void loadBlocks(Connection& connection, const BlockTable& table, std::vector<List>& blocks) {
  Generator<List> all = eachOf(blocks);
  connection.load(table.name, BlockTable::columns(), all);
}

}  // namespace

BlockTable blockTableOf(const Dialect& dialect, const StoredIndex& index) {
  return {dialect, index.arcTable()};
}

void RowBlocks::read(Connection& connection, const KeyedQuery& byNumber,
                     std::span<const Rank> ranks) {
  std::vector<Rank> numbers = blocksOf(ranks);
  std::erase_if(numbers, [&](Rank number) { return !blocks_[number].empty(); });
  if (numbers.empty()) return;
  connection.probe(byNumber, List(numbers.begin(), numbers.end()),
                   [&](std::size_t i, const List& row) {
                     blocks_[numbers[i]] = row[0].as<std::string>();
                     bytes_ += blocks_[numbers[i]].size();
                   });
}

std::optional<RowBlocks::Row> RowBlocks::find(Rank rank) {
  Unpacker block(blocks_[rank / kRowsPerBlock]);
  if (block.done()) return std::nullopt;
  for (Rank before = rank % kRowsPerBlock; before > 0; --before) block.text();
  Unpacker packed(block.text());
  if (packed.done()) return std::nullopt;
  Row row;
  if (const std::uint64_t code = packed.number(); code > 0) {
    row.node = {static_cast<TableId>((code - 1) / 2),
                code % 2 == 0 ? Value(packed.text()) : Value(packed.number())};
  }
  row.packedArcs = packed.rest();
  return row;
}

void loadRowsAndBlocks(IndexBuildContext& build, Generator<List> rows, std::size_t count) {
  const NodeTable table = build.nodeTable();
  const BlockTable blockTable = blockTableOf(table.dialect, build.index);
  build.connection().run(blockTable.create());
  // A connection loads one table at a time, so the two take turns.
  std::vector<List> blocks;
  for (std::size_t done = 0; done < count; done += blocks.size() * kRowsPerBlock) {
    blocks.clear();
    build.load(table.name, table.columns(), collectingBlocks(rows, count, table.nodes, blocks),
               count, done);
    loadBlocks(build.connection(), blockTable, blocks);
  }
}

void replaceInBlocks(IndexBuildContext& build, Generator<List> rows, std::span<const Rank> ranks) {
  const NodeTable table = build.nodeTable();
  const BlockTable blockTable = blockTableOf(table.dialect, build.index);
  const std::vector<Rank> numbers = blocksOf(ranks);
  const List keys(numbers.begin(), numbers.end());
  std::map<Rank, BlockTexts> texts;
  build.connection().probe(blockTable.byNumber(), keys, [&](std::size_t i, const List& row) {
    Unpacker block(row[0].as<std::string>());
    for (std::string& text : texts[numbers[i]]) text = block.text();
  });
  for (const List& row : rows) {
    const auto rank = row.front().as<Rank>();
    texts[rank / kRowsPerBlock][rank % kRowsPerBlock] = textOfRow(row, table.nodes);
  }
  std::vector<List> blocks;
  blocks.reserve(texts.size());
  for (const auto& [number, own] : texts) blocks.push_back(packBlock(number, own));
  build.connection().probe(blockTable.remove(), keys, [](std::size_t, const List&) {});
  loadBlocks(build.connection(), blockTable, blocks);
}

}  // namespace wend
