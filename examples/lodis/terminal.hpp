// Messages, the progress line and Ctrl-C.
#pragma once

#include <csignal>
#include <stop_token>
#include <string>
#include <string_view>
#include <thread>

#include <lodis/base/options.hpp>

namespace program {

/// Without the control characters by which a name could steer a terminal.
std::string printable(std::string_view text);

/// A line on standard error.
void print_message(std::string_view text);

/// The gap between value and bound, as a percentage of the larger.
double gap_percent(lodis::weight value, lodis::weight bound);

/// While one lives, Ctrl-C asks the solver to stop, and a terminal shows its progress. A second
/// Ctrl-C ends the program.
class attendant {
 public:
  attendant(lodis::solve_options& options, int decimals);
  ~attendant();
  attendant(const attendant&) = delete;
  attendant(attendant&&) = delete;
  attendant& operator=(const attendant&) = delete;
  attendant& operator=(attendant&&) = delete;

  [[nodiscard]] static bool interrupted();

 private:
  struct sigaction before_{};
  std::stop_source stop_;
  bool shown_ = false;
  std::jthread relay_;
};

}  // namespace program
