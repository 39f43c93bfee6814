// Many short lists in two flat arrays.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <ranges>
#include <span>
#include <type_traits>
#include <vector>

#include <lodis/base/deadline.hpp>

namespace lodis::detail {

struct jagged {
  std::vector<std::size_t> offsets{0};
  std::vector<std::uint32_t> items;

  [[nodiscard]] std::uint32_t size() const {
    return static_cast<std::uint32_t>(offsets.size() - 1);
  }
  [[nodiscard, gnu::always_inline]] std::span<const std::uint32_t> operator[](
      std::size_t list) const {
    return {items.data() + offsets[list], offsets[list + 1] - offsets[list]};
  }

  /// Ends the list made of the items pushed since the last one ended.
  void close() { offsets.push_back(items.size()); }
  void push_back(std::span<const std::uint32_t> list) {
    items.insert(items.end(), list.begin(), list.end());
    close();
  }
};

/// Stable counting sort. `produce(sink)` runs twice, and calls `sink(list, item)` for each item.
template <class Produce>
jagged bucketed(std::size_t list_count, Produce produce) {
  jagged lists;
  lists.offsets.assign(list_count + 2, 0);
  std::size_t* const next = lists.offsets.data() + 1;
  produce([next](std::size_t list, std::uint32_t) { ++next[list + 1]; });
  check_deadline();
  std::partial_sum(lists.offsets.begin(), lists.offsets.end(), lists.offsets.begin());
  lists.items.resize(lists.offsets.back());
  produce([&](std::size_t list, std::uint32_t item) { lists.items[next[list]++] = item; });
  check_deadline();
  lists.offsets.pop_back();
  return lists;
}

/// For each of `item_count` items, the lists that hold it, in ascending order.
inline jagged transposed(const jagged& lists, std::size_t item_count) {
  return bucketed(item_count, [&](auto sink) {
    for (std::uint32_t from = 0; from < lists.size(); ++from) {
      check_deadline();
      for (const std::uint32_t to : lists[from]) sink(to, from);
    }
  });
}

/// 0, 1, ..., count - 1.
inline std::vector<std::uint32_t> identity(std::size_t count) {
  std::vector<std::uint32_t> ids(count);
  std::iota(ids.begin(), ids.end(), 0U);
  return ids;
}

/// `function` of each item.
template <std::ranges::sized_range Items,
          std::invocable<std::ranges::range_reference_t<const Items>> Function>
auto mapped(const Items& items, Function function) {
  std::vector<std::remove_cvref_t<
      std::invoke_result_t<Function&, std::ranges::range_reference_t<const Items>>>>
      results;
  results.reserve(std::ranges::size(items));
  for (const auto& item : items) results.push_back(function(item));
  return results;
}

/// The ids whose flag is set, ascending.
inline std::vector<std::uint32_t> flagged(std::span<const std::uint8_t> flags) {
  std::size_t count = 0;
  // In blocks of a fixed size, which compilers vectorise even at -O2.
  constexpr std::size_t block = 64;
  std::span rest = flags;
  for (; rest.size() >= block; rest = rest.subspan(block)) {
    std::uint8_t in_block = 0;
    for (const std::uint8_t flag : rest.first<block>())
      in_block = static_cast<std::uint8_t>(in_block + (flag != 0 ? 1 : 0));
    count += in_block;
  }
  for (const std::uint8_t flag : rest) count += flag != 0 ? 1 : 0;
  std::vector<std::uint32_t> ids(count);
  std::size_t next = 0;
  for (std::uint32_t id = 0; next < count; ++id) {
    ids[next] = id;
    next += flags[id] != 0 ? 1U : 0U;
  }
  return ids;
}

}  // namespace lodis::detail
