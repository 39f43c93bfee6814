// MAX-SAT as an instance: an edge joins each clause to each of its variables. A variable accepts
// edges of one polarity, and a clause accepts one edge, which stands for its being satisfied.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <utility>
#include <vector>

#include <lodis/certificate/weights.hpp>
#include <lodis/goal/goal.hpp>
#include <lodis/graph/compact_graph.hpp>
#include <lodis/systems/capacity.hpp>
#include <lodis/systems/mixed.hpp>
#include <lodis/systems/polarity.hpp>

namespace lodis {

class formula;

namespace detail {

/// The rules of a formula's graph. They refer to the formula.
class formula_rules : public composite_rule<formula_rules> {
 public:
  using proven = library_rule<formula_rules>;
  static constexpr bool is_matroid = false;

  formula_rules(const formula& source, vertex_id variable_count,
                const std::vector<std::uint8_t>& positive)
      : source_(&source), variable_count_(variable_count), of_variable_({&positive}) {}

  [[nodiscard]] const formula& source() const { return *source_; }

  void gather_factors(vertex_id v, conjunction& rules) const {
    v > variable_count_ ? rules.gather(of_clause_, v) : rules.gather(of_variable_, v);
  }

 private:
  struct is_positive {
    const std::vector<std::uint8_t>* flags;
    bool operator()(vertex_id /*v*/, edge_id e) const { return (*flags)[e] != 0; }
  };

  const formula* source_;
  vertex_id variable_count_;
  one_polarity<is_positive> of_variable_;
  capacity of_clause_{1};
};

}  // namespace detail

/// Vertex x is variable x, from 1; the clauses follow. Vertex 0 stands for "true": a clause with
/// both x and -x has its only edge there. A repeated literal counts once, and an empty clause is
/// never satisfied.
class formula {
 public:
  /// The weight of a clause that must hold.
  static constexpr weight hard = detail::max_weight;

  /// Literals are signed variable numbers. `clause_weights` may be empty, for 1 each. Throws
  /// invalid_input for a literal out of range or a missing or negative weight, and
  /// std::overflow_error if the soft weights sum to 2^64 - 1 or more.
  template <detail::integer_lists Clauses = std::initializer_list<std::initializer_list<int>>>
  formula(std::size_t variable_count, const Clauses& clauses,
          const std::vector<weight>& clause_weights = {})
      : variable_count_(detail::checked_count(variable_count, "variables")) {
    const auto clause_count = static_cast<std::size_t>(std::ranges::distance(clauses));
    if (!clause_weights.empty() && clause_weights.size() != clause_count) {
      detail::fail(clause_weights.size(), " weights were given for ", clause_count, " clauses");
    }
    const vertex_id n =
        detail::checked_count(variable_count + 1 + clause_count, "variables and clauses");
    std::vector<std::array<vertex_id, 2>> ends;
    std::vector<std::uint32_t> literals;
    std::size_t c = 0;
    for (auto&& clause : clauses) {
      if (!clause_weights.empty() && clause_weights[c] < 0)
        detail::fail("clause ", c, " has the negative weight ", clause_weights[c]);
      literals.clear();
      for (const auto literal : clause)
        literals.push_back(encoded(static_cast<std::int64_t>(literal), c));
      simplify(literals);
      for (const std::uint32_t literal : literals) {
        ends.push_back({literal / 2, static_cast<vertex_id>(variable_count + 1 + c)});
        positive_.push_back(literal % 2 == 1 ? 1 : 0);
        weights_.push_back(clause_weights.empty() ? 1 : clause_weights[c]);
      }
      count_clause(clause_weights.empty() ? 1 : clause_weights[c], c);
      ++c;
    }
    price_hard_clauses();
    graph_ = compact_graph(n, std::move(ends));
    is_weighted_ =
        hard_count_ > 0 || std::ranges::any_of(weights_, [](weight w) { return w != 1; });
  }

  [[nodiscard]] std::size_t variable_count() const { return variable_count_; }
  [[nodiscard]] bool is_weighted() const { return is_weighted_; }
  /// Each edge has its variable first.
  [[nodiscard]] const compact_graph& graph() const { return graph_; }
  [[nodiscard]] bool is_positive(edge_id e) const { return positive_[e] != 0; }
  [[nodiscard]] bool is_hard(edge_id e) const { return is_hard_[e] != 0; }
  [[nodiscard]] weight hard_count() const { return hard_count_; }
  /// By how much the soft weights' sum exceeds the largest `weight`; nearly always 0. Values and
  /// bounds leave this out, so that they fit.
  [[nodiscard]] std::uint64_t value_offset() const {
    return soft_total_ - std::min<std::uint64_t>(soft_total_, detail::max_weight);
  }
  /// What a hard clause counts for in `weights`: more than all soft ones, if that fits. `max_sat`
  /// does not use it.
  [[nodiscard]] weight hard_price() const { return hard_price_; }
  /// For each edge, the weight of its clause.
  [[nodiscard]] const std::vector<weight>& weights() const { return weights_; }

  /// The local systems, which refer to this object.
  [[nodiscard]] auto rules() const& {
    return detail::formula_rules(*this, variable_count_, positive_);
  }
  void rules() const&& = delete;  // they would dangle: keep the formula in a variable

 private:
  /// Twice the variable, plus 1 if positive.
  [[nodiscard]] std::uint32_t encoded(std::int64_t literal, std::size_t clause) const {
    const std::int64_t count = variable_count_;
    if (literal == 0 || literal > count || literal < -count) {
      detail::fail("clause ", clause, " has the literal ", literal, ", but the variables are 1 to ",
                   count);
    }
    return static_cast<std::uint32_t>(literal > 0 ? 2 * literal + 1 : -2 * literal);
  }

  void count_clause(weight w, std::size_t clause) {
    hard_count_ += w == hard ? 1 : 0;
    const auto soft = static_cast<std::uint64_t>(w == hard ? 0 : w);
    if (soft >= ~soft_total_)
      detail::fail<std::overflow_error>("the soft weights up to clause ", clause,
                                        " sum to 2^64 - 1 or more");
    soft_total_ += soft;
  }

  void price_hard_clauses() {
    for (weight& w : weights_) is_hard_.push_back(w == hard ? 1 : 0);
    std::ranges::replace(weights_, hard, 0);
    weight soft = 0;
    for (const weight w : weights_) soft += std::min(w, detail::max_total_weight - soft);
    const weight uses = std::ranges::count(is_hard_, 1) + hard_count_ + 1;
    hard_price_ = std::clamp<weight>((detail::max_total_weight - soft) / uses, 1, soft + 1);
    for (const edge_id e : detail::flagged(is_hard_)) weights_[e] = hard_price_;
  }

  static void simplify(std::vector<std::uint32_t>& literals) {
    std::ranges::sort(literals);
    literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
    const auto opposed = [](std::uint32_t a, std::uint32_t b) { return a / 2 == b / 2; };
    if (std::ranges::adjacent_find(literals, opposed) != literals.end()) literals.assign(1, 1);
  }

  vertex_id variable_count_;
  compact_graph graph_;
  std::vector<std::uint8_t> positive_;
  std::vector<weight> weights_;
  std::vector<std::uint8_t> is_hard_;
  std::uint64_t soft_total_ = 0;
  weight hard_count_ = 0;
  weight hard_price_ = 1;
  bool is_weighted_ = false;
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
