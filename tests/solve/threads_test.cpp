// Seeds, threads and progress. These also run under ThreadSanitizer.
#include <atomic>
#include <chrono>
#include <stdexcept>
#include <thread>
#include <vector>

#include "support/random_instances.hpp"

namespace {

using namespace lodis;
using namespace support;

using namespace std::chrono_literals;

/// Hard enough that value and bound do not meet soon.
compact_hypergraph hard_triples(vertex_id n = 600) {
  random_bits random(5);
  std::vector<std::array<vertex_id, 3>> triples(std::size_t{2} * n);
  for (auto& triple : triples) triple = {random.below(n), random.below(n), random.below(n)};
  return from_hyperedges(n, triples);
}

struct safe_rules : any_rules {
  static constexpr bool is_thread_safe = true;
};

TEST_CASE("one seed gives one result for any number of threads", "[threads]") {
  const auto h = hard_triples(240);
  const safe_rules shown{erased(capacity(1))};
  const auto run = [&](const safe_rules& rules, std::uint64_t seed, unsigned threads) {
    return solve(h, rules, {.seed = seed, .threads = threads, .proof_memory = 1U << 20U});
  };
  for (const safe_rules& rules : {shown, safe_rules{hidden(shown)}}) {
    const result alone = run(rules, 1, 1);
    const result shared = run(rules, 1, 3);
    CHECK(shared.edges == alone.edges);
    CHECK(shared.certificate == alone.certificate);
    const auto first_answer = [&](std::uint64_t seed) {
      return solve(h, rules, {.seed = seed, .work_limit = 3'000'000}).edges;
    };
    CHECK(first_answer(1) != first_answer(2));
  }
}

TEST_CASE("under a work limit, a tree of several lanes is the same on any threads", "[threads]") {
  random_bits random(2);
  std::vector<weight> sizes(300);
  for (weight& size : sizes) size = 1 + random.below(1000);
  std::vector<weight> weights(60);
  for (std::size_t i = 0; i < sizes.size(); ++i) weights[i / 5] += sizes[i];
  const compact_hypergraph h = from_hyperedges(5, std::vector(60, std::array{0, 1, 2, 3, 4}));
  const knapsack budgets([&](vertex_id v, edge_id e) { return sizes[5 * e + v]; },
                         [](vertex_id) { return 9000; });
  const auto run = [&](unsigned threads) {
    return solve(h, budgets, weights, {.threads = threads, .work_limit = 250'000'000});
  };
  const result alone = run(1);
  const result shared = run(3);
  CHECK(verify(h, budgets, weights, shared));
  CHECK((shared.edges == alone.edges && shared.certificate == alone.certificate));
  CHECK(shared.stopped == stop_reason::work_limit);
  CHECK(shared.statistics.counts.nodes == alone.statistics.counts.nodes);
  CHECK(shared.statistics.counts.lp_iterations == alone.statistics.counts.lp_iterations);
}

TEST_CASE("the statistics say which worker has gained what", "[threads]") {
  const auto h = hard_triples(120);
  const result found = solve(h, erased(capacity(1)), {.work_limit = 50'000'000});
  const search_statistics& done = found.statistics;
  CHECK(std::string(found.method) ==
        detail::concat("search: answer by ", done.answer_by, ", bound by branch and cut"));
  double bound = h.edge_count();
  std::uint64_t iterations = 0;
  for (const worker_statistics& own : done.workers) {
    bound -= own.bound_gain;
    iterations += own.counts.lp_iterations;
    if (own.name == done.answer_by) CHECK((own.answers > 0 && own.work > 0));
  }
  CHECK((bound >= static_cast<double>(found.upper_bound) && bound < 60));
  CHECK((iterations > 0 && iterations == done.counts.lp_iterations && done.counts.cuts > 0));
  CHECK(solve(from_edges(2, {{0, 1}}), capacity(1)).statistics.workers.empty());
}

TEST_CASE("one seed gives one assignment for any number of threads", "[threads]") {
  random_bits random(1);
  std::vector<std::array<int, 3>> clauses(1500);
  for (auto& clause : clauses) {
    for (int& literal : clause)
      literal = static_cast<int>(1 + random.below(200)) * (random.below(2) == 0 ? 1 : -1);
  }
  const formula f(200, clauses);
  CHECK(max_sat(f, {.threads = 1}).assignment == max_sat(f, {.threads = 3}).assignment);
}

TEST_CASE("a rule that does not say it is safe stays on the caller's thread, as does progress",
          "[threads]") {
  std::atomic<int> strays = 0;
  const auto at_home = [&strays, caller = std::this_thread::get_id()] {
    strays += std::this_thread::get_id() == caller ? 0 : 1;
  };
  const any_rules rules = erased([&](vertex_id, edge_span set) {
    at_home();
    return set.size() <= 1;
  });
  CHECK(solve(hard_triples(240), rules, {.threads = 4, .proof_memory = 1U << 18U}).value > 0);
  CHECK(
      solve(hard_triples(), erased(capacity(1)),
            {.time_limit = 300ms, .threads = 4, .on_progress = [&](const progress&) { at_home(); }})
          .value > 0);
  CHECK(strays == 0);
}

TEST_CASE("a user's exception reaches the caller from any point, and any thread", "[threads]") {
  const auto h = hard_triples();
  for (const int fuse : {1, 5000, 30'000, 100'000, 300'000}) {
    std::atomic<int> calls = 0;
    const safe_rules rules{erased([&](vertex_id, edge_span set) {
      if (++calls == fuse) throw std::domain_error("the user's own");
      return set.size() <= 2;  // a limit of 1 is learnt whole, and then never asked again
    })};
    check_throws<std::domain_error>(
        [&] { std::ignore = solve(h, rules, {.time_limit = 1h, .threads = 2}); }, "the user's own");
  }
}

TEST_CASE("progress never worsens, a stop from it is heeded, and the last is the result",
          "[threads]") {
  const auto h = hard_triples();
  const any_rules rules = erased(capacity(1));
  lodis::stop_source stop;
  std::vector<progress> seen;
  const auto record = [&](const progress& now) {
    seen.push_back(now);
    if (seen.size() == 8) stop.request_stop();
  };
  const result found =
      solve(h, rules, {.time_limit = 1h, .stop = stop.get_token(), .on_progress = record});
  CHECK(found.stopped == stop_reason::stop_requested);
  CHECK(verify(h, rules, found));
  CHECK(std::ranges::is_sorted(seen, {}, &progress::value));
  CHECK(std::ranges::is_sorted(seen, std::greater(), &progress::upper_bound));
  CHECK(seen.back().value == found.value);
}

}  // namespace
