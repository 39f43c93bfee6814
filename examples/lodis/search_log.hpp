// The tables of --verbose.
#pragma once

#include <optional>

#include <lodis/base/options.hpp>

namespace program {

struct problem;

/// Prints a row on standard error for each better answer, and at least every second.
class search_log {
 public:
  search_log(lodis::solve_options& options, const problem& instance);
  search_log(const search_log&) = delete;
  search_log& operator=(const search_log&) = delete;

  /// Prints the last row, and a table of the workers.
  void finish(const lodis::search_statistics& done);

 private:
  void print_row();

  const problem& instance_;
  std::optional<lodis::progress> latest_;
  std::optional<lodis::progress> printed_;
};

}  // namespace program
