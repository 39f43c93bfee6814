// Many stacks of ids that grow and shrink in turn, with one store of cells.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/base/types.hpp>

namespace lodis::detail {

class list_pool {
 public:
  explicit list_pool(std::size_t list_count) : heads_(list_count, none) {}

  [[nodiscard]] bool empty(std::size_t list) const { return heads_[list] == none; }

  void push(std::size_t list, std::uint32_t item) {
    if (unused_ == none) {
      unused_ = static_cast<std::uint32_t>(cells_.size());
      cells_.push_back({0, none});
    }
    const std::uint32_t at = std::exchange(unused_, cells_[unused_].next);
    cells_[at] = {item, std::exchange(heads_[list], at)};
  }

  /// Requires an item.
  std::uint32_t pop(std::size_t list) {
    const std::uint32_t at = heads_[list];
    heads_[list] = std::exchange(cells_[at].next, std::exchange(unused_, at));
    return cells_[at].item;
  }

 private:
  struct cell {
    std::uint32_t item;
    std::uint32_t next;
  };

  std::vector<std::uint32_t> heads_;
  std::vector<cell> cells_;
  std::uint32_t unused_ = none;
};

}  // namespace lodis::detail
