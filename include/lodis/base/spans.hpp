// Reading a flat array piece by piece.
#pragma once

#include <cstddef>
#include <span>
#include <utility>

namespace lodis::detail {

/// The first `count` of `rest`, which loses them.
template <class Item>
std::span<const Item> take_first(std::span<const Item>& rest, std::size_t count) {
  return std::exchange(rest, rest.subspan(count)).first(count);
}

}  // namespace lodis::detail
