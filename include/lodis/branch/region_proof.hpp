// The proof of one region: rounds of cuts at its root, and then a tree, in pieces that threads
// share.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <limits>
#include <list>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/branch/cover_subtree.hpp>
#include <lodis/branch/interim_tree.hpp>
#include <lodis/branch/lagrangian_subtree.hpp>
#include <lodis/branch/lp_subtree.hpp>
#include <lodis/cuts/separator.hpp>

namespace lodis::detail {

class region_proof {
 public:
  /// `prices` has one for each inequality of the pool. The first `model_rows` of those are the
  /// model's own.
  region_proof(region part, weight denominator, std::span<const double> prices,
               std::uint32_t model_rows)
      : part_(std::move(part)), denominator_(denominator), model_rows_(model_rows) {
    proof_.push_back(
        {{{proof_tree::kind::split, part_.size()}}, {part_.edges().begin(), part_.edges().end()}});
    tree_node root(part_, denominator_);
    root.set_prices(identity(part_.rows().size()),
                    [&](std::uint32_t r) { return prices[part_.sources()[r]]; });
    keep_leaf(root);
    for (const std::uint32_t id : part_.sources()) {
      if (id < model_rows_) own_rows_.push_back(id);
    }
    first_prices_ = mapped(own_rows_, [&](std::uint32_t id) { return prices[id]; });
  }
  region_proof(const region_proof&) = delete;
  region_proof& operator=(const region_proof&) = delete;
  ~region_proof() = default;

