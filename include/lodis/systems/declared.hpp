// One-line ways to say more about a predicate of your own. lodis trusts what you declare.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include <lodis/systems/exhaustive.hpp>
#include <lodis/systems/oracle.hpp>

namespace lodis {
namespace detail {

template <class F>
concept heaviest_function = requires(const F& f, vertex_id v, edge_span offered,
                                     weight_span weights, std::vector<edge_id>& answer) {
  { f(v, offered, weights, answer) } -> std::integral;
};

/// Passes on the predicate, k and weighted oracle of the system that it wraps.
template <local_system S>
class wrapper {
 public:
  using wrapped_rule = S;
  static constexpr bool is_matroid = matroid<S>;

  explicit wrapper(S systems) : systems_(std::move(systems)) {}

  bool operator()(vertex_id v, edge_span set) const {
    return ask<S>([&]() -> bool { return systems_(v, set); });
  }
  [[nodiscard]] std::optional<fraction> k(vertex_id v, edge_span edges) const {
    return ask<S>([&] { return k_of(systems_, v, edges); });
  }

  weight heaviest(vertex_id v, edge_span offered, weight_span weights,
                  std::vector<edge_id>& answer) const
    requires offers_heaviest<S>
  {
    return static_cast<weight>(
        ask<S>([&] { return systems_.heaviest(v, offered, weights, answer); }));
  }

 protected:
  [[nodiscard]] const S& wrapped() const { return systems_; }

 private:
  S systems_;
};

}  // namespace detail

/// Declares a predicate a k-system at every vertex. Its greedy oracle then has α = k.
template <local_system S>
class as_k_system : public detail::wrapper<S> {
 public:
  static constexpr bool is_matroid = false;

  /// Throws invalid_input if k < 1.
  as_k_system(S predicate, fraction declared)
      : detail::wrapper<S>(std::move(predicate)), k_(declared) {
    if (k_ < 1) detail::fail("k = ", k_.numerator(), "/", k_.denominator(), " is below 1");
  }

  [[nodiscard]] fraction k(vertex_id /*v*/, edge_span /*edges*/) const { return k_; }

 private:
  fraction k_;
};

/// Declares a predicate a matroid at every vertex. Its greedy oracle is then exact.
template <local_system S>
class as_matroid : public as_k_system<S> {
 public:
  static constexpr bool is_matroid = true;

  explicit as_matroid(S predicate) : as_k_system<S>(std::move(predicate), 1) {}
};

/// Gives a system the oracle `choose(v, offered, answer)`, with its α. See `local_oracle`.
template <local_system S, std::invocable<vertex_id, edge_span, std::vector<edge_id>&> Choose>
class with_oracle : public detail::wrapper<S> {
 public:
  /// Throws invalid_input if α < 1.
  with_oracle(S systems, Choose oracle, fraction declared)
      : detail::wrapper<S>(std::move(systems)), choose_(std::move(oracle)), alpha_(declared) {
    if (alpha_ < 1)
      detail::fail("alpha = ", alpha_.numerator(), "/", alpha_.denominator(), " is below 1");
  }

  void choose(vertex_id v, edge_span offered, std::vector<edge_id>& answer) const {
    choose_(v, offered, answer);
  }
  [[nodiscard]] fraction alpha(vertex_id /*v*/, edge_span /*edges*/) const { return alpha_; }

 private:
  Choose choose_;
  fraction alpha_;
};

/// Gives a system the weighted oracle `heaviest(v, offered, weights, answer)`, which returns a
/// bound. See `weighted_oracle`. The system keeps its own oracle for the largest set, if it has
/// one.
template <local_system S, detail::heaviest_function Heaviest>
class with_weighted_oracle : public detail::wrapper<S> {
 public:
  with_weighted_oracle(S systems, Heaviest oracle)
      : detail::wrapper<S>(std::move(systems)), heaviest_(std::move(oracle)) {}

  weight heaviest(vertex_id v, edge_span offered, weight_span weights,
                  std::vector<edge_id>& answer) const {
    return static_cast<weight>(heaviest_(v, offered, weights, answer));
  }

  void choose(vertex_id v, edge_span offered, std::vector<edge_id>& answer) const
    requires local_oracle<S>
  {
    this->wrapped().choose(v, offered, answer);
  }
  [[nodiscard]] std::optional<fraction> alpha(vertex_id v, edge_span edges) const {
    return detail::alpha_of(this->wrapped(), v, edges);
  }

 private:
  Heaviest heaviest_;
};

/// Gives a system an oracle that is exact on up to `most_edges` edges, at up to 2^most_edges
/// questions. On more it is greedy, with α = k if the system declares one.
template <local_system S>
class with_exact_oracle : public detail::wrapper<S> {
 public:
  using proven = detail::library_rule<with_exact_oracle, detail::needs_no_trust<S>>;

  /// Throws invalid_input if `most_edges` exceeds 32.
  explicit with_exact_oracle(S systems, std::size_t most_edges = 16)
      : detail::wrapper<S>(std::move(systems)), most_edges_(most_edges) {
    if (most_edges > detail::most_exhaustive_edges) {
      detail::fail("an exact oracle takes at most ", detail::most_exhaustive_edges, " edges, not ",
                   most_edges);
    }
  }

  void choose(vertex_id v, edge_span offered, std::vector<edge_id>& answer) const {
    if (offered.size() > most_edges_) return detail::grow_greedily(*this, v, offered, answer);
    constexpr auto unlimited = std::numeric_limits<std::uint64_t>::max();
    const std::uint32_t best =
        detail::largest_subset(*this, v, offered, unlimited, answer).value_or(0);
    answer.clear();
    for (std::size_t i = 0; i < offered.size(); ++i) {
      if ((best >> i & 1U) != 0) answer.push_back(offered[i]);
    }
  }

  [[nodiscard]] std::optional<fraction> alpha(vertex_id v, edge_span edges) const {
    return edges.size() <= most_edges_ ? fraction(1) : this->k(v, edges);
  }

 private:
  std::size_t most_edges_;
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
