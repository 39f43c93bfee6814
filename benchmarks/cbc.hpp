// Runs CBC on one of lodis's models, and reads its progress from its log.
#pragma once

#include <string_view>
#include <vector>

#include <lodis/base/options.hpp>
#include <lodis/model/rules.hpp>

namespace bench {

using history = std::vector<lodis::progress>;

/// CBC gets the constraints that lodis itself starts from, so it too is spared the implied ones.
history run_cbc(const lodis::detail::model& program, double seconds, std::string_view flags = "");

/// When the value first came within 0.5% of `best`, or `limit` if it had not by then.
double seconds_to_reach(const history& seen, lodis::weight best, double limit);

}  // namespace bench
