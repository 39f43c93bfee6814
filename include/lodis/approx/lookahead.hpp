// What one vertex does in OrderedApprox (lines 6 to 23), and so in each layer of DecomApprox.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <lodis/systems/oracle.hpp>

namespace lodis::detail {

template <local_system S>
class lookahead {
 public:
  lookahead(const S& systems, bool checked) : oracle_(systems, checked) {}

  struct decision {
    edge_span chosen;         ///< I_v, from the part; lasts until the next call
    edge_id reserved = none;  ///< b: an upward edge that fits beside I_v, for its top to decide
    edge_id absorbed = none;  ///< e: an upward edge that is of no help, and joins the part
  };

  /// Leaves `part` as it was.
  decision operator()(vertex_id v, std::vector<edge_id>& part, edge_span upward) {
    oracle_.ask(v, part, chosen_);
    if (upward.empty()) return {.chosen = chosen_};
    const std::size_t size_alone = chosen_.size();
    for (const edge_id e : upward) {
      part.push_back(e);
      oracle_.ask(v, part, with_edge_);
      part.pop_back();
      const auto found = std::ranges::find(with_edge_, e);
      if (found != with_edge_.end() && with_edge_.size() > size_alone) {
        with_edge_.erase(found);
        return {.chosen = with_edge_, .reserved = e};
      }
      if (e == upward.front() && found == with_edge_.end()) std::swap(chosen_, with_edge_);
      if (capacity_system<S>) break;  // one edge is as good as another
    }
    return {.chosen = chosen_, .absorbed = upward.front()};
  }

 private:
  oracle<S> oracle_;
  std::vector<edge_id> chosen_;
  std::vector<edge_id> with_edge_;
};

}  // namespace lodis::detail
