// The dual simplex method for a region's LP, with bound flipping (Koberstein, "The dual simplex
// method"). It only guides: its prices are judged in integers elsewhere.
//
// As many rows are *tight* as edges are *basic*, and it keeps the dense inverse of that square.
// Every edge is bounded on both sides, so any basis stays dual feasible when the bounds change.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include <lodis/branch/basis_inverse.hpp>
#include <lodis/branch/region.hpp>
#include <lodis/tuning.hpp>

namespace lodis::detail {

class dual_simplex {
 public:
  explicit dual_simplex(const region& part)
      : part_(&part), edges_(part.size()), alpha_(part.size()) {
    random_bits random(0);
    unit_ = static_cast<double>(std::ranges::max(part.gain()));
    const double largest_nudge = std::min(1e-6, 0.02 / unit_ / part.size());  // against degeneracy
    for (edge_id j = 0; j < edges_.size(); ++j)
      edges_[j].cost = static_cast<double>(part.gain()[j]) / unit_ + largest_nudge * random.unit();
    take_new_rows();
    reset();
  }

  std::uint64_t work = 0;

  [[nodiscard]] double objective() const { return objective_ * unit_; }
  [[nodiscard]] double fraction(edge_id j) const { return edges_[j].value; }
  [[nodiscard]] double price(std::uint32_t r) const {
    return rows_[r].price * rows_[r].scale * unit_;
  }
  [[nodiscard]] std::span<const std::uint32_t> tight_rows() const { return tight_; }
  [[nodiscard]] edge_span basic_edges() const { return basic_; }
  /// How much of the t-th tight row goes into the sum that gives the p-th basic edge alone.
  [[nodiscard]] double multiplier(std::size_t p, std::size_t t) const {
    return inverse_.row(p)[t] * rows_[tight_[t]].scale;
  }

  /// The rows that the region has gained.
  void take_new_rows() {
    for (auto r = static_cast<std::uint32_t>(rows_.size()); r < part_->rows().size(); ++r) {
      const constraint given = part_->rows()[r];
      double squares = 0;
      double load = 0;
      for (std::size_t i = 0; i < given.members.size(); ++i) {
        const auto a = static_cast<double>(given.coefficient(i));
        squares += a * a;
        load += a * edges_[given.members[i]].value;
      }
      const double scale = 1 / std::sqrt(squares);
      rows_.push_back({.scale = scale, .slack = (static_cast<double>(given.limit) - load) * scale});
    }
  }

  void set_bounds(std::span<const decision> decisions) {
    for (edge_id j = 0; j < edges_.size(); ++j) {
      if (std::exchange(edges_[j].state, decisions[j]) != decisions[j] &&
          edges_[j].position == none)
        move_to_bound(j);
    }
    work += edges_.size();
  }

  /// Pivots until the optimum, or until the objective is below `cutoff`, or for about `budget`.
  /// False in the last case.
  bool solve(double cutoff, std::uint64_t budget) {
    const std::uint64_t end = work + budget;
    for (restore(); objective() >= cutoff; restore()) {
      check_deadline();
      if (work > end) return false;
      const violation worst = most_violated();
      if (worst.amount == 0) return true;
      if (!pivot(worst) || ++pivots_ > pivots_between_resets + 20 * basic_.size()) reset();
    }
    return true;
  }

 private:
  static constexpr double tolerance = 1e-7;
  static constexpr double least_pivot = 1e-7;
  static constexpr std::size_t pivots_between_resets = 20'000;  // rounding errors add up

  struct edge {
    double cost = 0;
    double reduced = 0;
    double value = 0;
    std::uint32_t position = none;  // among the basic
    decision state = decision::open;

    [[nodiscard]] double lower() const { return state == decision::taken ? 1 : 0; }
    [[nodiscard]] double upper() const { return state == decision::dropped ? 0 : 1; }
  };
  struct row {
    double scale;  // to length 1
    double slack;
    double price = 0;
    std::uint32_t position = none;  // among the tight
  };
  /// A basic edge or a slack row, and by how much it is too high, or if negative too low.
  struct violation {
    bool is_row = false;
    std::uint32_t id = 0;
    double amount = 0;
  };
  /// An edge or a tight row whose reduced cost or price reaches 0 after a step of `ratio`.
  struct breakpoint {
    double ratio;
    double size;
    bool is_row;
    std::uint32_t id;
  };

