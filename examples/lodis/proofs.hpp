// Certificate files: what the program keeps in one, and `lodis verify`.
#pragma once

#include <ostream>

#include "problem.hpp"

namespace program {

/// Keeps the command, the input, the flags that define the problem and the files' digests beside
/// the result.
void write_proof(std::ostream& out, const settings& given, const problem& instance,
                 lodis::io::saved_result saved);

/// The last priority goes to the file of --vipr, and each earlier one to a numbered file beside it.
/// Throws failure.
void write_vipr(const settings& given, const problem& instance,
                const lodis::io::saved_result& saved);

exit_code verify(const settings& given);

}  // namespace program
