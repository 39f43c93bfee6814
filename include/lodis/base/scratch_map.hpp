// Scratch counters for oracles, which may not allocate on each call.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace lodis::detail {

/// A map from any integer to a number that starts at 0. Clearing costs O(1) and keeps the memory.
class scratch_map {
 public:
  scratch_map& cleared() {
    ++epoch_;
    size_ = 0;
    return *this;
  }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// The reference lasts until the next call.
  template <std::integral Key>
  std::int64_t& operator[](Key key) {
    if (2 * size_ >= slots_.size()) grow();
    slot& found = slots_[position(static_cast<std::uint64_t>(key))];
    if (found.epoch != epoch_) {
      found = {.key = static_cast<std::uint64_t>(key), .epoch = epoch_};
      ++size_;
    }
    return found.value;
  }

  template <std::integral Key>
  [[nodiscard]] std::int64_t get(Key key) const {
    const slot& found = slots_[position(static_cast<std::uint64_t>(key))];
    return found.epoch == epoch_ ? found.value : 0;
  }

  /// Numbers keys 0, 1, 2, ... by first appearance.
  template <std::integral Key>
  std::uint32_t number(Key key) {
    std::int64_t& value = (*this)[key];
    if (value == 0) value = static_cast<std::int64_t>(size_);
    return static_cast<std::uint32_t>(value - 1);
  }

 private:
  struct slot {
    std::uint64_t key = 0;
    std::uint64_t epoch = 0;
    std::int64_t value = 0;
  };

  [[nodiscard]] std::size_t position(std::uint64_t key) const {
    auto at = static_cast<std::size_t>(((key ^ (key >> 29U)) * 0x9E3779B97F4A7C15U) >> shift_);
    while (slots_[at].epoch == epoch_ && slots_[at].key != key) at = (at + 1) & (slots_.size() - 1);
    return at;
  }

  void grow() {
    const std::vector<slot> old = std::exchange(slots_, std::vector<slot>(2 * slots_.size()));
    --shift_;
    for (const slot& entry : old) {
      if (entry.epoch == epoch_) slots_[position(entry.key)] = entry;
    }
  }

  std::vector<slot> slots_ = std::vector<slot>(64);
  unsigned shift_ = 64 - 6;
  std::uint64_t epoch_ = 1;
  std::size_t size_ = 0;
};

}  // namespace lodis::detail
