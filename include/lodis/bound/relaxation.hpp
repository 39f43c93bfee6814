// What the two relaxations share: constraints with dual prices, and a fractional solution.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <lodis/bound/proof_builder.hpp>
#include <lodis/model/model.hpp>

namespace lodis::detail {

enum class decision : std::uint8_t { open, taken, dropped };

class relaxation {
 public:
  virtual ~relaxation() = default;

  /// Moves prices and fractions towards their optimum, at a cost of about this many passes.
  virtual void improve(std::uint64_t passes) = 0;
  /// Can the bound fall no further, unless constraints are added?
  [[nodiscard]] virtual bool has_converged() const = 0;
  /// The bound of the best prices since the constraints last changed, before rounding.
  [[nodiscard]] double estimate() const { return estimate_; }
  /// Requires true constraints, and no decisions.
  virtual proved_bound prove() = 0;

  virtual void add_cut(const constraint& cut) = 0;
  /// Drops the cuts that have no price and can be found again.
  virtual void drop_idle_cuts() = 0;

  /// For dives, which fix more and more edges in a copy.
  [[nodiscard]] virtual std::unique_ptr<relaxation> copy() const = 0;
  virtual void fix(std::span<const decision> decisions) = 0;

  [[nodiscard]] const constraint_list& rows() const { return rows_; }
  [[nodiscard]] std::span<const double> prices() const { return prices_; }
  /// How much of each edge the relaxation takes, from 0 to 1.
  [[nodiscard]] std::span<const double> fractions() const { return fractions_; }

 protected:
  explicit relaxation(const model& problem)
      : problem_(&problem), fractions_(problem.edge_count()) {}
  relaxation(const relaxation&) = default;
  relaxation& operator=(const relaxation&) = default;

  static bool is_idle_cut(const constraint& row, double price) {
    return price == 0 && (row.vertex == none || row.is_pair());
  }

  const model* problem_;
  constraint_list rows_;
  std::vector<double> prices_;
  std::vector<double> fractions_;
  double estimate_ = 0;
};

/// Takes price × coefficient from the amount of each of the row's members.
inline void charge(const constraint& row, double price, std::vector<double>& amounts) {
  if (price == 0) return;
  check_deadline();
  for (std::size_t i = 0; i < row.members.size(); ++i)
    amounts[row.members[i]] -= price * static_cast<double>(row.coefficient(i));
}

/// The row's left side at this point.
inline double load_at(const constraint& row, std::span<const double> point) {
  check_deadline();
  double load = 0;
  for (std::size_t i = 0; i < row.members.size(); ++i)
    load += point[row.members[i]] * static_cast<double>(row.coefficient(i));
  return load;
}

}  // namespace lodis::detail
