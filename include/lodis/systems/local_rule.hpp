// One rule at one vertex, behind one type. The solver and the checker's inequalities know rules
// only this way, so they are compiled once, and every question passes the deadline here.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <type_traits>
#include <vector>

#include <lodis/base/deadline.hpp>
#include <lodis/base/function_ref.hpp>
#include <lodis/base/per_thread.hpp>
#include <lodis/systems/oracle.hpp>

namespace lodis::detail {

using row_sink = function_ref<void(std::size_t, edge_span)>;
/// Takes a limit, members and their coefficients. No coefficients means 1 for each.
using constraint_sink = function_ref<void(weight, edge_span, weight_span)>;

using time_sink = function_ref<void(std::int64_t, std::int64_t)>;
using set_sink = function_ref<void(std::uint32_t)>;

/// See `stateful_system`.
class rule_state {
 public:
  virtual ~rule_state() = default;
  virtual bool fits(edge_id e) = 0;
  virtual void add(edge_id e) = 0;
  virtual void remove(edge_id e) = 0;
  /// Given that e does not fit: makes `found` the held edges of a minimal rejected set with e.
  /// False if the state cannot tell; only some built-in ones can.
  virtual bool circuit(edge_id e, std::vector<edge_id>& found) = 0;
};

/// What a type of rule offers. A function is null where the type lacks the member.
struct rule_members {
  using promise = std::optional<fraction> (*)(const void*, vertex_id, edge_span);

  bool is_built_in = false;
  bool is_proven = false;  ///< it declares nothing that is the user's word
  bool is_matroid = false;
  bool is_thread_safe = false;
  bool returns_a_number = false;  ///< in place of a bool
  /// What the predicate returns; a number keeps its sign, also if its type has none.
  weight (*verdict)(const void*, vertex_id, edge_span) = nullptr;
  bool (*accepts_last)(const void*, vertex_id, edge_span) = nullptr;
  void (*choose)(const void*, vertex_id, edge_span, std::vector<edge_id>&) = nullptr;
  promise alpha = nullptr;
  promise k = nullptr;
  bool (*rows)(const void*, vertex_id, edge_span, row_sink) = nullptr;
  bool (*constraints)(const void*, vertex_id, edge_span, constraint_sink) = nullptr;
  weight (*heaviest)(const void*, vertex_id, edge_span, weight_span,
                     std::vector<edge_id>&) = nullptr;
  std::unique_ptr<rule_state> (*state)(const void*, vertex_id) = nullptr;
  /// See `definition`.
  std::size_t (*size)(const void*, vertex_id, edge_id) = nullptr;
  void (*times)(const void*, vertex_id, edge_id, time_sink) = nullptr;
  void (*sets)(const void*, vertex_id, edge_id, set_sink) = nullptr;
};

/// A rule may be a plain function, whose address is no object pointer.
template <class S>
const void* erased_address(const S& rule) {
  return reinterpret_cast<const void*>(std::addressof(rule));
}

template <class S>
const S& restored(const void* address) {
  if constexpr (std::is_function_v<S>) {
    return *reinterpret_cast<S*>(const_cast<void*>(address));
  } else {
    return *static_cast<const S*>(address);
  }
}

template <stateful_system S>
class state_of final : public rule_state {
 public:
  state_of(const S& rule, vertex_id v) : state_(ask<S>([&] { return rule.state(v); })) {}

  bool fits(edge_id e) override {
    return ask<S>([&]() -> bool { return state_.fits(e); });
  }
  void add(edge_id e) override {
    ask<S>([&] { state_.add(e); });
  }
  void remove(edge_id e) override {
    ask<S>([&] { state_.remove(e); });
  }

  bool circuit(edge_id e, std::vector<edge_id>& found) override {
    constexpr bool can_tell = is_built_in<S> && requires { state_.circuit(e, found); };
    if constexpr (can_tell) state_.circuit(e, found);
    return can_tell;
  }

