// The lodis program. docs/program.md is its manual.
#include <atomic>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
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

/// Some destructors need memory, such as those of JSON values, so running out may end in
/// `std::terminate`.
void end_plainly_without_memory() {
  static constinit std::atomic<bool> has_run_out = false;
  std::set_new_handler([] {
    has_run_out = true;
    throw std::bad_alloc();
  });
  static const std::terminate_handler usual = std::set_terminate([] {
    if (!has_run_out) usual();
    static_cast<void>(std::fputs("lodis: out of memory\n", stderr));
    std::_Exit(static_cast<int>(exit_code::internal));
  });
}

exit_code run(std::span<const char* const> arguments) try {
  end_plainly_without_memory();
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
