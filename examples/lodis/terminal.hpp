// Messages, the progress line and Ctrl-C.
#pragma once

#include <future>
#include <string>
#include <string_view>
#include <thread>

#include <lodis/base/options.hpp>

namespace program {

struct problem;

/// One line, without the characters by which a name could steer a terminal or reorder the text.
std::string printable(std::string_view text);

/// A line on standard error.
void print_message(std::string_view text);

/// From now on Ctrl-C, SIGTERM and SIGHUP only ask the solver to stop. A second Ctrl-C ends the
/// program.
class interruptions {
 public:
  interruptions();
  ~interruptions();
  interruptions(const interruptions&) = delete;
  interruptions& operator=(const interruptions&) = delete;

  [[nodiscard]] lodis::stop_token token() const { return stop_.get_token(); }
  [[nodiscard]] static bool has_one();

 private:
  lodis::stop_source stop_;
  std::promise<void> done_;
  std::thread relay_;
};

/// While one lives, a terminal shows the solver's progress.
class progress_line {
 public:
  progress_line(lodis::solve_options& options, const problem& instance);
  ~progress_line();
  progress_line(const progress_line&) = delete;
  progress_line& operator=(const progress_line&) = delete;

 private:
  bool shown_ = false;
};

}  // namespace program
