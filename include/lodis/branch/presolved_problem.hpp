// The problem after fixing by reduced cost: independent regions, whose proofs add up.
//
// A region need not be solved. Its proof ends once the regions together cannot beat the incumbent.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/disjoint_sets.hpp>
#include <lodis/base/tasks.hpp>
#include <lodis/bound/proof_builder.hpp>
#include <lodis/branch/region_proof.hpp>

namespace lodis::detail {

class presolved_problem {
 public:
  /// `ids` are the inequalities to use, the model's among them; `prices` has one for each of the
  /// pool.
  presolved_problem(const model& problem, cut_pool& pool, std::uint32_t model_rows,
                    std::span<const std::uint32_t> ids, std::span<const double> prices,
                    outcome& best)
      : problem_(problem),
        pool_(pool),
        best_(best),
        denominator_(price_denominator(problem)),
        decisions_(problem.edge_count(), decision::dropped),
        positions_(decisions_.size(), none),
        cuts_(problem, pool) {
    fix(ids, prices);
    for (region& part : split(ids))
      regions_.emplace_back(std::move(part), denominator_, prices, model_rows);
    for (edge_id e = 0; e < decisions_.size(); ++e)
      cuts_.point[e] = decisions_[e] == decision::dropped ? -1 : 1;
  }

  [[nodiscard]] bool suits_simplex() const {
    return std::ranges::all_of(regions_, &region_proof::suits_simplex);
  }
  [[nodiscard]] bool has_covers() const {
    return std::ranges::any_of(regions_, &region_proof::has_covers);
  }
  [[nodiscard]] std::size_t bytes() const {
    std::size_t sum = 0;
    for (const region_proof& own : regions_) sum += own.bytes();
    return sum;
  }
  /// Of the tree that has come the least far. Negative while there is none.
  [[nodiscard]] double finished_share() const {
    double least = 2;
    for (const region_proof& own : regions_)
      least = std::min(least, own.has_tree() ? own.finished_share() : 2);
    return least == 2 ? -1 : least;
  }

  struct step_plan {
    std::uint64_t budget;       ///< for each of a few tasks
    std::size_t interim_tasks;  ///< the interim tree has the budget of so many of them
    bool tries_covers;
    unsigned threads;
  };

  /// Returns the work; 0 means that nothing is left.
  std::uint64_t advance(const step_plan& plan, const run_clock& clock) {
    take_incumbent();
    std::uint64_t work = 0;
    const weight excess = bound() - cutoff();
    std::vector<region_proof*> open;
    for (region_proof& own : regions_) {
      const weight own_cutoff = std::max(own.bound() - excess, best_.rounded_up(own.best().value));
      if (own.bound() <= own_cutoff || !own.suits_simplex()) continue;
      if (!own.has_tree() && work < tuning::proof_tasks * plan.budget)
        work += 1 + own.prepare(pool_, cuts_, own_cutoff, plan.budget, plan.tries_covers);
      if (own.has_tree()) open.push_back(&own);
    }
    const std::vector<task> tasks = tasks_in(open, excess, plan);
    for (const task& own : tasks) work -= own.tree->work();
    run_tasks(tasks.size(), plan.threads, clock, [&](std::size_t i) {
      tasks[i].tree->run(tasks[i].cutoff, best_.divisor(), tasks[i].budget);
    });
    clock.poll();
    for (const task& own : tasks) work += own.tree->work() + 1;
    for (region_proof* own : open) own->collect(pool_);
    submit();
    return work;
  }

  void submit() {
    weight value = taken_gain_;
    for (const region_proof& own : regions_) value += own.best().value;
    if (value > best_.value()) best_.offer(solution());
    const weight proved = std::max(bound(), root_highest_);
    if (proved - proved % best_.divisor() >= best_.bound()) return;
    std::vector<const proof_tree*> logs{&root_log_};
    for (const region_proof& own : regions_) {
      for (const proof_tree& log : own.proof()) logs.push_back(&log);
    }
    const proof_tree last_leaf{.steps = {{proof_tree::kind::prices}}};  // no edge is open there
    logs.push_back(&last_leaf);
    certificate proof{
        .owner = problem_.rejected_by, .denominator = denominator_, .tree = concatenated(logs)};
    pool_.complete(proof);
    best_.offer({proved, std::move(proof)});
  }

 private:
  struct task {
    subtree* tree;
    weight cutoff;
    std::uint64_t budget;
  };

  /// The regions' bounds must fall by `excess` in all. The widest gap gets the interim tree.
  [[nodiscard]] std::vector<task> tasks_in(std::span<region_proof* const> open, weight excess,
                                           const step_plan& plan) const {
    const auto cutoff_of = [&](const region_proof* own) {
      return std::max(own->bound() - excess, own->best().value);
    };
    std::vector<task> tasks;
    std::size_t left = tuning::proof_tasks;
    if (!open.empty() && plan.interim_tasks > 0) {
      region_proof* const widest = std::ranges::max(
          open, {}, [&](const region_proof* own) { return own->bound() - cutoff_of(own); });
      const interim_tree& interim = widest->interim(cutoff_of(widest), best_.divisor());
      if (interim.get() != nullptr) {
        tasks.push_back({interim.get(), interim.cutoff(), plan.interim_tasks * plan.budget});
        left -= plan.interim_tasks;
      }
    }
    for (region_proof* own : open) {
      for (subtree* tree : own->open_pieces(left, own == open.back())) {
        tasks.push_back({tree, cutoff_of(own), plan.budget});
        --left;
      }
    }
    return tasks;
  }

