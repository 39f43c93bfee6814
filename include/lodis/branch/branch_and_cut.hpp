// Branch and cut, which finishes the proof that the bounder has begun. It works a share at a time,
// beside the search, and takes a larger share the nearer its end seems to be.
//
// While the problem is too large for the simplex method, cuts go into a first-order LP. Whenever
// the gap has shrunk, it fixes edges and splits the rest into regions afresh.
// See Achterberg, "Constraint Integer Programming", and docs/certificate.md for the proof.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/spans.hpp>
#include <lodis/bound/bounder.hpp>
#include <lodis/branch/presolved_problem.hpp>

namespace lodis::detail {

class branch_and_cut {
 public:
  branch_and_cut(const model& problem, bounder& bounds, outcome& best, const run_clock& clock,
                 unsigned threads)
      : problem_(problem), bounds_(bounds), best_(best), clock_(clock), threads_(threads) {}

  /// Takes its share of the work beside a round of the search that had this length.
  void follow_search(std::uint64_t length) {
    const double round = tuning::work_per_search_step * static_cast<double>(length);
    const double spent = (searched_ += round) + static_cast<double>(work_);
    const weight gap = best_.bound() - best_.value();
    const bool is_close = gap <= tuning::close_gap * best_.divisor() && gap < best_.value() / 1000;
    double share = tuning::share_at(tuning::proof_shares, is_close ? 0 : remaining_work() / spent);
    if (is_large_ && relative_gap() > tuning::promising_cut_gap)
      share = std::min(share, tuning::early_cut_share);
    allowed_ += round * share;
    if (allowed_ > static_cast<double>(work_))
      advance(static_cast<std::uint64_t>(allowed_) - work_);
    allowed_ =
        std::min(allowed_, static_cast<double>(work_));  // a step that overran is made up for
  }

  /// Goes on alone for as long as a run with no time limit may, while the end is in reach.
  void finish() {
    const auto is_affordable = [&] {
      const double used = static_cast<double>(work_) / tuning::default_proof_work;
      return used < 1 &&
             (problem_.edge_count() <= tuning::small_instance || used < tuning::blind_proof_share ||
              remaining_work() * used <
                  tuning::default_proof_optimism * tuning::default_proof_work);
    };
    while (can_go_on() && is_affordable()) advance(tuning::longest_proof_step);
  }

  /// An estimate of the work that the proof still needs; 0 before it has begun.
  [[nodiscard]] double remaining_work() const {
    if (has_given_up_ || (is_large_ && relative_gap() > tuning::widest_cut_gap))
      return unbounded_work;
    if (is_large_) return stalls_ > tuning::most_stalled_large_rounds ? unbounded_work : 0;
    const double share = presolved_ ? presolved_->finished_share() : -1;
    return share < 0 ? 0 : static_cast<double>(tree_work_) * (1 - share) / std::max(share, 1e-30);
  }

  [[nodiscard]] bool can_go_on() const {
    return !has_given_up_ && !best_.is_done() && !clock_.expired() &&
           (!is_large_ || remaining_work() < unbounded_work);
  }

  void advance(std::uint64_t budget) {
    for (const std::uint64_t end = work_ + budget; work_ < end && can_go_on();) {
      clock_.poll();
      if (is_large_) {
        cut_whole_problem();
      } else if (!presolved_ || is_outdated()) {
        presolve(lp_ && lp_->estimate() < bounds_.lp().estimate() ? *lp_ : bounds_.lp());
      } else {
        branch(std::min(end - work_, tuning::longest_proof_step));
      }
    }
  }

 private:
  enum class method : std::uint8_t { covers_on_trial, lp_on_trial, covers, lp };
  static constexpr double unbounded_work = 1e300;

  [[nodiscard]] double relative_gap() const {
    return static_cast<double>(best_.bound() - best_.value()) / static_cast<double>(best_.bound());
  }
  [[nodiscard]] double gap() const {
    return std::min(bounds_.lp().estimate(), static_cast<double>(searched_bound_)) -
           static_cast<double>(best_.value());
  }
  [[nodiscard]] bool is_outdated() const {
    return gap() < tuning::restart_gap * gap_at_start_ && presolved_->finished_share() < 0.25;
  }

