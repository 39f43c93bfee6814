#include "cbc.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cstddef>
#include <cstdio>
#include <memory>
#include <regex>
#include <string>
#include <utility>

#include "lp_file.hpp"
#include "measure.hpp"

namespace bench {

/// Each line of CBC's log is stamped as it arrives, counting from the end of its reading.
history run_cbc(const lodis::detail::model& program, double seconds, std::string_view flags) {
  const std::string path = scratch("model.lp");
  write_lp(program, path);
  const std::string command =
      fmt::format("timeout -s KILL {} stdbuf -oL cbc '{}' {} -sec {} -solve", seconds + 5, path,
                  flags, seconds);
  const std::unique_ptr<FILE, int (*)(FILE*)> log(popen(command.c_str(), "r"), pclose);
  const std::regex value(
      R"((?:[Ss]olution (?:found )?of|improved solution from \S+ to|Rounding solution of|Objective value:) +-([0-9.]+))");
  const std::regex bound(
      R"((?:Continuous objective value is|best possible|changed objective from \S+ to) -([0-9.]+))");
  auto start = std::chrono::steady_clock::now();
  history seen;
  lodis::progress now{.upper_bound = lodis::detail::max_weight};
  for (std::array<char, 1000> buffer{};
       std::fgets(buffer.data(), buffer.size(), log.get()) != nullptr;) {
    const std::string line = buffer.data();
    if (line.starts_with("ratioGap was changed")) start = std::chrono::steady_clock::now();
    now.elapsed = std::chrono::steady_clock::now() - start;
    if (std::smatch m; std::regex_search(line, m, value))
      now.value = std::max(now.value, std::stol(m[1]));
    if (std::smatch m; std::regex_search(line, m, bound))
      now.upper_bound = std::min(now.upper_bound, std::stol(m[1]));
    seen.push_back(now);
  }
  require(!seen.empty(), "cbc did not run");
  return seen;
}

double seconds_to_reach(const history& seen, lodis::weight best, double limit) {
  const auto found = std::ranges::find_if(
      seen, [&](const lodis::progress& p) { return 1000 * p.value >= 995 * best; });
  return found == seen.end() ? limit : std::min(found->elapsed.count(), limit);
}

}  // namespace bench
