// Many short sparse vectors in flat arrays.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include <lodis/base/types.hpp>

namespace lodis::detail {

struct sparse_entry {
  std::uint32_t index;
  double value;
};

class sparse_lists {
 public:
  /// A view.
  struct list {
    const std::uint32_t* indices;
    const double* values;
    std::size_t size;

    void add_to(double factor, double* dense) const {
      for (std::size_t i = 0; i < size; ++i) dense[indices[i]] += factor * values[i];
    }

    [[nodiscard]] double dot(const double* dense) const {
      std::array<double, 2> sums{};
      for (std::size_t i = 0; i + 1 < size; i += 2) {
        sums[0] += values[i] * dense[indices[i]];
        sums[1] += values[i + 1] * dense[indices[i + 1]];
      }
      return sums[0] + sums[1] + (size % 2 == 0 ? 0 : values[size - 1] * dense[indices[size - 1]]);
    }
  };

  [[nodiscard]] std::uint32_t size() const {
    return static_cast<std::uint32_t>(offsets_.size() - 1);
  }
  [[nodiscard]] std::size_t nonzeros() const { return indices_.size(); }
  [[gnu::always_inline]] list operator[](std::size_t i) const {
    return {indices_.data() + offsets_[i], values_.data() + offsets_[i],
            offsets_[i + 1] - offsets_[i]};
  }

  void push(std::uint32_t index, double value) {
    indices_.push_back(index);
    values_.push_back(value);
  }

  /// Ends the list made of the entries pushed since the last one ended.
  void close() { offsets_.push_back(indices_.size()); }

  void push_back(list entries) {
    indices_.insert(indices_.end(), entries.indices, entries.indices + entries.size);
    values_.insert(values_.end(), entries.values, entries.values + entries.size);
    close();
  }
  void reserve(std::size_t count, std::size_t entries) {
    offsets_.reserve(count + 1);
    indices_.reserve(entries);
    values_.reserve(entries);
  }
  void truncate(std::size_t count) {
    offsets_.resize(count + 1);
    indices_.resize(offsets_.back());
    values_.resize(offsets_.back());
  }

  /// Stable counting sort. `produce(sink)` runs twice, and calls `sink(list, index, value)` for
  /// each entry.
  template <class Produce>
  void assign(std::size_t count, Produce produce) {
    offsets_.assign(count + 2, 0);
    std::size_t* const next = offsets_.data() + 1;
    produce([next](std::size_t to, std::uint32_t, double) { ++next[to + 1]; });
    std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
    indices_.resize(offsets_.back());
    values_.resize(offsets_.back());
    produce([&](std::size_t to, std::uint32_t index, double value) {
      indices_[next[to]] = index;
      values_[next[to]++] = value;
    });
    offsets_.pop_back();
  }

 private:
  std::vector<std::size_t> offsets_{0};
  std::vector<std::uint32_t> indices_;
  std::vector<double> values_;
};

}  // namespace lodis::detail
