// Union-find.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace lodis::detail {

/// Path halving alone, so that the caller decides which root survives a merge.
class disjoint_sets {
 public:
  explicit disjoint_sets(std::size_t count = 0) { grow(count); }

  void clear() { parent_.clear(); }
  void grow(std::size_t count) {
    parent_.reserve(parent_.empty() ? count : 0);
    while (parent_.size() < count) parent_.push_back(static_cast<std::uint32_t>(parent_.size()));
  }

  std::uint32_t find(std::uint32_t x) {
    while (parent_[x] != x) x = parent_[x] = parent_[parent_[x]];
    return x;
  }

  /// Puts x's set under the root of `into`'s. False if they were one set already.
  bool merge(std::uint32_t x, std::uint32_t into) {
    x = find(x);
    parent_[x] = find(into);
    return parent_[x] != x;
  }

  /// Makes x a set of its own. The rest of its set must be isolated too.
  void isolate(std::uint32_t x) { parent_[x] = x; }

 private:
  std::vector<std::uint32_t> parent_;
};

}  // namespace lodis::detail