 private:
  decltype(std::declval<const S&>().state(0)) state_;
};

template <local_system S>
constexpr void add_definition(rule_members& found) {
  if constexpr (requires(const S& rule) { definition::size(rule, 0, 0); }) {
    found.size = [](const void* rule, vertex_id v, edge_id e) {
      return definition::size(restored<S>(rule), v, e);
    };
  }
  if constexpr (requires(const S& rule, time_sink sink) { definition::times(rule, 0, 0, sink); }) {
    found.times = [](const void* rule, vertex_id v, edge_id e, time_sink sink) {
      definition::times(restored<S>(rule), v, e, sink);
    };
  }
  if constexpr (requires(const S& rule, set_sink sink) { definition::sets(rule, 0, 0, sink); }) {
    found.sets = [](const void* rule, vertex_id v, edge_id e, set_sink sink) {
      definition::sets(restored<S>(rule), v, e, sink);
    };
  }
}

template <local_system S>
constexpr rule_members members_of_type() {
  using answer = std::remove_cvref_t<std::invoke_result_t<const S&, vertex_id, edge_span>>;
  constexpr bool is_number = std::is_arithmetic_v<answer> && !std::same_as<answer, bool>;
  rule_members found{.is_built_in = is_built_in<S>,
                     .is_proven = needs_no_trust<S>,
                     .is_matroid = matroid<S>,
                     .is_thread_safe = thread_safe_system<S>,
                     .returns_a_number = is_number};
  add_definition<S>(found);
  found.verdict = [](const void* rule, vertex_id v, edge_span set) -> weight {
    const auto said = ask<S>([&] { return restored<S>(rule)(v, set); });
    if constexpr (is_number && std::integral<answer>) {
      return static_cast<std::make_signed_t<answer>>(said);
    } else if constexpr (is_number) {
      return said < 0 ? -1 : static_cast<weight>(said > 0);
    } else {
      return static_cast<bool>(said) ? 1 : 0;
    }
  };
  if constexpr (incremental_system<S>) {
    found.accepts_last = [](const void* rule, vertex_id v, edge_span set) {
      return ask<S>([&]() -> bool { return restored<S>(rule).accepts_last(v, set); });
    };
  }
  if constexpr (local_oracle<S>) {
    found.choose = [](const void* rule, vertex_id v, edge_span set, std::vector<edge_id>& chosen) {
      ask<S>([&] { restored<S>(rule).choose(v, set, chosen); });
    };
  }
  if constexpr (local_oracle<S> || k_system<S>) {
    found.alpha = [](const void* rule, vertex_id v, edge_span set) {
      return ask<S>([&] { return alpha_of(restored<S>(rule), v, set); });
    };
    found.k = [](const void* rule, vertex_id v, edge_span set) {
      return ask<S>([&] { return k_of(restored<S>(rule), v, set); });
    };
  }
  if constexpr (row_system<S>) {
    found.rows = [](const void* rule, vertex_id v, edge_span set, row_sink sink) {
      return ask<S>([&] { return restored<S>(rule).rows(v, set, sink); });
    };
  }
  if constexpr (offers_constraints<S>) {
    found.constraints = [](const void* rule, vertex_id v, edge_span set, constraint_sink sink) {
      return ask<S>([&] { return restored<S>(rule).constraints(v, set, sink); });
    };
  }
  if constexpr (offers_heaviest<S>) {
    found.heaviest = [](const void* rule, vertex_id v, edge_span set, weight_span weights,
                        std::vector<edge_id>& chosen) {
      return static_cast<weight>(
          ask<S>([&] { return restored<S>(rule).heaviest(v, set, weights, chosen); }));
    };
  }
  if constexpr (offers_state<S>) {
    found.state = [](const void* rule, vertex_id v) -> std::unique_ptr<rule_state> {
      return std::make_unique<state_of<S>>(restored<S>(rule), v);
    };
  }
  return found;
}

template <local_system S>
inline constexpr rule_members members_of = members_of_type<S>();

/// Refers to the rule. It is a local system itself, which ignores the vertex that it is told.
class local_rule {
 public:
  local_rule() = default;
  /// The rule knows the vertex as `id`.
  template <local_system S>
  local_rule(const S& rule, vertex_id id)
      : rule_(erased_address(rule)), members_(&members_of<S>), id_(id) {}

