// A priority queue for keys that never fall below the last one taken (Ahuja, Mehlhorn, Orlin and
// Tarjan). A push costs O(1), which suits searches that end before most items are due.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace lodis::detail {

/// Items of equal key leave in the order in which they came.
template <class Item>
class radix_heap {
 public:
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// Keys may start again from `least`.
  void clear(std::uint64_t least = 0) {
    for (; occupied_ != 0; occupied_ &= occupied_ - 1) lowest_bucket().clear();
    due_.clear();
    size_ = next_due_ = 0;
    least_ = least;
  }

  void push(std::uint64_t key, Item item) {
    ++size_;
    place({key, item});
  }

  /// Both require an item. Later keys must not be below this one.
  std::uint64_t least_key() {
    if (next_due_ == due_.size()) refill();
    return least_;
  }
  Item pop() {
    least_key();
    --size_;
    return due_[next_due_++];
  }

 private:
  struct entry {
    std::uint64_t key;
    Item item;
  };

  std::vector<entry>& lowest_bucket() {
    return later_[static_cast<std::size_t>(std::countr_zero(occupied_))];
  }

  void place(const entry& next) {
    if (next.key == least_) return due_.push_back(next.item);
    const auto bit = static_cast<std::size_t>(63 - std::countl_zero(next.key ^ least_));
    later_[bit].push_back(next);
    occupied_ |= std::uint64_t{1} << bit;
  }

  void refill() {
    due_.clear();
    next_due_ = 0;
    std::vector<entry>& bucket = lowest_bucket();
    occupied_ &= occupied_ - 1;
    least_ = std::ranges::min(bucket, {}, &entry::key).key;
    for (const entry& next : bucket) place(next);
    bucket.clear();
  }

  std::vector<Item> due_;
  std::array<std::vector<entry>, 64> later_;  // by the highest bit in which a key differs
  std::uint64_t occupied_ = 0;
  std::uint64_t least_ = 0;
  std::size_t next_due_ = 0;
  std::size_t size_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
