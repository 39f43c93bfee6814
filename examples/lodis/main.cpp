// The lodis program. docs/program.md is its manual.
#include <cstddef>
#include <exception>
#include <filesystem>
#include <new>
#include <optional>
#include <span>
#include <stdexcept>

#include "arguments.hpp"
#include "os.hpp"
#include "proofs.hpp"
#include "solving.hpp"
#include "terminal.hpp"

namespace {

using program::exit_code;

exit_code failed(exit_code code, const char* message) {
  program::print_message(message);
  return code;
}

exit_code run(std::span<const char* const> arguments) try {
  const std::optional<program::settings> given =
      program::parse_arguments(program::os::start(arguments));
  if (!given) return exit_code::success;
  return given->command == "verify" ? program::verify(*given) : program::solve(*given);
} catch (const program::failure& fault) {
  return failed(fault.code(), fault.what());
} catch (const lodis::invalid_input& fault) {
  return failed(exit_code::bad_input, fault.what());
} catch (const std::overflow_error& fault) {
  return failed(exit_code::bad_input, fault.what());
} catch (const std::filesystem::filesystem_error& fault) {
  return failed(exit_code::bad_input, fault.what());
} catch (const std::bad_alloc&) {
  return failed(exit_code::internal, "out of memory");
} catch (const std::exception& fault) {
  return failed(exit_code::internal, fault.what());
}

}  // namespace

int main(int argc, char** argv) {
  return static_cast<int>(run(std::span<const char* const>(argv, static_cast<std::size_t>(argc))));
}
