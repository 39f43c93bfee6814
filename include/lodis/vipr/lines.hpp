// The constraints of a VIPR file, stated and derived. Each is a *line*, kept as "at most".
//
// A *slack* is a column that the file lacks. It stands for a line's limit less its form, and is
// written out as that.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/vipr/text.hpp>

namespace lodis::detail {

using line_id = std::uint32_t;

struct premise {
  line_id line;
  int128 times = 1;  ///< below 0 only for the equation of a slack
};

class vipr_lines {
 public:
  struct line {
    linear_form form;
    weight limit = 0;
    std::uint32_t index = none;  ///< in the file; none if it is 0 <= 0 there
    bool is_at_least = false;    ///< the file has it negated
  };

  explicit vipr_lines(column_id column_count) : column_count_(column_count) {}

  const line& operator[](line_id id) const { return lines_[id]; }
  [[nodiscard]] std::uint32_t stated_count() const { return stated_count_; }
  [[nodiscard]] std::uint32_t derived_count() const { return count_ - stated_count_; }
  [[nodiscard]] const std::string& stated_text() const { return stated_; }
  [[nodiscard]] const std::string& derived_text() const { return derived_; }

  /// These come before all others.
  line_id state(std::string_view name, line stated) {
    if (stated.form.empty()) return keep(std::move(stated));
    stated_ += concat(name, " ", text_of(stated), "\n");
    stated.index = count_++;
    stated_count_ = count_;
    return keep(std::move(stated));
  }

  line_id assume(line assumed) { return write(std::move(assumed), "asm"); }

  /// The premises, summed and divided, must have its form, and at most its limit once rounded down.
  line_id combine(line sum, std::span<const premise> premises, weight divisor) {
    const sparse_sum::entries multipliers = multipliers_of(premises, 1);
    if (multipliers.empty()) return keep(std::move(sum));
    return write(std::move(sum),
                 (divisor == 1 ? "lin " : "rnd ") + list_text(multipliers, divisor));
  }

  /// Each case is a line that implies `both`, and the assumption under which it holds.
  line_id unsplit(line both, std::array<line_id, 2> first, std::array<line_id, 2> second) {
    std::string reason = "uns";
    for (const line_id id : {first[0], first[1], second[0], second[1]})
      reason += concat(" ", lines_[id].index);
    return write(std::move(both), reason);
  }

  /// The last line. The form of `bound` must be minus the objective.
  void conclude(line_id bound) {
    derived_ += concat("bound G ", decimal_text(-int128(lines_[bound].limit)), " OBJ { lin ",
                       list_text(multipliers_of(std::array{premise{bound}}, -1)), " } -1\n");
    ++count_;
  }

  /// Adds the next column, as the slack of `base`. Returns its equation, and the line that it is at
  /// least 0.
  std::pair<line_id, line_id> add_slack(line_id base) {
    const auto slack = static_cast<column_id>(column_count_ + slacks_.size());
    line equation{lines_[base].form, lines_[base].limit};
    equation.form.push_back({slack, 1});
    slacks_.push_back(base);
    return {keep(std::move(equation)),
            keep({{{slack, -1}}, 0, lines_[base].index, lines_[base].is_at_least})};
  }

 private:
  static constexpr std::size_t most_bytes = std::size_t{1} << 29U;

  line_id keep(line added) {
    lines_.push_back(std::move(added));
    return static_cast<line_id>(lines_.size() - 1);
  }

  line_id write(line derived, std::string_view reason) {
    derived_ += concat("d", count_, " ", text_of(derived), " { ", reason, " } -1\n");
    if (derived_.size() > most_bytes) fail("the proof takes over 512 MiB in VIPR's format");
    derived.index = count_++;
    return keep(std::move(derived));
  }

  sparse_sum::entries multipliers_of(std::span<const premise> premises, weight sign) {
    for (const auto& [id, times] : premises) {
      if (lines_[id].index != none)
        scratch_.add(lines_[id].index, times * (lines_[id].is_at_least ? -sign : sign));
    }
    return scratch_.take();
  }

  /// Adds the form to the scratch sum in the file's columns, and returns its constant.
  int128 expand(const linear_form& form, int128 times) {
    int128 constant = 0;
    for (std::vector stack{std::pair(&form, times)}; !stack.empty();) {
      const auto [next, factor] = stack.back();
      stack.pop_back();
      for (const auto [j, a] : *next) {
        if (j < column_count_) {
          scratch_.add(j, factor * a);
        } else {
          const line& base = lines_[slacks_[j - column_count_]];
          constant += factor * a * base.limit;
          stack.emplace_back(&base.form, -factor * a);
        }
      }
    }
    return constant;
  }

  std::string text_of(const line& shown) {
    const weight sign = shown.is_at_least ? -1 : 1;
    const int128 limit = int128::product(sign, shown.limit) - expand(shown.form, sign);
    return (shown.is_at_least ? "G " : "L ") + decimal_text(limit) + " " +
           list_text(scratch_.take());
  }

  column_id column_count_;
  std::deque<line> lines_;
  std::vector<line_id> slacks_;
  std::uint32_t count_ = 0;
  std::uint32_t stated_count_ = 0;
  std::string stated_;
  std::string derived_;
  sparse_sum scratch_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
