// Any mix of the built-in rules, as data.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/scratch_map.hpp>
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

/// In the order of `systems_of`.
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

/// The rules are numbered, and each built-in system is told that number in place of a vertex.
class rule_book {
 public:
  struct quota {
    std::int64_t limit;
    std::uint32_t parent;
  };

  std::vector<std::uint32_t> first_rule{0};  ///< of each vertex, and one past the last
  std::vector<rule_kind> kind;
  std::vector<std::int64_t> number;  ///< of each rule: its capacity, prime or budget
  std::vector<std::int64_t> least;   ///< of each rule: its lower limit
  std::vector<quota> quotas;
  std::vector<pairwise_conflicts::conflict> conflicts;
  std::vector<listed_family::member> families;

  std::uint32_t add_rule() {
    kind.emplace_back();
    number.emplace_back();
    least.emplace_back();
    return static_cast<std::uint32_t>(kind.size() - 1);
  }

  /// The integers that rule v knows e by. Empty if none were set.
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

  scratch_map index_;
  std::vector<std::vector<std::int64_t>> data_{{}};
};

/// Linear matroids whose prime differs by rule. It refers to the book.
class linear_by_prime : public composite_rule<linear_by_prime> {
 public:
  using proven = library_rule<linear_by_prime>;

  explicit linear_by_prime(const rule_book& book) : book_(&book) {
    for (std::size_t rule = 0; rule < book.kind.size(); ++rule) {
      if (book.kind[rule] == rule_kind::linear)
        matroids_.try_emplace(book.number[rule], book.number[rule], vectors{&book});
    }
  }

  void gather_factors(vertex_id v, conjunction& rules) const {
    rules.gather(matroids_.at(book_->number[v]), v);
  }

 private:
  struct vectors {
    const rule_book* book;
    std::span<const std::int64_t> operator()(vertex_id v, edge_id e) const {
      return book->data(v, e);
    }
  };

  const rule_book* book_;
  std::map<std::int64_t, linear_matroid<vectors>> matroids_;
};

/// The rules of a book by their numbers. It refers to the book.
inline auto systems_of(const rule_book& book) {
  const auto all = [&book](vertex_id v, edge_id e) { return book.data(v, e); };
  const auto first = [&book](vertex_id v, edge_id e) { return book.data(v, e)[0]; };
  const auto pair = [&book](vertex_id v, edge_id e) {
    return std::pair(book.data(v, e)[0], book.data(v, e)[1]);
  };
  const auto leaf = [&book](vertex_id v, edge_id e) {
    return book.has_data(v, e) ? book.data(v, e)[0] : none;
  };
  return mixed([&book](vertex_id v) { return book.kind[v]; }, capacities(book.number),
               laminar_matroid(
                   leaf, [&book](vertex_id, std::uint32_t set) { return book.quotas[set].parent; },
                   [&book](vertex_id, std::uint32_t set) { return book.quotas[set].limit; }),
               graphic_matroid(pair), linear_by_prime(book), one_polarity(first),
               disjoint_intervals(pair), disjoint_labels(all), pairwise_conflicts(book.conflicts),
               knapsack(first, [&book](vertex_id v) { return book.number[v]; }),
               listed_family(book.families));
}

/// The local system of an instance file: at each vertex, all its rules in the book.
class booked_rules : public composite_rule<booked_rules> {
 public:
  using proven = library_rule<booked_rules>;
  static constexpr bool is_matroid = false;

  explicit booked_rules(rule_book book) : shared_(std::make_shared<const shelf>(std::move(book))) {}

  void gather_factors(vertex_id v, conjunction& rules) const {
    const std::vector<std::uint32_t>& first_rule = shared_->book.first_rule;
    for (std::uint32_t rule = first_rule[v]; rule < first_rule[v + 1]; ++rule)
      rules.gather(shared_->systems, rule);
  }

 private:
  struct shelf {
    explicit shelf(rule_book given) : book(std::move(given)), systems(systems_of(book)) {}

    rule_book book;
    decltype(systems_of(std::declval<const rule_book&>())) systems;
  };

  std::shared_ptr<const shelf> shared_;
};

}  // namespace lodis::detail
