// Reading files, and writing them without losing any.
#pragma once

#include <string>
#include <string_view>

#include "os.hpp"
#include "settings.hpp"

namespace program {

/// As io::load, with xz if the program is built with it.
lodis::io::source load(const std::string& path, const std::string& encoding);

/// Throws failure now, and not after a long run, if an output cannot be written or would replace
/// an input or another output.
void check_outputs(const settings& given, const std::vector<std::string>& outputs);

/// Replaces the file whole or not at all. "-" is standard output. A stream is added to, and its
/// reader may stop listening. Throws failure.
void write_file(const std::string& path, std::string_view text);

}  // namespace program
