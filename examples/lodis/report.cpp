#include "report.hpp"

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <sstream>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <lodis/format.hpp>

#include "terminal.hpp"

namespace program {
namespace {

constexpr std::size_t most_listed = 12;

std::string number(const problem& instance, lodis::weight value) {
  return lodis::io::unscaled(value, instance.network->weights.decimals);
}

std::string json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string line(std::string_view label, std::string_view text) {
  return fmt::format("{:<12} {}\n", label, printable(text));
}

std::string bound_lines(const problem& instance, lodis::weight value, lodis::weight upper_bound) {
  const std::string gap = value == upper_bound
                              ? "optimal"
                              : fmt::format("gap {:.2g}%", gap_percent(value, upper_bound));
  return line("value", number(instance, value)) +
         line("upper bound", fmt::format("{} (verified, {})", number(instance, upper_bound), gap));
}

std::string edge_text(const lodis::io::network& network, lodis::edge_id e) {
  std::vector<std::string_view> names;
  for (const lodis::vertex_id v : network.vertices(e)) names.push_back(network.names[v]);
  const std::string name =
      network.edge_names.size() > 0 ? fmt::format("{}: ", network.edge_names[e]) : "";
  return fmt::format("{}{}", name, fmt::join(names, " - "));
}

std::string chosen_lines(const lodis::io::network& network, lodis::edge_span edges) {
  std::string text = line(
      "chosen", fmt::format("{} edges{}", edges.size(),
                            edges.size() > most_listed ? "; --output and --json list them" : ""));
  if (edges.size() > most_listed) return text;
  for (const lodis::edge_id e : edges) text += line("", edge_text(network, e));
  return text;
}

std::string comparison(const problem& instance, std::span<const outcome> all) {
  std::string text = fmt::format("\n{:<17}{:>12}{:>12}{:>10}{:>10}\n", "algorithm", "value",
                                 "bound", "ratio", "seconds");
  for (const outcome& run : all) {
    const lodis::result& answer = run.found.result;
    text +=
        run.skipped.empty()
            ? fmt::format(
                  "{:<17}{:>12}{:>12}{:>10}{:>10.3f}\n", run.algorithm,
                  number(instance, answer.value), number(instance, answer.upper_bound),
                  answer.ratio ? fmt::format("{:.6g}", static_cast<double>(*answer.ratio)) : "-",
                  run.seconds)
            : fmt::format("{:<17}   {}\n", run.algorithm, printable(run.skipped));
  }
  return text;
}

std::string json_bounds(const problem& instance, lodis::weight value, lodis::weight upper_bound) {
  return fmt::format(R"("value":{},"upper_bound":{},"optimal":{})", number(instance, value),
                     number(instance, upper_bound), value == upper_bound);
}

std::string json_figures(const problem& instance, const outcome& run) {
  if (!run.skipped.empty())
    return fmt::format(R"("algorithm":"{}","skipped":{})", run.algorithm, json_string(run.skipped));
  const lodis::result& answer = run.found.result;
  return fmt::format(
      R"("algorithm":"{}","method":"{}",{},"ratio":{},"stopped":"{}","seconds":{:.6f})",
      run.algorithm, answer.method, json_bounds(instance, answer.value, answer.upper_bound),
      answer.ratio ? fmt::format("{}", static_cast<double>(*answer.ratio)) : "null",
      to_string(answer.stopped), run.seconds);
}

std::string json_chosen(const lodis::io::network& network, lodis::edge_span edges) {
  std::vector<std::string> lists;
  std::vector<std::string> edge_names;
  for (const lodis::edge_id e : edges) {
    std::vector<std::string> names;
    for (const lodis::vertex_id v : network.vertices(e))
      names.push_back(json_string(network.names[v]));
    lists.push_back(fmt::format("[{}]", fmt::join(names, ",")));
    if (network.edge_names.size() > 0) edge_names.push_back(json_string(network.edge_names[e]));
  }
  return fmt::format(R"("chosen":[{}]{})", fmt::join(lists, ","),
                     network.edge_names.size() > 0
                         ? fmt::format(R"(,"chosen_names":[{}])", fmt::join(edge_names, ","))
                         : "");
}

}  // namespace

std::string summary(const settings& given, const problem& instance, const outcome& best,
                    std::span<const outcome> all) {
  const lodis::result& answer = best.found.result;
  std::string text =
      line("input", instance.description) + bound_lines(instance, answer.value, answer.upper_bound);
  if (answer.ratio && !answer.optimal())
    text += line("ratio", fmt::format("{} (the theorem's worst case)", *answer.ratio));
  const std::string stop = answer.stopped == lodis::stop_reason::finished
                               ? ""
                               : fmt::format(" ({})", to_string(answer.stopped));
  text += line("method", fmt::format("{}, {:.3f} s{}", answer.method, best.seconds, stop));
  if (given.command != "maxsat") {
    text += chosen_lines(*instance.network, answer.edges);
  } else {
    text += line("falsified", number(instance, instance.clause_total - answer.value));
    text += line("assignment", best.found.assignment.size() > 2 * most_listed
                                   ? "--output and --json list it"
                                   : fmt::format("{}", fmt::join(best.found.assignment, " ")));
  }
  return all.size() > 1 ? text + comparison(instance, all) : text;
}

std::string json_report(const settings& given, const problem& instance, const outcome& best,
                        std::span<const outcome> all) {
  std::string text = "{" + json_figures(instance, best);
  if (all.size() > 1) {
    std::vector<std::string> rows;
    for (const outcome& run : all) rows.push_back("{" + json_figures(instance, run) + "}");
    text += fmt::format(R"(,"comparison":[{}])", fmt::join(rows, ","));
  }
  if (given.command == "maxsat")
    return text + fmt::format(",\"assignment\":[{}]}}\n", fmt::join(best.found.assignment, ","));
  return text + fmt::format(R"(,"vertex_count":{},"edge_count":{},{}}}{})",
                            instance.network->names.size(), instance.network->edge_count(),
                            json_chosen(*instance.network, best.found.result.edges), '\n');
}

std::string maxsat_lines(const problem& instance, const solution& found) {
  std::string values;
  for (const int literal : found.assignment) values += literal > 0 ? '1' : '0';
  return fmt::format("o {}\ns {}\nv {}\n", instance.clause_total - found.result.value,
                     found.result.optimal() ? "OPTIMUM FOUND" : "SATISFIABLE", values);
}

std::string with_names(std::string_view message, const lodis::io::network& network) {
  std::istringstream words{std::string(message)};
  std::vector<std::string> named;
  for (std::string word, previous; words >> word; previous = word) {
    std::uint32_t id = lodis::none;
    const char* const end = std::from_chars(word.data(), word.data() + word.size(), id).ptr;
    std::string name;
    if (previous == "vertex" && id < network.names.size())
      name = fmt::format(" ({})", network.names[id]);
    if (previous == "edge" && id < network.edge_count())
      name = fmt::format(" ({})", edge_text(network, id));
    named.push_back(std::string(word).insert(static_cast<std::size_t>(end - word.data()), name));
  }
  return fmt::format("{}", fmt::join(named, " "));
}

std::string verdict(const settings& given, const problem& instance, const lodis::report& checked,
                    bool json) {
  if (json && !checked)
    return fmt::format("{{\"verified\":false,\"error\":{}}}\n", json_string(checked.error));
  if (json)
    return fmt::format("{{\"verified\":true,{}}}\n",
                       json_bounds(instance, checked.value, checked.upper_bound));
  std::string command = given.command + " " + given.input;
  for (const auto& [flag, value] : given.problem_flags)
    command += fmt::format(" --{}{}", flag, value == "true" ? "" : " " + value);
  return line("problem", command) + line("input", instance.description) +
         (checked ? bound_lines(instance, checked.value, checked.upper_bound) : "");
}

}  // namespace program
