// Reads one rule from an instance file. docs/formats.md lists the kinds.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/io/formats/rule_book.hpp>
#include <lodis/io/names.hpp>
#include <lodis/io/text/json.hpp>

namespace lodis::detail {

class rule_reader {
 public:
  /// Adds a rule to the book, for a vertex with these edges, which ascend.
  rule_reader(rule_book& book, edge_span edges, const name_index& edge_ids,
              const io::name_list& edge_names)
      : book_(book),
        id_(book.add_rule()),
        edges_(edges),
        edge_ids_(edge_ids),
        edge_names_(edge_names) {}

  void read(const json_at& rule) {
    constexpr std::string_view kinds =
        "free capacity partition laminar graphic linear polarity intervals labels conflicts "
        "knapsack family";
    const std::string kind = rule["kind"].name();
    if (!is_one_of(kind, kinds))
      rule["kind"].fail("unknown kind ", quote(kind), "; known are: ", kinds);
    if (kind == "free") read_free(rule);
    if (kind == "capacity") read_capacity(rule);
    if (kind == "partition") read_quotas(rule, "blocks");
    if (kind == "laminar") read_quotas(rule, "sets");
    if (kind == "graphic") read_graphic(rule);
    if (kind == "linear") read_linear(rule);
    if (kind == "polarity") read_polarity(rule);
    if (kind == "intervals") read_intervals(rule);
    if (kind == "labels") read_labels(rule);
    if (kind == "conflicts") read_conflicts(rule);
    if (kind == "knapsack") read_knapsack(rule);
    if (kind == "family") read_family(rule);
  }

 private:
  using integers = std::vector<std::int64_t>;

  void begin(const json_at& rule, rule_kind kind, std::string_view keys) {
    rule.allow_keys(concat("kind ", keys));
    book_.kind[id_] = kind;
  }

  [[nodiscard]] edge_id edge_named(const std::string& name, const json_at& where) const {
    const edge_id e = edge_ids_.find(name);
    if (!std::ranges::binary_search(edges_, e))
      where.fail(quote(name), " is not the name of an edge of this vertex");
    return e;
  }

  [[nodiscard]] std::vector<edge_id> edge_set(const json_at& list) const {
    std::vector<edge_id> set;
    list.for_each([&](const json_at& name) { set.push_back(edge_named(name.name(), name)); });
    std::ranges::sort(set);
    if (const auto e = std::ranges::adjacent_find(set); e != set.end())
      list.fail(quote(edge_names_[*e]), " is listed twice");
    return set;
  }

  void require_every_edge(const json_at& where) const {
    for (const edge_id e : edges_) {
      if (!book_.has_data(id_, e)) where.fail("the edge ", quote(edge_names_[e]), " is missing");
    }
  }

  void read_by_edge(const json_at& table, const std::function<integers(const json_at&)>& parse) {
    table.for_each_key([&](const std::string& name, const json_at& value) {
      book_.set_data(id_, edge_named(name, table), parse(value));
    });
    require_every_edge(table);
  }

  static integers whole_numbers(const json_at& list) { return list.integers(); }

  integers symbols(const json_at& list) {
    integers ids;
    list.for_each([&](const json_at& item) {
      ids.push_back(symbols_.try_emplace(item.name(), std::ssize(symbols_)).first->second);
    });
    return ids;
  }

  void read_free(const json_at& rule) {
    begin(rule, rule_kind::capacity, "");
    book_.number[id_] = max_weight;
  }

  void read_capacity(const json_at& rule) {
    begin(rule, rule_kind::capacity, "limit least");
    book_.number[id_] = rule["limit"].integer(0);
    if (!rule.has("least")) return;
    book_.least[id_] = rule["least"].integer(0);
    if (book_.least[id_] > book_.number[id_])
      rule.fail("the lower limit ", book_.least[id_], " is above the capacity of ",
                book_.number[id_]);
  }

