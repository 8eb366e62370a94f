// What a path index was built on, in a form that is stored with it and compared before each use.
#pragma once

#include "runtime/index/watch/watch.hpp"

namespace wend {

/// Stored as "2:DIGEST:SETTINGS". Version 1 stored its digest alone.
struct Fingerprint {
  static constexpr int kVersion = 2;

  /// That of the triggers, and of the way in which the digest is made.
  int version = kVersion;
  std::string digest;
  /// See ReadingRules. They are kept readable, so that a notice can name them.
  std::string settings;

  static Fingerprint parse(const std::string& stored);
  std::string text() const;
};

/// Of the text, which describes the tables, and of all that the index uses of the graph's
/// definition. Properties that the index does not read are left out.
std::string digestOf(std::string_view tables, const Graph& graph,
                     const std::vector<Watch>& watches);
/// As version 1 made it, which must never change.
std::string version1DigestOf(std::string_view tables, const Graph& graph);

}  // namespace wend
