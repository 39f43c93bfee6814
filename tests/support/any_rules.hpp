// Any local system behind one type, so that the solvers are compiled once for all the tests.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include <lodis/systems/conjunction.hpp>

namespace support {

using lodis::edge_id;
using lodis::edge_span;
using lodis::vertex_id;
using lodis::weight;
using lodis::weight_span;
using edges = std::vector<edge_id>;

/// To lodis it is a user's class with every member of release 1, each of which a test may replace.
struct any_rules {
  using promise = std::function<std::optional<lodis::fraction>(vertex_id, edge_span)>;
  using emitter = std::function<void(std::size_t, edge_span)>;

  std::function<bool(vertex_id, edge_span)> accepts;
  std::function<bool(vertex_id, edge_span)> accepts_last;
  std::function<void(vertex_id, edge_span, edges&)> choose;
  promise alpha;
  promise k;
  std::function<bool(vertex_id, edge_span, const emitter&)> rows;
  std::function<void(vertex_id, lodis::detail::conjunction&)> original;

  bool operator()(vertex_id v, edge_span set) const { return accepts(v, set); }
};

/// The systems that an `any_rules` was made from, with all that they offer.
class original_rules : public lodis::detail::composite_rule<original_rules> {
 public:
  explicit original_rules(const any_rules& rules) : gather_factors(rules.original) {}

  decltype(any_rules::original) gather_factors;
};

/// To lodis it is a user's class with constraints, a weighted oracle and a state.
struct users_rules : original_rules {
  using original_rules::original_rules;
};

template <lodis::local_system S>
any_rules erased(const S& s) {
  namespace detail = lodis::detail;
  return {
      .accepts = s,
      .accepts_last = [s](vertex_id v, edge_span set) { return detail::accepts_last(s, v, set); },
      .choose = [s](vertex_id v, edge_span set,
                    edges& answer) { detail::choose(s, v, set, answer); },
      .alpha = [s](vertex_id v, edge_span set) { return detail::alpha_of(s, v, set); },
      .k = [s](vertex_id v, edge_span set) { return detail::k_of(s, v, set); },
      .rows =
          [s](vertex_id v, edge_span set, const any_rules::emitter& sink) {
            static_cast<void>(s);
            if constexpr (lodis::row_system<S>) return s.rows(v, set, sink);
            return false;
          },
      .original = [s](vertex_id v, detail::conjunction& rules) { rules.gather(s, v); },
  };
}

/// Vertex v follows `each[v]`.
inline any_rules by_vertex(const std::vector<any_rules>& each) {
  const auto all = std::make_shared<const std::vector<any_rules>>(each);
  const auto forward = [all](auto member) {
    return [all, member](vertex_id v, auto&&... rest) { return ((*all)[v].*member)(v, rest...); };
  };
  return {forward(&any_rules::accepts), forward(&any_rules::accepts_last),
          forward(&any_rules::choose),  forward(&any_rules::alpha),
          forward(&any_rules::k),       forward(&any_rules::rows),
          forward(&any_rules::original)};
}

/// The predicate alone.
inline any_rules hidden(const any_rules& rules) { return erased(rules.accepts); }

}  // namespace support
