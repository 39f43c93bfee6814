// The command line.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>

#include "settings.hpp"

namespace program {

/// Nothing if help or the version was asked for, and printed. The command may also be "verify".
/// Throws failure.
std::optional<settings> parse_arguments(std::span<const std::string> arguments);

/// The settings that a certificate's stored problem stands for. Throws failure.
settings parse_stored(const std::string& command, const std::string& input,
                      const std::map<std::string, std::string>& flags);

}  // namespace program
