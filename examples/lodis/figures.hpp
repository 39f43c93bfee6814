// Values and bounds in the input's own numbers, exactly.
#pragma once

#include <string>

#include "problem.hpp"

namespace program {

/// With the huge weights that the goal's objectives count, and a formula's offset.
std::string value_text(const problem& instance, const lodis::goal_figures& figures);
std::string bound_text(const problem& instance, const lodis::goal_figures& figures);

/// For maxsat: the weight of the soft clauses that fail.
std::string falsified_text(const problem& instance, const lodis::goal_figures& figures);

/// The gap between value and bound, as a percentage of the larger.
double gap_percent(const problem& instance, const lodis::goal_figures& figures);

}  // namespace program
