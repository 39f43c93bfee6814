// Answers as text: for people, as JSON, and in the form of the MaxSAT Evaluations.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "problem.hpp"

namespace program {

struct outcome {
  std::string_view algorithm;  ///< as --algorithm spells it
  solution found{};
  double seconds = 0;
  std::string skipped{};  ///< why the algorithm does not apply, if it does not
};

/// `all` has several entries only under --algorithm all.
std::string summary(const settings& given, const problem& instance, const outcome& best,
                    std::span<const outcome> all);
std::string json_report(const settings& given, const problem& instance, const outcome& best,
                        std::span<const outcome> all);
std::string maxsat_lines(const problem& instance, const solution& found);

/// Adds the name to each "vertex 3" and "edge 5" of one of the library's messages.
std::string with_names(std::string_view message, const lodis::io::network& network);

/// What `lodis verify` prints.
std::string verdict(const settings& given, const problem& instance, const lodis::report& checked,
                    bool json);

}  // namespace program
