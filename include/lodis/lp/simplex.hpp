// The LP relaxation by the dual simplex method, scaled and perturbed.
//
// A model with many more columns than rows is sifted: the method sees only the *working* columns,
// and the others stay at 0. Those are priced whenever that smaller LP is solved, and join it as
// needed. See Bixby, Gregory, Lustig, Marsten and Shanno, "Very large-scale linear programming".
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/lp/relaxation.hpp>
#include <lodis/lp/scaled_matrix.hpp>
#include <lodis/lp/simplex_basis.hpp>

namespace lodis::detail {

class simplex_lp final : public relaxation {
 public:
  /// It begins with the rows that are tight or priced at the start. The cut loop adds others as
  /// they break.
  simplex_lp(const indexed_model& problem, const warm_start& start)
      : relaxation(problem),
        matrix_(problem.column_count()),
        lower_(as_reals(problem.lower)),
        upper_(as_reals(problem.upper)),
        widest_(upper_),
        cost_scale_(1 / typical_gain(problem)),
        cost_(as_reals(problem.gain())),
        slot_(cost_.size(), none) {
    std::vector<double> reduced_costs = cost_;
    for (double& cost : cost_) cost *= -cost_scale_;
    const std::size_t moving =
        std::min<std::size_t>(cost_.size(), 4 * std::size_t{problem.rows.size()}) + 1;
    shift_ = std::min(1e-5, cost_scale_ * perturbation / static_cast<double>(moving));
    lp_.dual_tolerance = std::clamp(shift_ / 100, 1e-12, 1e-7);
    for (std::uint32_t r = 0; r < problem.rows.size(); ++r) {
      const row at = problem.rows[r];
      if (!start.prices.empty()) charge(at, start.prices[r], reduced_costs);
      if (start.prices.empty() || start.prices[r] != 0 || is_nearly_tight(at, start.point))
        add_row(r, at);
    }
    std::vector<column_id> raised;
    for (column_id j = 0; j < cost_.size(); ++j) {
      const bool is_up = !start.point.empty() && 2 * start.point[j] > lower_[j] + upper_[j];
      point_[j] = is_up ? upper_[j] : lower_[j];
      if (point_[j] > 0)
        raised.push_back(j);
      else if (upper_[j] > 0)
        candidates_.emplace_back(-reduced_costs[j] * cost_scale_, j);
    }
    admit(working_target(), std::move(raised));
  }

  [[nodiscard]] std::unique_ptr<relaxation> copy() const override {
    return std::make_unique<simplex_lp>(*this);
  }

  void add_row(std::uint32_t id, const row& added) override {
    check_deadline();
    matrix_.add_row(added);
    const double scale = matrix_.scale(matrix_.row_count() - 1);
    // A side that the row lacks gets a limit that no point reaches.
    double lowest = -1;
    double highest = 1;
    for (std::size_t i = 0; i < added.size(); ++i)
      (added.coefficients[i] > 0 ? highest : lowest) +=
          scale * static_cast<double>(added.coefficients[i]) * widest_[added.columns[i]];
    rows_.push_back({id});
    basis_.basic.push_back(static_cast<std::uint32_t>(lp_.cost.size()));
    basis_.edge_weight.push_back(1);
    basis_.value.push_back(0);
    lp_.cost.push_back(0);
    lp_.lower.push_back(added.has_most() ? -scale * static_cast<double>(added.most) : -highest);
    lp_.upper.push_back(added.has_least() ? -scale * static_cast<double>(added.least) : -lowest);
    stale_ = part::matrix;
    work_ += 3 * added.size();
  }

  /// A row stays unless its slack is basic.
  void remove_rows(std::span<const std::uint8_t> is_idle) override {
    const auto first_slack = static_cast<std::uint32_t>(working_.size());
    std::vector<std::uint32_t> position(rows_.size());
    for (const std::uint32_t v : basis_.basic) {
      if (v >= first_slack && is_idle[v - first_slack] != 0) position[v - first_slack] = none;
    }
    std::vector<std::uint32_t> kept = identity(first_slack);
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      if (position[r] == none) continue;
      rows_[position[r] = static_cast<std::uint32_t>(kept.size()) - first_slack] = rows_[r];
      kept.push_back(first_slack + r);
    }
    rows_.resize(kept.size() - first_slack);
    renumber(kept);
    matrix_.keep_rows(position);
    stale_ = part::matrix;
    work_ += 6 * matrix_.nonzeros();
  }

