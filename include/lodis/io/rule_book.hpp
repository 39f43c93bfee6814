// Any mix of the built-in rules, as data.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/tally.hpp>
#include <lodis/systems/capacity.hpp>
#include <lodis/systems/conflicts.hpp>
#include <lodis/systems/family.hpp>
#include <lodis/systems/graphic.hpp>
#include <lodis/systems/intervals.hpp>
#include <lodis/systems/knapsack.hpp>
#include <lodis/systems/linear.hpp>
#include <lodis/systems/mixed.hpp>
#include <lodis/systems/polarity.hpp>
#include <lodis/systems/quotas.hpp>

namespace lodis::detail {

/// In the order of `rules_of`.
enum class rule_kind : std::uint8_t {
  capacity,
  laminar,
  graphic,
  linear,
  polarity,
  intervals,
  labels,
  conflicts,
  knapsack,
  family
};

class rule_book {
 public:
  struct quota {
    std::int64_t limit;
    std::uint32_t parent;
  };

  std::vector<rule_kind> kind;
  std::vector<std::int64_t> number;  ///< of each vertex: its capacity, prime or budget
  std::vector<quota> quotas;
  std::vector<pairwise_conflicts::conflict> conflicts;
  std::vector<listed_family::member> families;

  /// The integers that v's rule knows e by. Empty if none were set.
  [[nodiscard]] std::span<const std::int64_t> data(vertex_id v, edge_id e) const {
    return data_[static_cast<std::size_t>(index_.get(key(v, e)))];
  }
  [[nodiscard]] bool has_data(vertex_id v, edge_id e) const { return index_.get(key(v, e)) != 0; }
  void set_data(vertex_id v, edge_id e, std::vector<std::int64_t> values) {
    index_[key(v, e)] = std::ssize(data_);
    data_.push_back(std::move(values));
  }

 private:
  static std::uint64_t key(vertex_id v, edge_id e) { return std::uint64_t{v} << 32U | e; }

  tally index_;
  std::vector<std::vector<std::int64_t>> data_{{}};
};

/// A linear matroid whose prime differs by vertex.
class linear_by_vertex : public exact_matroid {
 public:
  using proven = linear_by_vertex;

  explicit linear_by_vertex(const rule_book& book) : book_(&book) {}

  bool operator()(vertex_id v, edge_span set) const {
    echelon& basis = echelon::shared(book_->number[v]);
    return std::ranges::all_of(set, [&](edge_id e) { return basis.insert(book_->data(v, e)); });
  }

 private:
  const rule_book* book_;
};

/// The local systems, which keep the book alive.
inline auto rules_of(const std::shared_ptr<const rule_book>& owned) {
  const rule_book& book = *owned;
  const auto all = [&book](vertex_id v, edge_id e) { return book.data(v, e); };
  const auto first = [&book](vertex_id v, edge_id e) { return book.data(v, e)[0]; };
  const auto pair = [&book](vertex_id v, edge_id e) {
    return std::pair(book.data(v, e)[0], book.data(v, e)[1]);
  };
  const auto leaf = [&book](vertex_id v, edge_id e) {
    return book.has_data(v, e) ? book.data(v, e)[0] : none;
  };
  return mixed([owned](vertex_id v) { return owned->kind[v]; }, capacities(book.number),
               laminar_matroid(
                   leaf, [&book](vertex_id, std::uint32_t set) { return book.quotas[set].parent; },
                   [&book](vertex_id, std::uint32_t set) { return book.quotas[set].limit; }),
               graphic_matroid(pair), linear_by_vertex(book), one_polarity(first),
               disjoint_intervals(pair), disjoint_labels(all), pairwise_conflicts(book.conflicts),
               knapsack(first, [&book](vertex_id v) { return book.number[v]; }),
               listed_family(book.families));
}

}  // namespace lodis::detail