  [[nodiscard]] weight cutoff() const { return best_.rounded_up(best_.value()); }
  /// For the solutions that keep to the fixings.
  [[nodiscard]] weight bound() const {
    weight sum = taken_gain_;
    for (const region_proof& own : regions_) sum += own.bound();
    return sum;
  }

  [[nodiscard]] std::vector<edge_id> edges_that_are(decision wanted) const {
    std::vector<edge_id> edges = identity(decisions_.size());
    std::erase_if(edges, [&](edge_id e) { return decisions_[e] != wanted; });
    return edges;
  }

  void fix(std::span<const std::uint32_t> ids, std::span<const double> prices) {
    for (edge_id e = 0; e < decisions_.size(); ++e)
      decisions_[e] = problem_.gain[e] > 0 ? decision::open : decision::dropped;
    region whole(problem_, decisions_, positions_, edges_that_are(decision::open));
    for (const std::uint32_t id : ids) whole.add_row(pool_, id);
    for (std::uint32_t s = 0; s < problem_.subproblems.size(); ++s) {
      if (problem_.subproblems[s].is_opaque) whole.add_rule(s);
    }
    tree_node root(whole, denominator_);
    root.set_prices(identity(whole.rows().size()),
                    [&](std::uint32_t r) { return prices[whole.sources()[r]]; });
    root.fix_by_prices(cutoff());
    for (const edge_id j : root.trail()) decisions_[whole.edges()[j]] = root.decisions()[j];
    taken_gain_ = root.taken_gain();
    root_highest_ = root.highest;
    root_log_ = std::move(root.log);
  }

  /// Its first open edge, if it can still bind. It then joins all of them.
  edge_id join(const constraint& row, disjoint_sets& parts) const {
    check_deadline();
    weight room = row.limit;
    for (std::size_t i = 0; i < row.members.size() && room >= 0; ++i)
      room -= decisions_[row.members[i]] == decision::dropped ? 0 : row.coefficient(i);
    edge_id first = none;
    for (const edge_id e : room < 0 ? row.members : edge_span()) {
      if (decisions_[e] != decision::open) continue;
      if (first == none) first = e;
      parts.merge(e, first);
    }
    return first;
  }

  /// The smallest first. An edge that nothing constrains is a region too.
  std::vector<region> split(std::span<const std::uint32_t> ids) {
    disjoint_sets parts(decisions_.size());
    const std::vector<edge_id> row_at =
        mapped(ids, [&](std::uint32_t id) { return join(pool_[id], parts); });
    const std::vector<edge_id> rule_at =
        mapped(identity(problem_.subproblems.size()), [&](std::uint32_t s) {
          return problem_.subproblems[s].is_opaque
                     ? join({problem_.subproblem_edges[s], {}, 0}, parts)
                     : none;
        });
    const std::vector<edge_id> open = edges_that_are(decision::open);
    const jagged members = bucketed(decisions_.size(), [&](auto sink) {
      for (const edge_id e : open) sink(parts.find(e), e);
    });
    std::vector<edge_id> roots;
    filter(open, roots, [&](edge_id e) { return !members[e].empty(); });
    sort_by(roots, [&](edge_id e, edge_id f) {
      return std::pair(members[e].size(), e) < std::pair(members[f].size(), f);
    });
    std::vector<region> found;
    std::vector<std::size_t> index(decisions_.size());
    for (const edge_id root : roots) {
      check_deadline();
      index[root] = found.size();
      found.emplace_back(problem_, decisions_, positions_,
                         std::vector(members[root].begin(), members[root].end()));
    }
    for (std::size_t i = 0; i < ids.size(); ++i) {
      if (row_at[i] != none) found[index[parts.find(row_at[i])]].add_row(pool_, ids[i]);
    }
    for (std::uint32_t s = 0; s < rule_at.size(); ++s) {
      if (rule_at[s] != none) found[index[parts.find(rule_at[s])]].add_rule(s);
    }
    return found;
  }

  void take_incumbent() {
    if (std::exchange(known_value_, best_.value()) == best_.value()) return;
    std::vector<edge_id> chosen;
    for (region_proof& own : regions_) {
      check_deadline();
      filter(identity(own.part().size()), chosen, [&](edge_id j) {
        return std::ranges::binary_search(best_.edges(), own.part().edges()[j]);
      });
      own.offer(chosen);
    }
  }

  [[nodiscard]] std::vector<edge_id> solution() const {
    std::vector<edge_id> edges = edges_that_are(decision::taken);
    for (const region_proof& own : regions_) {
      for (const edge_id j : own.best().edges) edges.push_back(own.part().edges()[j]);
    }
    sort_by(edges, std::less());
    return edges;
  }

  const model& problem_;
  cut_pool& pool_;
  outcome& best_;
  weight denominator_;
  std::vector<decision> decisions_;
  std::vector<std::uint32_t> positions_;
  separator cuts_;
  proof_tree root_log_;
  weight root_highest_ = 0;
  weight taken_gain_ = 0;
  weight known_value_ = -1;
  std::deque<region_proof> regions_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
