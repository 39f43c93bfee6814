// Writing files without losing any.
#pragma once

#include <string>
#include <string_view>

#include "settings.hpp"

namespace program {

/// Throws failure now, and not after a long run, if an output cannot be written or would replace
/// an input or another output.
void check_outputs(const settings& given);

/// Replaces the file whole or not at all. "-" is standard output. Throws failure.
void write_file(const std::string& path, std::string_view text);

}  // namespace program