  void set_bounds(const domain& bounds) override {
    std::vector<column_id> raised;
    waiting_.clear();
    for (column_id j = 0; j < slot_.size(); ++j) {
      lower_[j] = static_cast<double>(bounds.lower()[j]);
      upper_[j] = static_cast<double>(bounds.upper()[j]);
      if (slot_[j] == none && upper_[j] > 0) (lower_[j] > 0 ? raised : waiting_).push_back(j);
    }
    for (std::uint32_t v = 0; v < working_.size(); ++v) {
      lp_.lower[v] = lower_[working_[v]];
      lp_.upper[v] = upper_[working_[v]];
      if (basis_.value[v] == 0 && lp_.upper[v] == 0)
        basis_.value[v] = -1;  // so that it is at its lower bound if it opens again
    }
    if (!raised.empty()) change_working(identity(working_.size()), raised);
    stale_ = std::max(stale_, part::values);
    iterations_ = 0;
    work_ += 2 * slot_.size();
  }

  status solve(const effort& allowed) override {
    using pivot_result = simplex_basis::pivot_result;
    const work_units end = work_ + allowed.work;
    is_infeasible_ = false;
    while (work_ < end) {
      refresh();
      const bool is_low_enough =
          -basis_.objective / cost_scale_ < allowed.cutoff - 2 * perturbation;
      const bool gives_up = ++iterations_ > most_iterations_per_variable * lp_.cost.size();
      const pivot_result found =
          is_low_enough || gives_up ? pivot_result::optimal : basis_.iterate(lp_);
      work_ += basis_.take_work();
      if (found == pivot_result::inaccurate || basis_.factors().is_stale()) stale_ = part::factors;
      if (found == pivot_result::pivoted || found == pivot_result::inaccurate) continue;
      is_infeasible_ = found == pivot_result::infeasible;
      if (!gives_up && (is_infeasible_ ? sift_by_ray() : sift(allowed.cutoff))) continue;
      read_solution();
      return is_infeasible_ ? status::infeasible : status::solved;
    }
    if (waiting_.empty()) estimate_ = -basis_.objective / cost_scale_;
    return status::unfinished;
  }

  node_proof prove(const domain& bounds, row_pool& pool, int128 cutoff) override {
    if (!is_infeasible_) return relaxation::prove(bounds, pool, cutoff);
    const std::vector<priced_row> ray = multipliers();
    double largest = 0;
    for (const priced_row& at : ray) largest = std::max(largest, std::abs(at.price));
    node_proof found{step_kind::refute};
    for (const auto [r, price] : ray) add_price(pool, r, price, 0x1p34 / largest, found.prices);
    return found;
  }

  std::optional<double> probe(column_id j, weight lower, weight upper) override {
    using pivot_result = simplex_basis::pivot_result;
    const std::uint32_t p = basic_position(j);
    if (p == none) return std::nullopt;
    const std::uint32_t v = slot_[j];
    saved_ = basis_;
    const std::size_t updates = basis_.factors().update_count();
    const std::pair bounds{std::exchange(lp_.lower[v], static_cast<double>(lower)),
                           std::exchange(lp_.upper[v], static_cast<double>(upper))};
    basis_.set_basic(lp_, p, basis_.value[v]);
    pivot_result found = pivot_result::pivoted;
    for (int i = 0; i < probe_iterations && found == pivot_result::pivoted; ++i)
      found = basis_.iterate(lp_);
    const double bound = found == pivot_result::infeasible
                             ? -std::numeric_limits<double>::infinity()
                             : -basis_.objective / cost_scale_;
    std::tie(lp_.lower[v], lp_.upper[v]) = bounds;
    std::swap(static_cast<simplex_point&>(basis_), saved_);
    basis_.factors().truncate_updates(updates);
    work_ += basis_.take_work() + lp_.cost.size();
    return bound;
  }

