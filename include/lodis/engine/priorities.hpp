// Solves a model's priorities in turn.
#pragma once

#include <lodis/engine/standings.hpp>
#include <lodis/model/model.hpp>

namespace lodis::detail {

inline void search_in_turn(model /*problem*/, standings& /*best*/, const run_clock& /*clock*/,
                           function_ref<void()> /*other_methods*/) {}

}  // namespace lodis::detail