  [[nodiscard]] const rule_members& members() const { return *members_; }
  [[nodiscard]] weight verdict(edge_span set) const { return members_->verdict(rule_, id_, set); }
  [[nodiscard]] bool accepts(edge_span set) const { return verdict(set) != 0; }
  bool operator()(vertex_id /*v*/, edge_span set) const { return accepts(set); }

  [[nodiscard]] bool accepts_last(vertex_id /*v*/, edge_span set) const {
    return members_->accepts_last != nullptr ? members_->accepts_last(rule_, id_, set)
                                             : accepts(set);
  }
  /// Requires the member.
  void own_choice(edge_span offered, std::vector<edge_id>& answer) const {
    members_->choose(rule_, id_, offered, answer);
  }
  [[nodiscard]] std::optional<fraction> alpha(edge_span edges) const {
    return members_->alpha != nullptr ? members_->alpha(rule_, id_, edges) : std::nullopt;
  }
  [[nodiscard]] std::optional<fraction> k(edge_span edges) const {
    return members_->k != nullptr ? members_->k(rule_, id_, edges) : std::nullopt;
  }
  [[nodiscard]] bool rows(edge_span edges, row_sink sink) const {
    return members_->rows != nullptr && members_->rows(rule_, id_, edges, sink);
  }
  /// Those with coefficients only.
  [[nodiscard]] bool own_constraints(edge_span edges, constraint_sink sink) const {
    return members_->constraints != nullptr && members_->constraints(rule_, id_, edges, sink);
  }
  /// Requires the member.
  weight own_heaviest(edge_span offered, weight_span weights, std::vector<edge_id>& answer) const {
    return members_->heaviest(rule_, id_, offered, weights, answer);
  }
  /// Null if the rule has none.
  [[nodiscard]] std::unique_ptr<rule_state> own_state() const {
    return members_->state != nullptr ? members_->state(rule_, id_) : nullptr;
  }

  /// Each requires its member.
  [[nodiscard]] std::size_t size_of(edge_id e) const { return members_->size(rule_, id_, e); }
  void for_each_time(edge_id e, time_sink sink) const { members_->times(rule_, id_, e, sink); }
  void for_each_set(edge_id e, set_sink sink) const { members_->sets(rule_, id_, e, sink); }

 private:
  const void* rule_ = nullptr;
  const rule_members* members_ = nullptr;
  vertex_id id_ = 0;
};

/// Throws invalid_oracle unless `answer` is a subset of `offered`.
inline weight weight_of_answer(vertex_id v, edge_span offered, weight_span weights,
                               edge_span answer) {
  auto& unused = per_thread<scratch_map, struct offered_weights>();
  unused.cleared();
  for (std::size_t i = 0; i < offered.size(); ++i) unused[offered[i]] = weights[i];
  weight found = 0;
  for (const edge_id e : answer) {
    if (unused[e] == 0) {
      fail<invalid_oracle>("the weighted oracle of ", the_vertex(v), " chose ", the_edge(e),
                           " twice, or without being offered it");
    }
    found += std::exchange(unused[e], 0);
  }
  return found;
}

/// Asks a user's weighted oracle, and throws invalid_oracle for an answer that cannot be right.
inline weight checked_heaviest(const local_rule& rule, vertex_id v, edge_span offered,
                               weight_span weights, std::vector<edge_id>& answer) {
  const weight bound = rule.own_heaviest(offered, weights, answer);
  if (const weight found = weight_of_answer(v, offered, weights, answer); bound < found) {
    fail<invalid_oracle>("the weighted oracle of ", the_vertex(v), " gave the bound ", bound,
                         " with a set that weighs ", found);
  }
  return bound;
}

}  // namespace lodis::detail
