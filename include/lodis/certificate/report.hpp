// What `verify` takes and returns.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <string>
#include <string_view>
#include <vector>

#include <lodis/base/message.hpp>
#include <lodis/base/types.hpp>

namespace lodis {

struct verify_options {
  /// A proof is refused if checking it would take more than this times the usual limit, which is
  /// 2^28 steps and 1,000 more for each entry of the problem and the proof. It may be infinite.
  double effort = 1;
  /// Try much harder to find a rule that rejects a subset of a set that it accepts.
  bool checked = false;
};

/// Something that the user's rule has declared at a vertex, and that the checker has taken on
/// trust.
struct declaration {
  vertex_id vertex = 0;
  std::string_view what{};  ///< "alpha or k", "constraints" or "weighted oracle"
  friend bool operator==(const declaration&, const declaration&) = default;
};

struct report {
  std::string error{};  ///< empty if the result holds; else it names the vertex or edge at fault
  weight value = 0;     ///< recomputed, like the bound; both are 0 after an error
  weight upper_bound = 0;
  /// The bound may rest on what the user declared and lodis cannot check: an α, a k, rows,
  /// constraints or the bound of a weighted oracle.
  bool trusts_declarations = false;
  std::vector<mention> mentions{};     ///< the vertices and edges that `error` names
  std::vector<declaration> trusted{};  ///< those that this check has used, by ascending vertex
  bool needs_more_effort = false;      ///< the error is only that the check was given up

  explicit operator bool() const { return error.empty(); }
  [[nodiscard]] bool optimal() const { return error.empty() && value == upper_bound; }
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