  [[nodiscard]] double scaled(region::entry at) const {
    return static_cast<double>(at.coefficient) * rows_[at.row].scale;
  }

  /// To the basis in which no row is tight.
  void reset() {
    basic_.clear();
    tight_.clear();
    inverse_ = {};
    pivots_ = 0;
    objective_ = 0;
    for (std::uint32_t r = 0; r < rows_.size(); ++r)
      rows_[r] = {rows_[r].scale, static_cast<double>(part_->rows()[r].limit) * rows_[r].scale};
    for (edge_id j = 0; j < edges_.size(); ++j) {
      edges_[j] = {.cost = edges_[j].cost, .reduced = edges_[j].cost, .state = edges_[j].state};
      move_to_bound(j);
    }
  }

  void move(edge_id j, double change) {
    if (change == 0) return;
    edges_[j].value += change;
    objective_ += change * edges_[j].cost;
    work += part_->column(j).size();
    for (const region::entry at : part_->column(j)) rows_[at.row].slack -= change * scaled(at);
  }
  void move_to_bound(edge_id j) {
    move(j, (edges_[j].reduced > 0 ? edges_[j].upper() : edges_[j].lower()) - edges_[j].value);
  }

  /// Moves the basic edges until the tight rows are tight again.
  void restore() {
    sparse_.clear();
    for (std::uint32_t t = 0; t < tight_.size(); ++t) {
      if (std::abs(rows_[tight_[t]].slack) > 1e-11) sparse_.emplace_back(t, rows_[tight_[t]].slack);
    }
    const std::span<const double> changes = inverse_.times(sparse_, work);
    for (std::size_t p = 0; p < basic_.size(); ++p) move(basic_[p], changes[p]);
  }

  /// An edge's violation counts against the length of its row of the inverse: dual steepest edge.
  violation most_violated() {
    violation worst;
    double highest = 0;
    const auto consider = [&](violation next, double squared_length) {
      if (next.amount * next.amount <= highest * squared_length) return;
      highest = next.amount * next.amount / squared_length;
      worst = next;
    };
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      if (rows_[r].slack < -tolerance && rows_[r].position == none)
        consider({true, r, -rows_[r].slack}, tuning::slack_length);
    }
    for (std::size_t p = 0; p < basic_.size(); ++p) {
      const edge& at = edges_[basic_[p]];
      const double amount = at.value - std::clamp(at.value, at.lower(), at.upper());
      if (std::abs(amount) > tolerance && amount * amount > highest * 0.5)
        consider({false, basic_[p], amount}, inverse_.squared_length(p, work));
    }
    work += rows_.size() + basic_.size();
    return worst;
  }

  void add_to_alpha(std::uint32_t r, double factor) {
    const constraint given = part_->rows()[r];
    factor *= rows_[r].scale;
    work += given.members.size();
    for (std::size_t i = 0; i < given.members.size(); ++i)
      alpha_[given.members[i]] += factor * static_cast<double>(given.coefficient(i));
  }

  /// Writes the violated quantity as Σ alpha × nonbasic edges - Σ rho × slacks of tight rows.
  void compute_pivot_row(const violation& leaving) {
    std::ranges::fill(alpha_, 0);
    sparse_.clear();
    if (leaving.is_row) {
      add_to_alpha(leaving.id, 1);
      for (const edge_id j : part_->rows()[leaving.id].members) {
        if (edges_[j].position != none) sparse_.emplace_back(edges_[j].position, alpha_[j]);
      }
    } else {
      sparse_.emplace_back(edges_[leaving.id].position, 1);
    }
    inverse_.combine_rows(sparse_, rho_, work);
    for (std::size_t t = 0; t < tight_.size(); ++t) {
      if (rho_[t] != 0) add_to_alpha(tight_[t], -rho_[t]);
    }
  }

  void find_breakpoints(double sign) {
    breakpoints_.clear();
    for (edge_id j = 0; j < edges_.size(); ++j) {
      const edge& at = edges_[j];
      if (std::abs(alpha_[j]) < least_pivot || at.state != decision::open || at.position != none)
        continue;
      const double side = at.value > 0.5 ? 1 : -1;
      if (const double size = side * sign * alpha_[j]; size > 0)
        breakpoints_.push_back({std::max(side * at.reduced, 0.0) / size, size, false, j});
    }
    for (std::uint32_t t = 0; t < tight_.size(); ++t) {
      if (const double size = sign * rho_[t]; size > least_pivot)
        breakpoints_.push_back({rows_[tight_[t]].price / size, size, true, tight_[t]});
    }
    work += 3 * edges_.size() + 4 * breakpoints_.size();
  }

