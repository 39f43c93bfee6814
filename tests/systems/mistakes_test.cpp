// The mistakes of a new user are refused, or do no harm, or are named as trusted.
#include "support/random_instances.hpp"

namespace {

using namespace lodis;
using namespace support;

const compact_graph& readme_graph() {
  static const auto g = from_edges(5, {{0, 1}, {1, 2}, {2, 0}, {2, 3}, {3, 4}});
  return g;
}

struct at_most_two {
  bool operator()(vertex_id /*v*/, edge_span set) const { return set.size() <= 2; }
};

TEST_CASE("a rule that rejects the empty set is refused everywhere", "[systems]") {
  const auto& g = readme_graph();
  const any_rules exactly_two = erased([](vertex_id, edge_span set) { return set.size() == 2; });
  const result some = solve(g, capacity(1));
  for (const std::function<void()>& call : std::initializer_list<std::function<void()>>{
           [&] { std::ignore = solve(g, exactly_two); },
           [&] { std::ignore = verify(g, exactly_two, some); },
           [&] { std::ignore = greedy(g, exactly_two); },
           [&] { std::ignore = maximal_set(g, exactly_two); },
           [&] { std::ignore = solve(g, all_of(capacity(3), exactly_two)); }}) {
    check_throws<invalid_oracle>(call, "vertex 0 rejects the empty set");
    check_throws<invalid_oracle>(call, "lower limit");
  }
}

TEST_CASE("a rule that returns a count is refused, and one that returns a mask is not",
          "[systems]") {
  const auto& g = readme_graph();
  check_throws<invalid_oracle>(
      [&] { std::ignore = solve(g, [](vertex_id, edge_span set) { return set.size(); }); },
      "it returns a number");
  check_throws<invalid_oracle>(
      [&] { std::ignore = solve(g, [](vertex_id, edge_span set) { return 2 - set.size(); }); },
      "not the room that is left");
  const auto common_days = [](vertex_id, edge_span set) {
    unsigned days = ~0U;
    for (const edge_id e : set) days &= 3U << (e % 3);
    return days;
  };
  CHECK(solve(g, common_days).value ==
        optimum(g, erased([&](vertex_id v, edge_span set) { return common_days(v, set) != 0; })));
}

TEST_CASE("a wrong accepts_last or state gives no false bound", "[systems]") {
  struct too_strict : at_most_two {
    static bool accepts_last(vertex_id /*v*/, edge_span set) { return set.size() <= 1; }
  };
  struct stuck_state : at_most_two {
    struct never {
      static bool fits(edge_id /*e*/) { return false; }
      void add(edge_id /*e*/) {}
      void remove(edge_id /*e*/) {}
    };
    static never state(vertex_id /*v*/) { return {}; }
  };
  const auto check = [](const compact_graph& g, const auto& rule) {
    for (const result& found : {solve(g, rule), greedy(g, rule), maximal_set(g, rule)}) {
      const report checked = verify(g, rule, found);
      CHECK(checked.upper_bound >= solve(g, capacity(2)).value);
      CHECK(!checked.trusts_declarations);
    }
  };
  pairs star;
  for (vertex_id v = 1; v < 40; ++v) star.emplace_back(0, v);
  check(readme_graph(), too_strict());
  check(from_edges(40, star), stuck_state());
}

TEST_CASE("an accepts_last that is too lax is caught", "[systems]") {
  any_rules rules = hidden(erased(capacity(2)));
  rules.accepts_last = [](vertex_id, edge_span) { return true; };
  check_throws<invalid_oracle>([&] { std::ignore = solve(readme_graph(), rules); },
                               "contradicts itself");
}

TEST_CASE("every promise of a user's is named as trusted, whatever the class calls itself",
          "[systems]") {
  struct boastful : at_most_two {
    using proven = boastful;
    static int k(vertex_id /*v*/, edge_span /*edges*/) { return 1; }
  };
  const auto& g = readme_graph();
  const result found = solve(g, capacity(2));
  const auto trusts = [&](const auto& rule) { return verify(g, rule, found).trusts_declarations; };
  const auto exact = [](vertex_id v, edge_span offered, weight_span weights, edges& answer) {
    return capacity(2).heaviest(v, offered, weights, answer);
  };
  CHECK(trusts(boastful()));
  CHECK(trusts(with_weighted_oracle(at_most_two(), exact)));
  CHECK(trusts(all_of(capacity(2), boastful())));
  CHECK(!trusts(all_of(capacity(2), at_most_two())));
}

TEST_CASE("a class that replaces a built-in rule's predicate inherits no constraint", "[systems]") {
  struct size_of_edge {
    int operator()(vertex_id /*v*/, edge_id e) const { return e == 0 ? 2 : 1; }
  };
  struct budget_of_vertex {
    int operator()(vertex_id /*v*/) const { return 9; }
  };
  struct stricter : knapsack<size_of_edge, budget_of_vertex> {
    stricter() : knapsack({}, {}) {}
    bool operator()(vertex_id v, edge_span set) const {
      return set.size() <= 2 && knapsack::operator()(v, set);
    }
  };
  CHECK(solve(readme_graph(), stricter(), std::vector{2, 2, 2, 2, 2}).value == 8);
}

TEST_CASE("a weighted oracle that breaks its contract is named", "[systems]") {
  using oracle = std::function<weight(vertex_id, edge_span, weight_span, edges&)>;
  const auto refused = [](const oracle& heaviest, std::string_view reason) {
    const with_weighted_oracle rule(at_most_two(), heaviest);
    check_throws<invalid_oracle>(
        [&] { std::ignore = solve(readme_graph(), rule, std::vector{5, 4, 3, 2, 1}); }, reason);
  };
  refused([](vertex_id, edge_span, weight_span, edges& answer) { return answer = {4}, 9; },
          "vertex 2 chose edge 4");
  refused([](vertex_id, edge_span offered, weight_span,
             edges& answer) { return answer = {offered[0], offered[1]}, 1; },
          "gave the bound 1");
}

TEST_CASE("a ratio that does not fit in 64 bits is rounded up", "[systems]") {
  pairs ends;
  for (vertex_id v = 0; v < 3000; ++v) ends.emplace_back(v, (v + 1) % 3000);
  const auto cycle = from_edges(3000, ends);
  for (const fraction alpha : {fraction(1581977, 1000000),
                               fraction(1'581'976'706'869'326'421, 1'000'000'000'000'000'000)}) {
    const any_rules rules = erased(with_oracle(capacity(1), erased(capacity(1)).choose, alpha));
    const auto a = static_cast<double>(alpha);
    const double exact = a - 0.5 + 2999 * (2 * a - 1) / (2 * a);
    const auto reported = static_cast<double>(greedy(cycle, rules).ratio.value_or(0));
    CHECK(reported >= exact * (1 - 1e-12));
    CHECK(reported <= exact * (1 + 1e-5));
    CHECK(fixed_order(cycle, rules).ratio > fraction(2999));
    CHECK(verify(cycle, rules, solve(cycle, rules)).value == 1500);
  }
}

}  // namespace
