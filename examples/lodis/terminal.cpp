#include "terminal.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <condition_variable>
#include <cstddef>
#include <iostream>
#include <mutex>

#include <fmt/format.h>

#include <lodis/io/numbers.hpp>

namespace program {
namespace {

constexpr std::string_view erase_line = "\r\x1B[K";

std::atomic<bool>& signalled() {
  static constinit std::atomic<bool> flag = false;
  return flag;
}

/// A signal handler may not call request_stop, so a thread does that for it.
void relay_signal(const std::stop_token& done, const std::stop_source& shared) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any woken;
  while (!done.stop_requested() && !signalled())
    woken.wait_for(lock, done, std::chrono::milliseconds(20), [] { return false; });
  std::stop_source(shared).request_stop();
}

}  // namespace

std::string printable(std::string_view text) {
  std::string shown(text);
  for (std::size_t i = 0; i < shown.size(); ++i) {
    const auto byte = static_cast<unsigned char>(shown[i]);
    if ((byte < ' ' && byte != '\n') || byte == 0x7F) shown[i] = '?';
    if (i > 0 && shown[i - 1] == '\xC2' && byte < 0xA0) shown.replace(i - 1, 2, "??");
  }
  return shown;
}

void print_message(std::string_view text) { std::cerr << "lodis: " + printable(text) + '\n'; }

double gap_percent(lodis::weight value, lodis::weight bound) {
  const auto larger = static_cast<double>(std::max(std::abs(value), std::abs(bound)));
  return value == bound
             ? 0
             : 100 * std::abs(static_cast<double>(bound) - static_cast<double>(value)) / larger;
}

attendant::attendant(lodis::solve_options& options, int decimals) : relay_(relay_signal, stop_) {
  struct sigaction once{};
  once.sa_handler = [](int) { signalled() = true; };
  once.sa_flags = static_cast<int>(SA_RESETHAND);
  sigaction(SIGINT, &once, &before_);
  options.stop = stop_.get_token();
  if (isatty(STDERR_FILENO) == 0) return;
  options.on_progress = [this, decimals, next = 0.1](const lodis::progress& now) mutable {
    if (now.elapsed.count() < next) return;
    next = now.elapsed.count() + 0.1;
    shown_ = true;
    std::cerr << fmt::format("{}{:.1f} s  value {}  bound {}  gap {:.2f}%", erase_line,
                             now.elapsed.count(), lodis::io::unscaled(now.value, decimals),
                             lodis::io::unscaled(now.upper_bound, decimals),
                             gap_percent(now.value, now.upper_bound));
  };
}

attendant::~attendant() {
  sigaction(SIGINT, &before_, nullptr);
  if (shown_) std::cerr << erase_line;
}

bool attendant::interrupted() { return signalled(); }

}  // namespace program
