// The reason `core`, which certificates of version 2 give for MAX-SAT.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/base/scratch_map.hpp>
#include <lodis/certificate/inequality_list.hpp>
#include <lodis/certificate/rules/audited_rules.hpp>

namespace lodis::detail {

/// Such an inequality has positive coefficients on edges, and holds whatever the columns' bounds
/// are.
inline bool comes_from_the_rules(const inequality& claimed) {
  using reason = inequality::reason;
  return claimed.why == reason::local || claimed.why == reason::clique ||
         claimed.why == reason::core;
}

/// An unsatisfiable core. Suppose that each premise has one of its edges. The premises are visited
/// in their order, which may repeat them. One with a single edge left takes it; one with several
/// tries its first; one with none refutes the latest try, or with no try left the supposition.
template <hypergraph G>
class core_checker {
 public:
  core_checker(const G& g, const audited_rules& rules, const inequality_list& all)
      : g_(g), rules_(rules), all_(all) {}

  bool follows(const inequality_list::entry& claimed) {
    scratch_map is_premise;
    scratch_map is_member;
    for (const multiple& premise : claimed.premises) {
      if (all_[premise.of].limit != 1 || !comes_from_the_rules(all_[premise.of])) return false;
      if (std::exchange(is_premise[premise.of], 1) != 0) continue;
      rules_.spend(all_[premise.of].terms.size());
      for (const inequality::term& term : all_[premise.of].terms) is_member[term.edge] = 1;
    }
    const auto is_unit_member = [&](const inequality::term& term) {
      return term.coefficient == 1 && is_member.get(term.edge) != 0;
    };
    return std::ranges::all_of(claimed.terms, is_unit_member) &&
           std::cmp_greater_equal(claimed.limit + 1, is_premise.size()) && is_refuted(claimed);
  }

 private:
  struct attempt {
    edge_id edge;
    std::size_t notes;
  };

  bool is_refuted(const inequality_list::entry& claimed) {
    known_.cleared();
    notes_.clear();
    std::vector<attempt> tries;
    std::vector<edge_id> left;
    for (const multiple& premise : claimed.premises) {
      left.clear();
      rules_.spend(2 * all_[premise.of].terms.size());
      for (const inequality::term& term : all_[premise.of].terms) {
        if (is_possible(term.edge)) left.push_back(term.edge);
      }
      if (left.size() > 1) tries.push_back({left.front(), notes_.size()});
      if (!left.empty()) {
        for_each_vertex(g_, left.front(), [&](vertex_id v) { note(v, left.front()); });
        continue;
      }
      if (tries.empty()) return true;
      for (; notes_.size() > tries.back().notes; notes_.pop_back())
        known_[notes_.back().first] = notes_.back().second;
      note(excluded_key(tries.back().edge), 0);
      tries.pop_back();
    }
    return false;
  }

  static std::uint64_t excluded_key(edge_id e) { return std::uint64_t{1} << 32U | e; }
  void note(std::uint64_t key, edge_id e) {
    notes_.emplace_back(key, std::exchange(known_[key], weight{e} + 1));
  }

  [[nodiscard]] bool is_possible(edge_id e) const {
    return known_.get(excluded_key(e)) == 0 && !any_vertex(g_, e, [&](vertex_id v) {
             rules_.spend(2);
             const auto taken = static_cast<edge_id>(known_.get(v) - 1);
             return taken != none && taken != e && !rules_(v, std::array{taken, e});
           });
  }

  const G& g_;
  const audited_rules& rules_;
  const inequality_list& all_;
  scratch_map
      known_;  // for a vertex, 1 more than the last edge that it took; for an edge, 1 if excluded
  std::vector<std::pair<std::uint64_t, weight>> notes_;  // what `known_` held before
};

}  // namespace lodis::detail