  /// The further off the tree's end, the more a weaker bound is worth meanwhile.
  [[nodiscard]] double interim_share() const {
    if (tree_work_ < tuning::trial_work) return 0;
    return tuning::share_at(tuning::interim_shares,
                            remaining_work() / static_cast<double>(tree_work_));
  }

  void branch(std::uint64_t budget) {
    interim_tasks_due_ += interim_share() * tuning::proof_tasks;
    const auto interim_tasks = static_cast<std::size_t>(interim_tasks_due_);
    interim_tasks_due_ -= static_cast<double>(interim_tasks);
    const std::uint64_t work = presolved_->advance(
        {.budget = budget / tuning::proof_tasks + 1000,
         .interim_tasks = interim_tasks,
         .tries_covers = method_ == method::covers_on_trial || method_ == method::covers,
         .threads = budget < tuning::shortest_shared_step ? 1 : threads_},
        clock_);
    work_ += work;
    tree_work_ += presolved_->finished_share() < 0 ? 0 : work;
    // For a moment there are the logs, the last certificate and the next.
    has_given_up_ = work == 0 || 3 * (presolved_->bytes() + pool_.bytes() - model_bytes_) >
                                     clock_.options().proof_memory;
    if (has_given_up_ || changes_method()) presolved_.reset();
  }

  /// Covers are tried first. If their tree looks long, the LP gets a trial, and goes on only if its
  /// tree starts in time and looks shorter.
  bool changes_method() {
    const bool has_estimate = tree_work_ >= tuning::trial_work && presolved_->finished_share() >= 0;
    if (method_ == method::covers_on_trial && has_estimate && presolved_->has_covers() &&
        remaining_work() >= tuning::long_cover_tree) {
      method_ = method::lp_on_trial;
      work_of_covers_ = remaining_work();
      trial_end_ = static_cast<double>(work_) + tuning::lp_trial_share * work_of_covers_;
      return true;
    }
    if (method_ != method::lp_on_trial ||
        (!has_estimate && static_cast<double>(work_) < trial_end_))
      return false;
    method_ = has_estimate && remaining_work() <= work_of_covers_ ? method::lp : method::covers;
    return method_ == method::covers;
  }

  /// The pool's ids of an LP's rows.
  std::vector<std::uint32_t> ids_of(const constraint_list& rows) {
    std::vector<std::uint32_t> ids(rows.size());
    for (std::uint32_t r = 0; r < rows.size(); ++r) ids[r] = pool_.id_of(rows[r]);
    work_ += 10 * rows.nonzeros();
    return ids;
  }

