// `lodis match`, `timed`, `maxsat` and `solve`: read, solve, verify, write.
#pragma once

#include "settings.hpp"

namespace program {

exit_code solve(const settings& given);

}  // namespace program