  /// From the widest set down, each must lie within the narrowest so far of all its edges.
  void read_quotas(const json_at& rule, const std::string& key) {
    begin(rule, rule_kind::laminar, key);
    std::multimap<std::size_t, std::pair<json_at, std::vector<edge_id>>, std::greater<>>
        widest_first;
    rule[key].for_each([&](const json_at& set) {
      set.allow_keys("limit edges");
      const std::vector<edge_id> members = edge_set(set["edges"]);
      widest_first.emplace(members.size(), std::pair(set, members));
    });
    const auto narrowest = [&](edge_id e) {
      return book_.has_data(id_, e) ? static_cast<std::uint32_t>(book_.data(id_, e)[0]) : none;
    };
    for (const auto& [size, entry] : widest_first) {
      const auto& [set, members] = entry;
      const std::uint32_t parent = key == "blocks" || size == 0 ? none : narrowest(members.front());
      for (const edge_id e : members) {
        if (narrowest(e) != parent)
          set.fail("overlaps another ", key == "blocks" ? "block" : "set without lying within it",
                   ", near the edge ", quote(edge_names_[e]));
        book_.set_data(id_, e, {std::ssize(book_.quotas)});
      }
      book_.quotas.push_back({set["limit"].integer(0), parent});
    }
  }

  void read_graphic(const json_at& rule) {
    begin(rule, rule_kind::graphic, "links");
    read_by_edge(rule["links"], [&](const json_at& link) {
      integers ends = symbols(link);
      if (ends.size() != 2) link.fail("expected two points");
      return ends;
    });
  }

  void read_linear(const json_at& rule) {
    begin(rule, rule_kind::linear, "prime vectors");
    book_.number[id_] = rule["prime"].integer();
    if (!is_small_prime(book_.number[id_])) rule["prime"].fail("expected a prime below 2^31");
    read_by_edge(rule["vectors"], whole_numbers);
  }

  void read_polarity(const json_at& rule) {
    begin(rule, rule_kind::polarity, "positive negative");
    for (const edge_id e : edge_set(rule["positive"])) book_.set_data(id_, e, {1});
    for (const edge_id e : edge_set(rule["negative"])) {
      if (book_.has_data(id_, e))
        rule.fail("the edge ", quote(edge_names_[e]), " is both positive and negative");
      book_.set_data(id_, e, {0});
    }
    require_every_edge(rule);
  }

  void read_intervals(const json_at& rule) {
    begin(rule, rule_kind::intervals, "intervals");
    read_by_edge(rule["intervals"], [](const json_at& interval) {
      integers ends = whole_numbers(interval);
      if (ends.size() != 2 || ends[0] >= ends[1])
        interval.fail("expected [start, end] with start < end");
      return ends;
    });
  }

  void read_labels(const json_at& rule) {
    begin(rule, rule_kind::labels, "labels");
    read_by_edge(rule["labels"], [&](const json_at& labels) { return symbols(labels); });
  }

  void read_conflicts(const json_at& rule) {
    begin(rule, rule_kind::conflicts, "pairs");
    rule["pairs"].for_each([&](const json_at& pair) {
      const std::vector<edge_id> rivals = edge_set(pair);
      if (rivals.size() != 2) pair.fail("expected two edges");
      book_.conflicts.push_back({id_, rivals[0], rivals[1]});
    });
  }

  void read_knapsack(const json_at& rule) {
    begin(rule, rule_kind::knapsack, "budget sizes");
    book_.number[id_] = rule["budget"].integer(0);
    read_by_edge(rule["sizes"], [](const json_at& size) { return integers{size.integer(0)}; });
  }

  void read_family(const json_at& rule) {
    begin(rule, rule_kind::family, "sets");
    rule["sets"].for_each(
        [&](const json_at& set) { book_.families.push_back({id_, edge_set(set)}); });
  }

  rule_book& book_;
  std::uint32_t id_;
  edge_span edges_;
  const name_index& edge_ids_;
  const io::name_list& edge_names_;
  std::map<std::string, std::int64_t> symbols_;
};

}  // namespace lodis::detail
