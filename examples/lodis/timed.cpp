// The problem of `lodis timed`.
#include <memory>
#include <utility>
#include <variant>

#include <fmt/format.h>

#include <lodis/io/contacts.hpp>
#include <lodis/problems/timed_graph.hpp>

#include "bind.hpp"

program::problem program::timed_problem(lodis::io::source& file, const settings& given) {
  lodis::io::contact_list list = lodis::io::read_contacts(file, given.reading);
  const auto timed = std::make_shared<const lodis::timed_graph>(list.names.size(), list.contacts);
  const auto network = std::make_shared<lodis::io::network>(
      lodis::io::network{.graph = timed->graph(), .names = std::move(list.names)});
  struct kept_rules {
    std::shared_ptr<const lodis::timed_graph> owner;
    decltype(owner->rules()) rules;
  };
  const auto kept = std::make_shared<const kept_rules>(kept_rules{timed, timed->rules()});
  const std::shared_ptr<const decltype(kept->rules)> rules(kept, &kept->rules);
  problem found = bind_problem(network, std::get<lodis::compact_graph>(network->graph), rules);
  found.description = fmt::format("{} vertices, {} contacts of {} pairs", network->names.size(),
                                  list.contacts.size(), network->edge_count());
  return found;
}
