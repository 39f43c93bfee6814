// A model's rows, followed by the cuts that have been derived from them. A cut keeps its reason, so
// that it can enter a proof.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <utility>
#include <vector>

#include <lodis/model/submodel.hpp>

namespace lodis::detail {

/// Σ coefficient × column <= most.
struct cut {
  std::vector<column_id> columns{};
  std::vector<weight> coefficients{};
  weight most = 0;
  row_source source{};
  std::vector<multiple> premises{};  ///< sides of earlier rows
  weight divisor = 1;

  void add(column_id j, weight coefficient) {
    columns.push_back(j);
    coefficients.push_back(coefficient);
  }

  [[nodiscard]] row view() const { return {columns, coefficients, no_least, most, source}; }
};

class row_pool {
 public:
  explicit row_pool(shared_model problem) : problem_(std::move(problem)) {
    for (std::uint32_t r = 0; r < problem_->rows.size(); ++r) {
      const weight divisor =
          problem_->rows[r].largest_coefficient() / finest_priced_coefficient + 1;
      if (divisor == 1) continue;
      for (const side_id s : {upper_side(r), lower_side(r)}) {
        if (limit_of(problem_->rows[r], s) != no_most)
          coarse_.emplace(s, multiple{upper_side(add(divided(s, divisor))), divisor});
      }
    }
  }

  [[nodiscard]] const indexed_model& problem() const { return *problem_; }
  [[nodiscard]] const shared_model& shared_problem() const { return problem_; }
  [[nodiscard]] std::uint32_t first_cut() const { return problem_->rows.size(); }
  [[nodiscard]] std::uint32_t size() const {
    return first_cut() + static_cast<std::uint32_t>(cuts_.size());
  }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  [[nodiscard]] const cut& cut_at(std::uint32_t r) const { return cuts_[r - first_cut()]; }
  row operator[](std::uint32_t r) const {
    return r < first_cut() ? problem_->rows[r] : cut_at(r).view();
  }

  /// A copy without the cuts from row `end` on.
  [[nodiscard]] row_pool first_rows(std::uint32_t end) const {
    row_pool copy(problem_);
    while (copy.size() < end) copy.add(cut_at(copy.size()));
    return copy;
  }

  std::uint32_t add(cut found) {
    found.source.is_cut = true;
    bytes_ += sizeof(cut) + found.columns.size() * sizeof(inequality::term);
    cuts_.push_back(std::move(found));
    return size() - 1;
  }

  /// The side to put a price on in place of s, and by how much its coefficients are smaller.
  [[nodiscard]] multiple priced_for(side_id s) const {
    const auto found = coarse_.find(s);
    return found == coarse_.end() ? multiple{s, 1} : found->second;
  }

 private:
  /// A row with a larger coefficient is priced through a copy that is rounded to about this size,
  /// since its own price might be too small to write. More is closer to the row, and coarser in the
  /// price.
  static constexpr weight finest_priced_coefficient = weight{1} << 26U;

  [[nodiscard]] cut divided(side_id s, weight divisor) const {
    const row whole = problem_->rows[row_of(s)];
    cut found{.most = floor_quotient(int128(limit_of(whole, s)), divisor).narrowed(),
              .source = {inequality::reason::rounding},
              .premises = {{s}},
              .divisor = divisor};
    for (std::size_t i = 0; i < whole.size(); ++i) {
      const weight a =
          floor_quotient(int128(sign_of(s) * whole.coefficients[i]), divisor).narrowed();
      if (a != 0) found.add(whole.columns[i], a);
    }
    return found;
  }

  shared_model problem_;
  std::deque<cut> cuts_;
  std::map<side_id, multiple> coarse_;
  std::size_t bytes_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