  std::vector<priced_row> basis_row(column_id j) override {
    const std::uint32_t p = basic_position(j);
    if (p == none) return {};
    basis_.compute_inverse_row(p);
    work_ += basis_.take_work() + 2 * rows_.size();
    return multipliers();
  }

 private:
  /// The most by which the perturbed costs move the bound, in units of the gains; and the same for
  /// the columns that sifting leaves out. More breaks ties better, and weakens proofs.
  static constexpr double perturbation = 0.02;
  /// After these, a solve that cycles settles for the prices that it has.
  static constexpr std::size_t most_iterations_per_variable = 20;
  /// More makes a probe's bound closer, and slower.
  static constexpr int probe_iterations = 20;
  /// More makes iterations slower, and rounds of sifting fewer.
  static constexpr std::size_t working_columns_per_row = 3;
  static constexpr std::size_t least_working_columns = 600;

  /// What must be computed again. Each implies those before it.
  enum class part : std::uint8_t { nothing, values, factors, matrix };

  static bool is_nearly_tight(const row& at, const std::vector<double>& point) {
    const double activity = at.activity(point);
    const double margin = 0.1 * static_cast<double>(at.largest_coefficient());
    return activity > static_cast<double>(at.most) - margin ||
           activity < static_cast<double>(at.least) + margin;
  }

  static double noise_of(column_id j) { return random_bits(j).unit(); }
  [[nodiscard]] std::size_t working_target() const {
    return working_columns_per_row * rows_.size() + least_working_columns;
  }

  std::uint32_t basic_position(column_id j) {
    refresh();
    const auto found = std::ranges::find(basis_.basic, slot_[j]);
    return found == basis_.basic.end() ? none
                                       : static_cast<std::uint32_t>(found - basis_.basic.begin());
  }

  /// Variable v becomes what `origin[v]` was; with `none` it is new.
  void renumber(std::span<const std::uint32_t> origin) {
    std::vector<std::uint32_t> renamed(lp_.cost.size(), none);
    for (std::uint32_t v = 0; v < origin.size(); ++v) {
      if (origin[v] != none) renamed[origin[v]] = v;
    }
    for (std::vector<double>* numbers : {&lp_.cost, &lp_.lower, &lp_.upper, &basis_.value})
      *numbers = mapped(origin, [&](std::uint32_t v) { return v == none ? 0 : (*numbers)[v]; });
    std::size_t count = 0;
    for (std::size_t p = 0; p < basis_.basic.size(); ++p) {
      if (renamed[basis_.basic[p]] == none) continue;
      basis_.edge_weight[count] = basis_.edge_weight[p];
      basis_.basic[count++] = renamed[basis_.basic[p]];
    }
    basis_.basic.resize(count);
    basis_.edge_weight.resize(count);
    has_columns_ = false;
  }

  /// `kept` are slots, among them all that are basic or above 0. The factors stay as they are.
  void change_working(std::vector<std::uint32_t> kept, column_span added) {
    const auto first_slack = static_cast<std::uint32_t>(working_.size());
    for (const column_id j : working_) std::tie(slot_[j], point_[j]) = std::pair(none, 0);
    working_ = mapped(kept, [&](std::uint32_t v) { return working_[v]; });
    working_.insert(working_.end(), added.begin(), added.end());
    kept.resize(working_.size(), none);
    for (std::uint32_t r = 0; r < rows_.size(); ++r) kept.push_back(first_slack + r);
    renumber(kept);
    for (std::uint32_t v = 0; v < working_.size(); ++v) {
      const column_id j = working_[v];
      slot_[j] = v;
      if (kept[v] != none) continue;
      // Prices for lowered costs hold for the true ones too. A cost of 0 must not turn into a gain.
      lp_.cost[v] = cost_[j] + shift_ * (0.1 + 0.9 * noise_of(j)) * (cost_[j] == 0 ? 1 : -1);
      std::tie(lp_.lower[v], lp_.upper[v], basis_.value[v]) =
          std::tuple(lower_[j], upper_[j], point_[j]);
    }
    waiting_.clear();
    for (column_id j = 0; j < slot_.size(); ++j) {
      if (slot_[j] == none && upper_[j] > 0) waiting_.push_back(j);
    }
    stale_ = std::max(stale_, part::values);
    work_ += slot_.size() + 20 * lp_.cost.size();
  }

