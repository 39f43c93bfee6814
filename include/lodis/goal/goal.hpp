// What a user needs, stated beside the rules: lower limits, costs, required and forbidden edges.
//
// Rules stay closed under subsets, so every answer is still a set that each vertex accepts. A lower
// limit may then be missed: the places left unfilled are the answer's *shortfall*.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <ranges>
#include <string>
#include <string_view>
#include <vector>

#include <lodis/certificate/report.hpp>
#include <lodis/certificate/result.hpp>
#include <lodis/certificate/weights.hpp>

namespace lodis {

/// A copy of one number for each edge, whole or not. With none, each edge weighs 1.
class edge_weights {
 public:
  edge_weights() = default;
  edge_weights(std::initializer_list<weight> weights) : whole_(weights) {}
  template <weight_range W>
  edge_weights(const W& weights) {
    for (const auto w : weights) whole_.push_back(detail::saturated_weight(w));
  }
  template <real_range W>
  edge_weights(const W& weights) {
    for (const auto w : weights) real_.push_back(static_cast<double>(w));
  }

  /// At most one of the two has any.
  [[nodiscard]] const std::vector<weight>& whole() const { return whole_; }
  [[nodiscard]] const std::vector<double>& real() const { return real_; }

 private:
  std::vector<weight> whole_;
  std::vector<double> real_;
};

/// A total to make as large, or as small, as it can be.
struct objective {
  edge_weights weights{};  ///< as those of a goal
  bool minimize = false;
};

/// In order of priority: the least shortfall; with `most_edges`, the most edges; each of
/// `objectives`; the best weight.
struct goal {
  edge_weights weights{};  ///< of either sign. An edge that is infinitely bad is forbidden.
  bool minimize = false;
  bool most_edges = false;
  std::vector<std::size_t> least{};  ///< the lower limit of each vertex; empty means 0
  std::vector<edge_id> required{};
  std::vector<edge_id> forbidden{};
  std::vector<objective> objectives{};
};

/// The bound on one priority, in a file of version 2. It is a certificate for a problem with no
/// goal, in which the earlier priorities have prices. One with no `owner` proves the obvious bound.
struct priority_proof {
  weight place_price = 0;     ///< of each place that a lower limit asks for
  weight edge_price = 0;      ///< of each edge
  weight required_price = 0;  ///< of each required edge
  lodis::certificate certificate{};

  friend bool operator==(const priority_proof&, const priority_proof&) = default;
};

struct goal_certificate {
  priority_proof of_shortfall{};
  priority_proof of_edges{};
  priority_proof of_weight{};
  /// A proof for each priority, in their order. `solve` fills this, and leaves the others, which
  /// files of version 2 have, empty.
  std::vector<certificate> priorities{};

  friend bool operator==(const goal_certificate&, const goal_certificate&) = default;
};

/// The members mean what those of `goal_figures` do.
struct objective_figures {
  weight value = 0;
  weight bound = 0;
  double unit = 1;
  double rounding = 0;
};

/// How good an answer is, and how much better any other could be.
struct goal_figures {
  weight value = 0;  ///< in units of `unit`, like `bound`
  /// No answer that is as good in the earlier priorities has a better value. An upper bound, or
  /// with `minimize` a lower one.
  weight bound = 0;
  weight shortfall = 0;
  weight least_shortfall = 0;  ///< proved of every answer
  /// With `most_edges`: at most how many more edges an answer with no larger shortfall has.
  weight missing_edges = 0;
  /// For floating-point weights: a power of two, and the most by which rounding has moved the
  /// weight of any set of edges, which is 0 if they were scaled exactly.
  double unit = 1;
  double rounding = 0;
  std::vector<objective_figures> objectives{};  ///< for each of the goal's

  [[nodiscard]] double real_value() const { return static_cast<double>(value) * unit; }
  [[nodiscard]] double real_bound() const { return static_cast<double>(bound) * unit; }
  [[nodiscard]] bool optimal() const {
    const auto is_proved = [](const objective_figures& own) { return own.value == own.bound; };
    return shortfall == least_shortfall && missing_edges == 0 && value == bound &&
           std::all_of(objectives.begin(), objectives.end(), is_proved);
  }
  /// Is it proved that the lower limits cannot all be met?
  [[nodiscard]] bool impossible() const { return least_shortfall > 0; }
};

struct vacancy {
  vertex_id vertex;
  weight places;  ///< that are unfilled
};

/// Why lower limits cannot be met: these vertices need more than their neighbours can give.
struct bottleneck {
  std::vector<vertex_id> vertices;
  std::vector<vertex_id> neighbours;
  weight needed;
  weight available;
};

struct goal_result : goal_figures {
  std::vector<edge_id> edges{};  ///< ascending
  std::vector<vacancy> unfilled{};
  /// Each is true by itself. They need not account for all of the shortfall.
  std::vector<bottleneck> bottlenecks{};
  goal_certificate certificate{};
  std::string_view method{};
  stop_reason stopped = stop_reason::finished;
  search_statistics statistics{};
};

/// The figures are recomputed, and 0 after an error.
struct goal_report : goal_figures {
  std::string error{};  ///< empty if the result holds
  bool trusts_declarations = false;
  std::vector<mention> mentions{};  ///< the vertices and edges that `error` names
  /// As in a `report`.
  std::vector<declaration> trusted{};
  bool needs_more_effort = false;

  explicit operator bool() const { return error.empty(); }
  [[nodiscard]] bool optimal() const { return error.empty() && goal_figures::optimal(); }
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
