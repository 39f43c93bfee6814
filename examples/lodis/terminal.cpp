#include "terminal.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstddef>
#include <iostream>

#include <fmt/format.h>

#include "figures.hpp"
#include "os.hpp"

namespace program {
namespace {

constexpr std::string_view erase_line = "\r\x1B[K";

std::atomic<bool>& signalled() {
  static constinit std::atomic<bool> flag = false;
  return flag;
}

extern "C" void note_signal(int /*signal*/) { signalled() = true; }

/// A signal handler may not call request_stop, so a thread does that for it.
void relay_signal(std::future<void> done, lodis::stop_source stop) {
  const auto pause = [&](int milliseconds) {
    return done.wait_for(std::chrono::milliseconds(milliseconds)) == std::future_status::timeout;
  };
  while (!signalled() && pause(20)) {
  }
  stop.request_stop();
  // A signal that is sent to a process and to its group arrives twice.
  if (pause(100) && std::signal(SIGINT, SIG_DFL) == SIG_IGN)
    static_cast<void>(std::signal(SIGINT, SIG_IGN));
}

/// How many bytes at the start are a control character, a line separator or a direction mark.
std::size_t control_length(std::string_view text) {
  const auto byte = [&](std::size_t i) {
    return i < text.size() ? static_cast<unsigned char>(text[i]) : 0U;
  };
  if (byte(0) < ' ' || byte(0) == 0x7F) return 1;
  if (byte(0) == 0xC2 && byte(1) >= 0x80 && byte(1) < 0xA0) return 2;
  const unsigned code = byte(0) == 0xE2 ? 0x2000U | (byte(1) & 0x3FU) << 6U | (byte(2) & 0x3FU) : 0;
  return (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069) ? 3 : 0;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const std::size_t hidden = control_length(text);
    shown += hidden > 0 ? '?' : text.front();
    text.remove_prefix(std::clamp<std::size_t>(hidden, 1, text.size()));
  }
  return shown;
}

void print_message(std::string_view text) { std::cerr << "lodis: " + printable(text) + '\n'; }

interruptions::interruptions() : relay_(relay_signal, done_.get_future(), stop_) {
  os::on_termination(note_signal);
}

interruptions::~interruptions() {
  done_.set_value();
  relay_.join();
}

bool interruptions::has_one() { return signalled(); }

progress_line::progress_line(lodis::solve_options& options, const problem& instance) {
  if (!os::shows_progress()) return;
  options.on_progress = [this, &instance, next = 0.1](const lodis::progress& now) mutable {
    if (now.elapsed.count() < next) return;
    next = now.elapsed.count() + 0.1;
    shown_ = true;
    const lodis::goal_figures figures{now.value, now.upper_bound};
    std::cerr << fmt::format("{}{:.1f} s  value {}  bound {}  gap {:.2f}%", erase_line,
                             now.elapsed.count(), value_text(instance, figures),
                             bound_text(instance, figures), gap_percent(instance, figures));
  };
}

progress_line::~progress_line() {
  if (shown_) std::cerr << erase_line;
}

}  // namespace program
