// Scheduling by timed matching. Pairs of teams ask to meet at certain hours, and a pair gets all
// its hours or none. No team can be in two meetings at once.
#include <array>
#include <cstdint>
#include <iostream>
#include <string_view>

#include <lodis/problems/timed_matching.hpp>

int main() {
  enum team : std::uint8_t { design, sales, support, legal };
  constexpr std::array<std::string_view, 4> name{"design", "sales", "support", "legal"};

  const auto plan =
      lodis::timed_matching(name.size(), {{design, sales, 9, 11},  // from 9 to 11
                                          {design, support, 9},
                                          {design, legal, 11},
                                          {sales, support, 10},
                                          {sales, support, 14},  // the same pair again
                                          {support, legal, 14},
                                          {sales, legal, 15}});
  for (const auto& [u, v] : plan.chosen) std::cout << name.at(u) << " meets " << name.at(v) << '\n';
  std::cout << plan.value << " pairs of at most " << plan.upper_bound << '\n';
}
