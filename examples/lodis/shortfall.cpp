#include "shortfall.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <string_view>

#include <fmt/ranges.h>

namespace program {
namespace {

constexpr std::size_t most_named = 12;

std::string first_few(std::span<const std::string> items) {
  const std::size_t shown = std::min(items.size(), most_named);
  return fmt::format("{}{}", fmt::join(items.first(shown), ", "),
                     shown < items.size() ? fmt::format(" and {} more", items.size() - shown) : "");
}

/// With their column's heading, if they share one.
std::string group_text(const lodis::io::network& network,
                       std::span<const lodis::vertex_id> vertices) {
  std::vector<std::string> names;
  for (const lodis::vertex_id v : vertices) names.emplace_back(network.names[v]);
  const auto on_same_side = [&](lodis::vertex_id v) {
    return network.sides[v] == network.sides[vertices.front()];
  };
  const bool is_headed = !network.sides.empty() && network.headings[0] != "u" &&
                         std::ranges::all_of(vertices, on_same_side);
  const std::string heading =
      is_headed ? network.headings.at(static_cast<std::size_t>(network.sides[vertices.front()]))
                : "";
  if (names.size() == 1) return is_headed ? heading + " " + names.front() : names.front();
  return fmt::format("these {} {} ({})", names.size(), is_headed ? "'" + heading + "'" : "vertices",
                     first_few(names));
}

}  // namespace

std::vector<std::string> reasons_for_shortfall(const lodis::io::network& network,
                                               const lodis::goal_result& answer) {
  std::vector<std::string> reasons;
  for (const lodis::bottleneck& group : answer.bottlenecks) {
    const std::string supply =
        group.neighbours.empty()
            ? fmt::format("the pairs allowed give {}", group.available)
            : fmt::format("only {} can be paired with {}, which gives at most {}",
                          group_text(network, group.neighbours),
                          group.vertices.size() == 1 ? "it" : "them", group.available);
    reasons.push_back(fmt::format("{} need{} {}, but {}", group_text(network, group.vertices),
                                  group.vertices.size() == 1 ? "s" : "", group.needed, supply));
  }
  return reasons;
}

std::string unfilled_text(const lodis::io::network& network, const lodis::goal_result& answer) {
  std::vector<std::string> items;
  items.reserve(answer.unfilled.size());
  for (const auto [v, places] : answer.unfilled)
    items.push_back(fmt::format("{} ({})", network.names[v], places));
  return first_few(items);
}

}  // namespace program