  [[nodiscard]] const region& part() const { return part_; }
  [[nodiscard]] weight bound() const { return bound_; }
  /// Of `bound`, in pieces. It begins with the step that splits the region off.
  [[nodiscard]] std::span<const proof_tree> proof() const { return proof_; }
  [[nodiscard]] const region_solution& best() const { return best_; }
  [[nodiscard]] bool has_tree() const { return !pieces_.empty(); }
  [[nodiscard]] double finished_share() const { return finished_share_; }
  [[nodiscard]] bool has_covers() const { return has_covers_ && has_tree(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  [[nodiscard]] bool suits_simplex() const { return suits_simplex_; }

  /// Takes as many of the edges as fit, and then any others.
  void offer(edge_span edges) {
    tree_node trial(part_, denominator_);
    const std::vector<edge_id> all = identity(part_.size());
    for (const edge_span some : {edges, edge_span(all)}) {
      for (const edge_id j : some) {
        if (trial.is_open(j) && trial.fits(j)) trial.decide(j, decision::taken);
      }
    }
    if (trial.taken_gain() > best_.value)
      best_ = {{trial.trail().begin(), trial.trail().end()}, trial.taken_gain()};
  }

  /// Works at the root for about `budget`, and starts the tree once cuts no longer pay. Returns the
  /// work.
  std::uint64_t prepare(cut_pool& pool, separator& cuts, weight cutoff, std::uint64_t budget,
                        bool tries_covers) {
    if (!lp_ && tries_covers && start_with_covers(pool))
      return std::uint64_t{part_.size()} * part_.size();
    if (!lp_ && start_with_budgets(pool)) return part_.rows().nonzeros();
    if (!lp_) start_cutting(pool);
    const std::uint64_t begin = lp_->work + cuts.work;
    const auto spent = [&] { return lp_->work + cuts.work - begin; };
    bool goes_on = true;
    while (goes_on && spent() < budget && bound_ > cutoff && lp_->solve(0, budget))
      goes_on = cut_once(pool, cuts);
    const std::uint64_t work = spent();
    if (!goes_on) start_with_simplex(pool);
    return work;
  }

  /// Up to `most` of its unfinished pieces. If it `may_split`, it makes up that number if it can.
  std::vector<subtree*> open_pieces(std::size_t most, bool may_split) {
    std::vector<subtree*> trees;
    for (piece& own : pieces_) {
      if (own.tree && trees.size() < most) trees.push_back(own.tree.get());
    }
    const auto share = [](const piece& own) { return own.tree ? own.tree->spare_share() : 0; };
    while (may_split && trees.size() < most) {
      const auto donor = std::ranges::max_element(pieces_, {}, share);
      if (share(*donor) == 0) break;
      trees.push_back(pieces_.insert(std::next(donor), {donor->tree->split_off(), {}})->tree.get());
    }
    return trees;
  }

  /// Requires a tree, which aims at `cutoff`.
  const interim_tree& interim(weight cutoff, weight divisor) {
    if (interim_.get() == nullptr)
      interim_.start(*open_pieces(1, false).front(), bound_, cutoff, divisor);
    return interim_;
  }

  /// Gathers what the trees have done.
  void collect(cut_pool& pool) {
    if (interim_.get() != nullptr) collect_interim(pool);
    finished_share_ = retired_share_;
    bytes_ = interim_.get() != nullptr ? bytes_of(interim_.get()->node().log) : 0;
    for (const proof_tree& log : proof_) bytes_ += bytes_of(log);
    for (piece& own : pieces_) {
      if (own.tree) collect(own, pool);
      bytes_ += bytes_of(own.tree ? own.tree->node().log : own.log);
    }
    if (!open_pieces(1, false).empty()) return;
    if (highest_ < bound_) {
      proof_.resize(1);
      for (piece& own : pieces_) proof_.push_back(std::move(own.log));
      bound_ = highest_;
    }
    pieces_.clear();
    interim_ = {};
  }

 private:
  /// In the order of the proof. A finished one keeps only its log.
  struct piece {
    std::unique_ptr<subtree> tree;
    proof_tree log;
  };

  void take_findings(subtree& tree, cut_pool& pool) {
    for (const auto& [position, found] : std::exchange(tree.node().own_cuts, {}))
      tree.node().log.prices[position].of = pool.id_of(found);
    if (tree.best().value > best_.value) best_ = tree.best();
  }

  void collect_interim(cut_pool& pool) {
    take_findings(*interim_.get(), pool);
    if (const std::unique_ptr<subtree> finished = interim_.take_finished())
      keep_proof(finished->node());
  }

  void collect(piece& own, cut_pool& pool) {
    take_findings(*own.tree, pool);
    tree_node& node = own.tree->node();
    finished_share_ += own.tree->finished_share();
    if (!own.tree->is_finished()) return;
    retired_share_ += own.tree->finished_share();
    highest_ = std::max(highest_, node.highest);
    own = {nullptr, std::move(node.log)};
  }

  void keep_leaf(tree_node& root) {
    root.close_by_prices();
    keep_proof(root);
  }

  void keep_proof(tree_node& root) {
    if (root.highest >= bound_) return;
    bound_ = root.highest;
    proof_.resize(1);
    proof_.push_back(std::move(root.log));
  }

  bool start_with_covers(const cut_pool& pool) {
    if (!part_.rules().empty() || part_.size() > tuning::largest_cover_region) return false;
    // A row that only the taken edges make a clique would not pass the checker.
    if (!std::ranges::all_of(own_rows_, [&](std::uint32_t id) { return pool[id].is_clique(); }))
      return false;
    region plain = part_.with_rows(pool, own_rows_);
    const auto matrix = std::make_shared<const conflict_matrix>(plain);
    if (matrix->density() < tuning::least_cover_density) return false;
    part_ = std::move(plain);
    has_covers_ = true;
    pieces_.push_back({std::make_unique<cover_subtree>(part_, denominator_, matrix), {}});
    return true;
  }

  bool start_with_budgets(const cut_pool& pool) {
    if (!part_.rules().empty()) return false;
    region plain = part_.with_rows(pool, own_rows_);
    std::optional<disjoint_budgets> rows = disjoint_budgets::of(plain, pool);
    if (!rows) return false;
    part_ = std::move(plain);
    for (const disjoint_budgets::budget& own : rows->budgets) first_prices_[own.row] = 0;
    pieces_.push_back(
        {std::make_unique<lagrangian_subtree>(
             part_, denominator_, std::make_shared<const disjoint_budgets>(std::move(*rows)),
             first_prices_),
         {}});
    return true;
  }

  /// Shares of the weights make the LP so degenerate that neither cuts nor branches move it. They
  /// stay only for opaque rules, of which little else is known.
  void start_cutting(const cut_pool& pool) {
    std::vector<std::uint32_t> ids;
    for (const std::uint32_t id : part_.sources()) {
      if (id < model_rows_ || pool[id].vertex == none || !part_.rules().empty()) ids.push_back(id);
    }
    part_ = part_.with_rows(pool, ids);
    lp_ = std::make_unique<dual_simplex>(part_);
  }

  /// Of the cuts, those that are tight stay, and cliques, and what is known of opaque rules.
  void start_with_simplex(const cut_pool& pool) {
    std::vector<std::uint32_t> ids;
    for (const std::uint32_t id : part_.sources()) {
      if (id < model_rows_ || pool[id].is_clique() ||
          (!part_.rules().empty() && !pool.is_rounded(id)))
        ids.push_back(id);
    }
    for (const std::uint32_t r : lp_->tight_rows()) ids.push_back(part_.sources()[r]);
    std::ranges::sort(ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());

    lp_.reset();
    part_ = part_.with_rows(pool, ids);
    pieces_.push_back({std::make_unique<lp_subtree>(part_, denominator_), {}});
  }

  /// False once the rounds have stalled.
  bool cut_once(cut_pool& pool, separator& cuts) {
    tree_node root(part_, denominator_);
    root.set_prices(lp_->tight_rows(), [&](std::uint32_t r) { return lp_->price(r); });
    keep_leaf(root);
    std::vector<weight> keys;
    for (edge_id j = 0; j < part_.size(); ++j) {
      cuts.point[part_.edges()[j]] = std::clamp(lp_->fraction(j), 0.0, 1.0);
      keys.push_back(std::llround(1000 * lp_->fraction(j)));
    }
    offer(by_descending(keys));
    const double gap = lp_->objective() - static_cast<double>(best_.value);
    stalls_ =
        last_objective_ - lp_->objective() < gap / tuning::stalled_gap_parts ? stalls_ + 1 : 0;
    last_objective_ = lp_->objective();

    if (stalls_ >= tuning::most_stalled_rounds || bound_ <= best_.value)
      return bound_ <= best_.value;
    cuts.try_covers(part_.sources());
    cuts.try_zero_half(part_.sources());
    for (const asked_rule& asked : part_.rules()) cuts.try_opaque(asked.subproblem, rounds_ == 0);
    ++rounds_;
    try_gomory(pool, cuts);
    bool has_new_rows = false;
    for (const std::uint32_t id : cuts.take_best(20 + part_.size() / 10))
      has_new_rows = part_.add_row(pool, id) || has_new_rows;
    lp_->take_new_rows();
    cuts.work += 20 * part_.rows().nonzeros();
    return has_new_rows;
  }

  /// The fractional parts of a row of the inverse, over a divisor that most small denominators
  /// divide.
  void try_gomory(const cut_pool& pool, separator& cuts) const {
    constexpr weight divisor = 720'720;
    std::size_t tries = tuning::gomory_rows;
    for (std::size_t p = 0; p < lp_->basic_edges().size() && tries > 0; ++p) {
      if (std::abs(lp_->fraction(lp_->basic_edges()[p]) - 0.5) > 0.45) continue;
      --tries;
      for (const double sign : {1.0, -1.0}) {
        std::vector<multiple> premises;
        for (std::size_t t = 0; t < lp_->tight_rows().size(); ++t) {
          const double share = sign * lp_->multiplier(p, t);
          const weight times = std::llround((share - std::floor(share)) * divisor) % divisor;
          if (times > 0) premises.push_back({part_.sources()[lp_->tight_rows()[t]], times});
        }
        const auto is_modest = [&](const multiple& premise) {
          return pool[premise.of].limit < tuning::largest_gomory_limit;
        };
        if (std::ranges::all_of(premises, is_modest))
          cuts.try_rounding(std::move(premises), divisor);
      }
    }
  }

  region part_;
  weight denominator_;
  std::uint32_t model_rows_;
  std::vector<std::uint32_t> own_rows_;  // the model's, by their ids in the pool
  std::vector<double> first_prices_;     // of those
  weight bound_ = max_weight;
  std::vector<proof_tree> proof_;
  region_solution best_;
  std::unique_ptr<dual_simplex> lp_;
  double last_objective_ = std::numeric_limits<double>::infinity();
  int stalls_ = 0;
  int rounds_ = 0;
  bool has_covers_ = false;
  bool suits_simplex_ = std::min(part_.size(), part_.rows().size()) <= tuning::largest_simplex;
  std::list<piece> pieces_;
  interim_tree interim_;
  weight highest_ = 0;
  double retired_share_ = 0;
  double finished_share_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
