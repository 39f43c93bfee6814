// Every inequality that a proof may use, once each, with its reason.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/base/scratch_map.hpp>
#include <lodis/certificate/certificate.hpp>
#include <lodis/model/constraints.hpp>

namespace lodis::detail {

/// An inequality that owns its terms.
struct cut {
  std::vector<edge_id> members{};
  std::vector<weight> coefficients{};
  weight limit = 0;
  vertex_id vertex = none;
  std::vector<multiple> premises{};  ///< in the pool, if it follows by rounding
  weight divisor = 1;

  [[nodiscard]] constraint view() const {
    const bool is_count = std::ranges::count(coefficients, 1) == std::ssize(coefficients);
    return {members, is_count ? weight_span() : coefficients, limit, vertex};
  }
};

class cut_pool {
 public:
  [[nodiscard]] std::uint32_t size() const { return rows_.size(); }
  [[nodiscard]] constraint operator[](std::uint32_t id) const { return rows_[id]; }
  [[nodiscard]] std::size_t bytes() const {
    return rows_.nonzeros() * (sizeof(edge_id) + sizeof(weight)) + std::size_t{size()} * 100;
  }
  [[nodiscard]] bool is_rounded(std::uint32_t id) const { return !reasons_[id].premises.empty(); }

  /// The id of an inequality. One that is new must be a clique, or follow from its vertex's rule.
  std::uint32_t id_of(const constraint& row) {
    std::uint64_t key = random_bits(static_cast<std::uint64_t>(row.limit))();
    for (std::size_t i = 0; i < row.members.size(); ++i)
      key = random_bits(key + row.members[i] +
                        (static_cast<std::uint64_t>(row.coefficient(i)) << 32U))();
    while (ids_.get(key) != 0 &&
           !is_same(rows_[static_cast<std::uint32_t>(ids_.get(key) - 1)], row))
      ++key;
    if (ids_.get(key) == 0) {
      rows_.push_back(row);
      reasons_.emplace_back();
      ids_[key] = size();
    }
    return static_cast<std::uint32_t>(ids_.get(key) - 1);
  }

  std::uint32_t id_of(const cut& found) {
    const std::uint32_t known = size();
    const std::uint32_t id = id_of(found.view());
    if (id == known) reasons_.back() = {found.premises, found.divisor};
    return id;
  }

  /// Gives the certificate the inequalities that its tree prices, and those that they rest on. The
  /// tree's ids become their positions.
  void complete(certificate& proof) const {
    std::vector<std::uint32_t> position(size(), none);
    for_each_priced(proof.tree, [&](std::uint32_t id) { position[id] = 0; });
    for (std::uint32_t id = size(); id-- > 0;) {
      if (position[id] == none) continue;
      for (const multiple& premise : reasons_[id].premises) position[premise.of] = 0;
    }
    for (std::uint32_t id = 0; id < size(); ++id) {
      if (position[id] == none) continue;
      position[id] = static_cast<std::uint32_t>(proof.inequalities.size());
      append(id, position, proof);
    }
    for_each_priced(proof.tree, [&](std::uint32_t& id) { id = position[id]; });
  }

 private:
  struct reason {
    std::vector<multiple> premises;
    weight divisor = 1;
  };

  static bool is_same(const constraint& a, const constraint& b) {
    return a.limit == b.limit && std::ranges::equal(a.members, b.members) &&
           std::ranges::equal(a.coefficients, b.coefficients);
  }

  template <std::invocable<std::uint32_t&> Visit>
  static void for_each_priced(proof_tree& tree, Visit visit) {
    multiple* price = tree.prices.data();
    for (const proof_tree::step& step : tree.steps) {
      check_deadline();
      for (std::uint32_t i = 0; i < step.price_count && step.what != proof_tree::kind::cover; ++i)
        visit(price[i].of);
      price += step.price_count;
    }
  }

  void append(std::uint32_t id, std::span<const std::uint32_t> position, certificate& proof) const {
    using why = inequality::reason;
    const constraint row = rows_[id];
    const why unrounded = row.vertex == none ? why::clique : why::local;
    proof.inequalities.push_back(
        {.why = is_rounded(id) ? why::rounding : unrounded,
         .vertex = row.vertex,
         .size = static_cast<std::uint32_t>(row.members.size()),
         .limit = row.limit,
         .premise_count = static_cast<std::uint32_t>(reasons_[id].premises.size()),
         .divisor = reasons_[id].divisor});
    for (std::size_t i = 0; i < row.members.size(); ++i)
      proof.terms.push_back({row.members[i], row.coefficient(i)});
    for (const auto [of, times] : reasons_[id].premises)
      proof.premises.push_back({position[of], times});
  }

  constraint_list rows_;
  std::vector<reason> reasons_;
  scratch_map
      ids_;  // by a hash of the inequality, moved on past those of others; 1 more than the id
};

}  // namespace lodis::detail
