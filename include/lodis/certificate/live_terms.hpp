// The inequalities' terms, without the columns that are 0 for the rest of a proof. The first steps
// of a tree often leave few of a long row's.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/certificate/audit.hpp>
#include <lodis/certificate/column_bounds.hpp>
#include <lodis/certificate/inequality_list.hpp>

namespace lodis::detail {

class live_terms {
 public:
  live_terms(const inequality_list& all, const column_bounds& bounds)
      : all_(all), own_(all.size()), is_gone_(bounds.size()) {
    for (column_id j = 0; j < bounds.size(); ++j) {
      if (bounds[j].upper == 0) forget(j);
    }
  }

  void forget(column_id j) {
    is_gone_[j] = 1;
    ++gone_;
  }

  /// Counts a pass over them.
  column_bounds::terms terms_of(std::uint32_t i, audit& accounts) {
    auto& [terms, gone] = own_[i];
    accounts.spend(gone == 0 ? all_[i].terms.size() : terms.size());
    if (gone_ == 0) return all_[i].terms;
    if (gone == 0) terms.assign(all_[i].terms.begin(), all_[i].terms.end());
    if (std::exchange(gone, gone_) != gone_) {
      std::erase_if(terms, [&](const inequality::term& at) { return is_gone_[at.edge] != 0; });
      terms.shrink_to_fit();
    }
    return terms;
  }

 private:
  struct copy {
    std::vector<inequality::term> terms;
    std::size_t gone = 0;  // when it was last thinned
  };

  const inequality_list& all_;
  std::vector<copy> own_;
  std::vector<std::uint8_t> is_gone_;
  std::size_t gone_ = 0;
};

}  // namespace lodis::detail
