// Whose word a rule's promises are: the library's, or a user's that `verify` must say it trusts.
#pragma once

#include <concepts>
#include <cstdint>

#include <lodis/concepts/system.hpp>

namespace lodis::detail {

/// Each of the library's rules names this, with itself, as its member type `proven`. One that wraps
/// a user's promises sets `Proven` to false.
template <class Rule, bool Proven = true>
struct library_rule {
  using exact_type = Rule;
};

/// A type derived from one of the library's is not proven.
template <class S>
concept proven_system = std::same_as<typename S::proven, library_rule<S, true>>;

class erased_rules;

/// Its code is all the library's, also if it wraps a user's rule.
template <class S>
concept is_library_type =
    std::same_as<S, erased_rules> || std::same_as<typename S::proven::exact_type, S>;

/// One of the library's rules, and no wrapper around a user's.
template <class S>
concept is_built_in =
    proven_system<S> && weighted_oracle<S> && !requires { typename S::wrapped_rule; };

/// The checker's way to the data that define a built-in rule, where its constraints do not. It is a
/// friend of those rules.
struct definition {
  template <is_built_in S>
  static auto size(const S& rule, vertex_id v, edge_id e) -> decltype(rule.size_of(v, e)) {
    return rule.size_of(v, e);
  }
  template <is_built_in S, std::invocable<std::int64_t, std::int64_t> Visit>
  static auto times(const S& rule, vertex_id v, edge_id e, Visit visit)
      -> decltype(rule.for_each_time(v, e, visit)) {
    rule.for_each_time(v, e, visit);
  }
  template <is_built_in S, std::invocable<std::uint32_t> Visit>
  static auto sets(const S& rule, vertex_id v, edge_id e, Visit visit)
      -> decltype(rule.for_each_set(v, e, visit)) {
    rule.for_each_set(v, e, visit);
  }
};

/// A class that derives from a built-in rule and replaces its predicate inherits members that
/// speak of another rule.
template <class S>
concept replaces_predicate = requires { typename S::proven::exact_type; } && !requires {
  requires std::same_as<decltype(&S::operator()), decltype(&S::proven::exact_type::operator())>;
};

template <class S>
concept offers_constraints = constraint_system<S> && !replaces_predicate<S>;
template <class S>
concept offers_heaviest = weighted_oracle<S> && !replaces_predicate<S>;
template <class S>
concept offers_state = stateful_system<S> && !replaces_predicate<S>;

/// `accepts_last` and `state` are not listed, because a bound rests on them only through an oracle
/// with a declared α or k.
template <class S>
concept needs_no_trust = proven_system<S> || !(local_oracle<S> || k_system<S> || row_system<S> ||
                                               constraint_system<S> || weighted_oracle<S>);

}  // namespace lodis::detail