  /// The slots to keep. Once there are too many, those at 0 with the highest reduced costs go; the
  /// limit then rises, so that sifting ends.
  std::vector<std::uint32_t> useful_slots() {
    std::vector<std::uint32_t> all = identity(working_.size());
    if (working_.size() <= 2 * working_target() + extra_working_) return all;
    extra_working_ += working_target() / 4;
    std::vector<std::uint8_t> is_needed =
        mapped(all, [&](std::uint32_t v) -> std::uint8_t { return basis_.value[v] > 0 ? 1 : 0; });
    for (const std::uint32_t v : basis_.basic) {
      if (v < all.size()) is_needed[v] = 1;
    }
    std::vector<std::pair<double, std::uint32_t>> others;
    for (const std::uint32_t v : all) {
      if (is_needed[v] == 0 && lp_.upper[v] > 0) others.emplace_back(basis_.reduced_cost[v], v);
    }
    std::ranges::sort(others);
    for (std::size_t i = 0; i < std::min(others.size(), working_target() / 2 + extra_working_); ++i)
      is_needed[others[i].second] = 1;
    return flagged(is_needed);
  }

  /// So many of the candidates, of about the least reduced cost, join `added` as working columns;
  /// all do if few more are left.
  void admit(std::size_t count, std::vector<column_id> added = {}) {
    if (candidates_.size() > count + working_target() / 2) {
      // The cheapest often all want the same rows, and the noise spreads them.
      for (auto& [cost, j] : candidates_)
        cost = (cost + shift_) * (0.5 + noise_of(j + static_cast<column_id>(iterations_)));
      std::ranges::nth_element(candidates_,
                               candidates_.begin() + static_cast<std::ptrdiff_t>(count));
      work_ += 15 * candidates_.size();
      candidates_.resize(count);
    }
    for (const auto& [cost, j] : std::exchange(candidates_, {})) added.push_back(j);
    std::ranges::sort(added);
    change_working(useful_slots(), added);
  }

  /// True if some columns had to be admitted.
  bool sift(double cutoff) {
    left_out_ = 0;
    if (waiting_.empty()) return false;
    basis_.compute_prices(lp_);
    const double* const prices = basis_.reduced_cost.data() + working_.size();
    std::size_t violated = 0;
    candidates_.clear();
    for (const column_id j : waiting_) {
      const double cost = cost_[j] + matrix_.column(j).dot(prices);
      violated += cost < -lp_.dual_tolerance ? 1U : 0U;
      left_out_ -= std::min(cost, 0.0) * upper_[j] / cost_scale_;
      candidates_.emplace_back(cost, j);
    }
    work_ += waiting_.size() * (6 + matrix_.nonzeros() / slot_.size()) + basis_.take_work();
    if (violated == 0 || left_out_ < perturbation ||
        left_out_ - basis_.objective / cost_scale_ < cutoff - perturbation) {
      candidates_.clear();
      return false;
    }
    admit(std::min(violated + rows_.size() / 2, 2 * rows_.size() + 10));
    return true;
  }

  /// Admits the columns that would mend the row which shows that the working ones are too few.
  bool sift_by_ray() {
    if (waiting_.empty()) return false;
    basis_.compute_prices(lp_);
    const double* const prices = basis_.reduced_cost.data() + working_.size();
    for (const column_id j : waiting_) {
      const double rate = -matrix_.column(j).dot(basis_.inverse_row().data());
      if (rate > 1e-9)
        candidates_.emplace_back(std::max(cost_[j] + matrix_.column(j).dot(prices), 0.0) / rate, j);
    }
    work_ += waiting_.size() * (6 + matrix_.nonzeros() / slot_.size());
    if (candidates_.empty()) return false;
    admit(working_target() / 2);
    return true;
  }

