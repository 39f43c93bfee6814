// Answers as text: for people, as JSON, and in the form of the MaxSAT Evaluations.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "problem.hpp"

namespace program {

/// Such as "Ann - Flows".
std::string edge_text(const lodis::io::network& network, lodis::edge_id e);

struct outcome {
  std::string_view algorithm;  ///< as --algorithm spells it
  solution found{};
  lodis::goal_report checked{};
  double seconds = 0;
  std::string skipped{};  ///< why the algorithm does not apply, if it does not
};

/// `all` has several entries only under --algorithm all.
std::string summary(const settings& given, const problem& instance, const outcome& best,
                    std::span<const outcome> all);
std::string json_report(const settings& given, const problem& instance, const outcome& best,
                        std::span<const outcome> all);
std::string maxsat_lines(const problem& instance, const outcome& run);

/// Adds the name to each "vertex 3" and "edge 5" of one of the library's messages.
std::string with_names(std::string message, std::span<const lodis::mention> mentions,
                       const lodis::io::network& network);

/// What `lodis verify` has found.
struct finding {
  settings given;  ///< the problem, as its own command would state it
  problem instance;
  lodis::goal_report checked{};
  /// The inputs whose digests differ from those recorded; nothing if none were.
  std::optional<std::vector<std::string>> changed{};
  std::int64_t read_as_release = 0;  ///< an earlier one, if today's reading would not do
};

std::string verdict(const finding& found, bool json);

}  // namespace program