  /// Flips edges to their other bound while that leaves some of the violation. Of the next
  /// breakpoint and those that nearly tie with it, returns the largest. Requires one.
  breakpoint pass_breakpoints(double amount) {
    auto next = breakpoints_.begin();
    for (;; ++next) {
      std::iter_swap(next,
                     std::ranges::min_element(next, breakpoints_.end(), {}, &breakpoint::ratio));
      work += breakpoints_.size() / 2;
      amount -= next->size;
      if (next->is_row || amount <= tolerance || next + 1 == breakpoints_.end()) break;
      move(next->id, edges_[next->id].value > 0.5 ? -1 : 1);
    }
    double reach = std::numeric_limits<double>::infinity();
    for (const breakpoint& at : std::span(next, breakpoints_.end()))
      reach = std::min(reach, at.ratio + 1e-11 / at.size);
    return *std::ranges::max_element(next, breakpoints_.end(), {}, [&](const breakpoint& at) {
      return at.ratio <= reach ? at.size : 0;
    });
  }

  /// False if rounding errors have left no way on.
  bool pivot(const violation& leaving) {
    const double sign = std::copysign(1.0, leaving.amount);
    compute_pivot_row(leaving);
    find_breakpoints(sign);
    if (breakpoints_.empty()) return false;
    const breakpoint entering = pass_breakpoints(std::abs(leaving.amount));
    const double step = sign * entering.ratio;
    for (edge_id j = 0; j < edges_.size(); ++j) edges_[j].reduced -= step * alpha_[j];
    for (std::size_t t = 0; t < tight_.size(); ++t)
      rows_[tight_[t]].price = std::max(rows_[tight_[t]].price - step * rho_[t], 0.0);
    exchange(leaving, entering);
    if (leaving.is_row) {
      rows_[leaving.id].price = step;
    } else {
      edge& left = edges_[leaving.id];
      left.reduced = step;
      move(leaving.id, (sign > 0 ? left.upper() : left.lower()) - left.value);
    }
    return true;
  }

  template <class Item>
  static void put(std::vector<std::uint32_t>& list, std::vector<Item>& items, std::uint32_t id,
                  std::size_t position) {
    list.resize(std::max(list.size(), position + 1));
    items[list[position] = id].position = static_cast<std::uint32_t>(position);
  }
  template <class Item>
  static void remove(std::vector<std::uint32_t>& list, std::vector<Item>& items,
                     std::uint32_t position) {
    if (position + 1 < list.size()) put(list, items, list.back(), position);
    list.pop_back();
  }

  void exchange(const violation& leaving, const breakpoint& entering) {
    const std::uint32_t p =
        leaving.is_row ? none : std::exchange(edges_[leaving.id].position, none);
    if (entering.is_row) {
      const std::uint32_t t = std::exchange(rows_[entering.id].position, none);
      rows_[entering.id].price = 0;
      if (leaving.is_row) {
        inverse_.replace_constraint(t, rho_, work);
        return put(tight_, rows_, leaving.id, t);
      }
      inverse_.shrink(p, t, work);
      remove(basic_, edges_, p);
      return remove(tight_, rows_, t);
    }
    sparse_.clear();
    for (const region::entry at : part_->column(entering.id)) {
      if (rows_[at.row].position != none) sparse_.emplace_back(rows_[at.row].position, scaled(at));
    }
    leaving.is_row ? inverse_.grow(sparse_, rho_, alpha_[entering.id], work)
                   : inverse_.replace_edge(p, sparse_, work);
    put(basic_, edges_, entering.id, leaving.is_row ? basic_.size() : p);
    if (leaving.is_row) put(tight_, rows_, leaving.id, tight_.size());
  }

  const region* part_;
  std::vector<edge> edges_;
  std::vector<row> rows_;
  std::vector<edge_id> basic_;
  std::vector<std::uint32_t> tight_;
  basis_inverse inverse_;
  double unit_ = 1;  // of weight
  double objective_ = 0;
  std::size_t pivots_ = 0;
  std::vector<double> alpha_;
  std::vector<double> rho_;
  sparse_vector sparse_;
  std::vector<breakpoint> breakpoints_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