  /// The rows need the working columns that are open. They are copied again when one is missing, or
  /// a third are needless.
  void copy_open_rows(bool must) {
    std::vector<std::uint32_t> wanted;
    filter(identity(working_.size()), wanted,
           [&](std::uint32_t v) { return lp_.lower[v] < lp_.upper[v]; });
    work_ += 2 * working_.size();
    if (!must && 3 * wanted.size() >= 2 * lp_.row_columns.size() &&
        std::ranges::includes(lp_.row_columns, wanted))
      return;
    lp_.row_columns = std::move(wanted);
    lp_.rows.assign(rows_.size(), [&](auto sink) {
      for (const std::uint32_t v : lp_.row_columns) {
        const sparse_lists::list entries = lp_.columns[v];
        for (std::size_t i = 0; i < entries.size; ++i)
          sink(entries.indices[i], v, entries.values[i]);
      }
    });
    work_ += 3 * lp_.rows.nonzeros();
  }

  void copy_columns() {
    if (stale_ == part::matrix) {
      matrix_.index();
      work_ += 3 * matrix_.nonzeros() + 6 * slot_.size();
      iterations_ = 0;
    }
    lp_.columns.truncate(0);
    for (const column_id j : working_) lp_.columns.push_back(matrix_.column(j));
    basis_.reduced_cost.resize(lp_.cost.size());
    basis_.move.resize(lp_.cost.size());
    has_columns_ = true;
    work_ += lp_.columns.nonzeros() + 10 * working_.size();
  }

  void refresh() {
    if (stale_ == part::nothing) return;
    const bool are_new = stale_ == part::matrix || !has_columns_;
    if (are_new) copy_columns();
    copy_open_rows(are_new);
    if (stale_ >= part::factors) basis_.factorize(lp_);
    basis_.compute_prices(lp_);
    for (const std::uint32_t v : lp_.row_columns)
      basis_.reduced_cost[v] = basis_.reduced_cost_of(lp_, v);
    basis_.compute_values(lp_);
    stale_ = part::nothing;
    work_ += basis_.take_work();
  }

  [[nodiscard]] std::vector<priced_row> multipliers() const {
    std::vector<priced_row> found;
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      if (std::abs(basis_.inverse_row()[r]) > 1e-10)
        found.push_back({rows_[r].id, basis_.inverse_row()[r] * matrix_.scale(r)});
    }
    return found;
  }

  void read_solution() {
    if (!is_infeasible_) basis_.compute_prices(lp_);
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      const double price = basis_.reduced_cost[working_.size() + r];
      rows_[r].price = std::abs(price) > 1e-13 ? price * matrix_.scale(r) / cost_scale_ : 0;
    }
    for (std::uint32_t v = 0; v < working_.size(); ++v)
      point_[working_[v]] = std::clamp(basis_.value[v], lp_.lower[v], lp_.upper[v]);
    estimate_ = left_out_ - basis_.objective / cost_scale_;
    work_ += working_.size();
  }

  scaled_matrix matrix_;
  std::vector<double> lower_;  // of each column, like the next ones
  std::vector<double> upper_;
  std::vector<double> widest_;  // the upper bound in the model
  double cost_scale_;
  std::vector<double> cost_;
  std::vector<std::uint32_t> slot_;                       // its variable in `lp_`, or `none`
  std::vector<column_id> working_;                        // of each slot
  std::vector<column_id> waiting_;                        // the other columns that are open
  std::vector<std::pair<double, column_id>> candidates_;  // of those, by reduced cost
  std::size_t extra_working_ = 0;
  double left_out_ = 0;  // what the waiting columns add to the bound
  double shift_ = 0;     // the most by which a cost is perturbed
  bounded_lp lp_;
  simplex_basis basis_;
  simplex_point saved_;
  part stale_ = part::matrix;
  bool has_columns_ = false;  // has `lp_` those of the present slots?
  bool is_infeasible_ = false;
  std::size_t iterations_ = 0;  // since the LP last changed
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