  void presolve(const linear_relaxation& lp) {
    std::vector<std::uint32_t> ids = ids_of(problem_.constraints);
    if (model_rows_ == 0) {
      model_rows_ = pool_.size();
      model_bytes_ = pool_.bytes();
    }
    const std::vector<std::uint32_t> priced = ids_of(lp.rows());
    ids.insert(ids.end(), priced.begin(), priced.end());
    std::vector<double> prices(pool_.size());
    for (std::size_t r = 0; r < priced.size(); ++r) prices[priced[r]] += lp.best_prices()[r];
    add_shares(ids, prices);
    std::ranges::sort(ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    presolved_.reset();
    presolved_ =
        std::make_unique<presolved_problem>(problem_, pool_, model_rows_, ids, prices, best_);
    presolved_->submit();
    work_ += 100 * (lp.rows().nonzeros() + problem_.size() + problem_.edge_count());
    tree_work_ = 0;
    gap_at_start_ = gap();
    is_large_ = !presolved_->suits_simplex();
  }

  /// If the best bound rests on shares of the weights, they become cuts, and its prices are used.
  void add_shares(std::vector<std::uint32_t>& ids, std::vector<double>& prices) {
    const std::optional<proved_bound> shares = bounds_.proof_by_shares();
    if (!shares) return;
    searched_bound_ = shares->bound;
    std::ranges::fill(prices, 0);
    std::span terms = shares->proof.terms;
    for (const inequality& row : shares->proof.inequalities) {
      cut own{.limit = row.limit, .vertex = row.vertex};
      for (const auto [e, coefficient] : take_first(terms, row.size)) {
        own.members.push_back(e);
        own.coefficients.push_back(coefficient);
      }
      const double scale = coarsen(own);
      ids.push_back(pool_.id_of(own));
      prices.resize(pool_.size());
      prices[ids.back()] +=
          scale * static_cast<double>(row.price) / static_cast<double>(shares->proof.denominator);
    }
  }

  /// Makes a local cut's coefficients small, or its price would be too small to round. Returns the
  /// divisor.
  double coarsen(cut& own) const {
    const weight divisor =
        own.members.empty() ? 1 : std::ranges::max(own.coefficients) / tuning::largest_share + 1;
    if (divisor == 1) return 1;
    cut coarse{.limit = max_weight, .vertex = own.vertex};
    for (std::size_t i = 0; i < own.members.size(); ++i) {
      if (own.coefficients[i] < divisor) continue;
      coarse.members.push_back(own.members[i]);
      coarse.coefficients.push_back(own.coefficients[i] / divisor);
    }
    std::vector<edge_id> answer;
    for (const subproblem& asked :
         std::ranges::equal_range(problem_.subproblems, own.vertex, {}, &subproblem::vertex))
      coarse.limit = std::min(coarse.limit, heaviest_in(asked.rule, own.vertex, coarse.members,
                                                        coarse.coefficients, answer));
    if (coarse.limit == max_weight) return 1;
    own = std::move(coarse);
    return static_cast<double>(divisor);
  }

  void cut_whole_problem() {
    if (!lp_) {
      lp_ = std::make_unique<linear_relaxation>(bounds_.lp());
      cuts_ = std::make_unique<separator>(problem_, pool_);
    }
    const double before = lp_->estimate();
    lp_->improve(tuning::passes_between_large_rounds);
    work_ += 6 * tuning::passes_between_large_rounds * lp_->rows().nonzeros();
    const double gap = lp_->estimate() - static_cast<double>(best_.value());
    stalls_ = before - lp_->estimate() < gap / 200 ? stalls_ + 1 : 0;

    if (lp_->estimate() < static_cast<double>(best_.bound()) &&
        (gap < 0.8 * gap_at_start_ || gap < static_cast<double>(best_.divisor()))) {
      presolve(*lp_);
      gap_at_start_ = gap;
      if (!is_large_) return;
    }
    lp_->drop_idle_cuts();
    bounds_.cliques().separate(*lp_, 4 * problem_.size());
    for (edge_id e = 0; e < problem_.edge_count(); ++e)
      cuts_->point[e] = problem_.gain[e] > 0 ? lp_->fractions()[e] : -1;
    cuts_->try_zero_half(ids_of(lp_->rows()));
    for (const std::uint32_t id : cuts_->take_best(problem_.edge_count())) lp_->add_cut(pool_[id]);
    work_ += std::exchange(cuts_->work, 0);
  }

  const model& problem_;
  bounder& bounds_;
  outcome& best_;
  const run_clock& clock_;
  unsigned threads_;
  cut_pool pool_;
  std::uint32_t model_rows_ = 0;
  std::size_t model_bytes_ = 0;
  std::unique_ptr<presolved_problem> presolved_;
  std::unique_ptr<linear_relaxation> lp_;
  std::unique_ptr<separator> cuts_;
  weight searched_bound_ = max_weight;
  double gap_at_start_ = 0;
  double work_of_covers_ = 0;
  double trial_end_ = 0;
  method method_ = method::covers_on_trial;
  bool is_large_ = false;
  bool has_given_up_ = false;
  int stalls_ = 0;
  double interim_tasks_due_ = 0;
  double searched_ = 0;
  double allowed_ = 0;  // the work that its shares have added up to
  std::uint64_t work_ = 0;
  std::uint64_t tree_work_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
