// Names as the file spells them, and dense ids for them.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <lodis/base/scratch_map.hpp>
#include <lodis/graph/validate.hpp>
#include <lodis/io/source.hpp>

namespace lodis::io {

/// A name for each id.
class name_list {
 public:
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(ends_.size() - 1); }
  [[nodiscard]] std::string_view operator[](std::uint32_t id) const {
    return std::string_view(letters_).substr(ends_[id], ends_[id + 1] - ends_[id]);
  }

  /// Returns the new id.
  std::uint32_t add(std::string_view name) {
    detail::checked_count(ends_.size(), "names");
    letters_ += name;
    ends_.push_back(letters_.size());
    return size() - 1;
  }

 private:
  std::string letters_;
  std::vector<std::size_t> ends_{0};
};

}  // namespace lodis::io

namespace lodis::detail {

/// One name space. Ids are given by first appearance, and several spaces may share a list.
class name_index {
 public:
  /// Whole numbers below `direct_limit` are looked up in an array. Tie it to the file's size.
  name_index(io::name_list& names, std::size_t direct_limit)
      : names_(&names), direct_limit_(direct_limit) {}

  std::uint32_t intern(std::string_view name) {
    if (const std::size_t number = plain_number(name); number < direct_limit_) {
      if (number >= direct_.size()) direct_.resize(std::min(2 * number + 1, direct_limit_), none);
      if (direct_[number] == none) direct_[number] = names_->add(name);
      return direct_[number];
    }
    std::int64_t& id = hashed_[key_of(name)];
    if (id == 0) id = std::int64_t{names_->add(name)} + 1;
    return static_cast<std::uint32_t>(id - 1);
  }

  std::uint32_t intern(std::int64_t number) {
    const auto index = static_cast<std::size_t>(number);
    return index < direct_.size() && direct_[index] != none ? direct_[index]
                                                            : intern(std::to_string(number));
  }

  /// The id, or `none`.
  [[nodiscard]] std::uint32_t find(std::string_view name) const {
    const std::size_t number = plain_number(name);
    if (number < direct_limit_) return number < direct_.size() ? direct_[number] : none;
    return static_cast<std::uint32_t>(hashed_.get(key_of(name)) - 1);
  }

 private:
  /// The number that `name` is the usual spelling of, else the largest size.
  static std::size_t plain_number(std::string_view name) {
    constexpr auto no_number = static_cast<std::size_t>(-1);
    if (name.empty() || name.size() > 9 || (name.front() == '0' && name.size() > 1))
      return no_number;
    std::size_t number = 0;
    for (const char c : name) {
      if (!is_digit(c)) return no_number;
      number = 10 * number + static_cast<std::size_t>(c - '0');
    }
    return number;
  }

  /// The name's hash, moved on past any that other names have taken.
  [[nodiscard]] std::size_t key_of(std::string_view name) const {
    for (std::size_t key = std::hash<std::string_view>{}(name);; ++key) {
      const std::int64_t id = hashed_.get(key);
      if (id == 0 || (*names_)[static_cast<std::uint32_t>(id - 1)] == name) return key;
    }
  }

  io::name_list* names_;
  std::size_t direct_limit_;
  std::vector<std::uint32_t> direct_;
  scratch_map hashed_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
