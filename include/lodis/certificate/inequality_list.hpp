// A certificate's inequalities by position, with their terms and premises.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <lodis/base/arithmetic.hpp>
#include <lodis/base/spans.hpp>
#include <lodis/certificate/certificate.hpp>
#include <lodis/certificate/refuted.hpp>

namespace lodis::detail {

class inequality_list {
 public:
  struct entry : inequality {
    std::span<const inequality::term> terms;
    std::span<const multiple> premises;
  };

  /// Throws refuted if the counts do not add up, or a number is out of range.
  explicit inequality_list(const certificate& proof) {
    std::span terms = proof.terms;
    std::span premises = proof.premises;
    for (const inequality& stated : proof.inequalities) {
      const std::size_t i = entries_.size();
      if (stated.price < 0)
        fail<refuted>("inequality ", i, " has the negative price ", stated.price);
      if (stated.limit < 0 || stated.limit == max_weight)
        fail<refuted>("inequality ", i, " has the limit ", stated.limit);
      if (stated.size > terms.size()) fail<refuted>("inequality ", i, " lacks its terms");
      if (stated.premise_count > premises.size())
        fail<refuted>("inequality ", i, " lacks its premises");
      entries_.push_back(
          {stated, take_first(terms, stated.size), take_first(premises, stated.premise_count)});
      for (const auto [of, times] : entries_.back().premises) {
        if (of >= i || times < 0)
          fail<refuted>("inequality ", i, " has a later or a negative premise");
      }
    }
    if (!terms.empty()) fail<refuted>(terms.size(), " terms belong to no inequality");
    if (!premises.empty()) fail<refuted>(premises.size(), " premises belong to no inequality");
  }

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(entries_.size()); }
  const entry& operator[](std::size_t i) const { return entries_[i]; }

 private:
  std::vector<entry> entries_;
};

}  // namespace lodis::detail
