#include "search_log.hpp"

#include <fmt/format.h>

#include <chrono>
#include <iostream>

#include "figures.hpp"

namespace program {

search_log::search_log(lodis::solve_options& options, const problem& instance)
    : instance_(instance) {
  options.on_progress = [this](const lodis::progress& now) {
    latest_ = now;
    if (!printed_ || now.value != printed_->value ||
        now.elapsed - printed_->elapsed >= std::chrono::seconds(1))
      print_row();
  };
}

void search_log::print_row() {
  if (!latest_) return;
  constexpr std::string_view row = "{:>8}{:>10}{:>14}{:>8}{:>15}{:>15}{:>9}{}{}\n";
  if (!printed_)
    std::cerr << fmt::format(row, "seconds", "nodes", "LP iterations", "cuts", "value", "bound",
                             "gap", "  ", "found by");
  const lodis::progress& now = *latest_;
  const lodis::goal_figures figures{now.value, now.upper_bound};
  const std::string_view finder = printed_ && printed_->value == now.value ? "" : now.answer_by;
  std::cerr << fmt::format(
      row, fmt::format("{:.2f}", now.elapsed.count()), now.counts.nodes, now.counts.lp_iterations,
      now.counts.cuts, value_text(instance_, figures), bound_text(instance_, figures),
      fmt::format("{:.2f}%", gap_percent(instance_, figures)), finder.empty() ? "" : "  ", finder);
  printed_ = std::exchange(latest_, std::nullopt);
}

void search_log::finish(const lodis::search_statistics& done) {
  print_row();
  printed_.reset();
  if (done.workers.empty()) return;
  constexpr std::string_view row = "{:<22}{:>8}{:>8}{:>9}{:>12}{:>12}{:>10}{:>14}{:>8}\n";
  std::cerr << '\n'
            << fmt::format(row, "worker", "seconds", "work", "answers", "value gain", "bound gain",
                           "nodes", "LP iterations", "cuts");
  for (const lodis::worker_statistics& own : done.workers)
    std::cerr << fmt::format(row, own.name, fmt::format("{:.2f}", own.seconds),
                             fmt::format("{:.2f}", static_cast<double>(own.work) / 1e9),
                             own.answers, fmt::format("{:.6g}", own.value_gain),
                             fmt::format("{:.6g}", own.bound_gain), own.counts.nodes,
                             own.counts.lp_iterations, own.counts.cuts);
}

}  // namespace program
