// Certificate files: what the program keeps in one, and `lodis verify`.
#pragma once

#include <ostream>

#include <lodis/certificate/result.hpp>

#include "settings.hpp"

namespace program {

/// Keeps the command, the input and the flags that define the problem beside the result.
void write_proof(std::ostream& out, const settings& given, const lodis::result& answer);

exit_code verify(const settings& given);

}  // namespace program
