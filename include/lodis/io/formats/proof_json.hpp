// A certificate as the keys of a JSON object. docs/formats.md describes them.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <ostream>
#include <ranges>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/base/spans.hpp>
#include <lodis/certificate/certificate.hpp>
#include <lodis/io/text/json.hpp>

namespace lodis::detail {

inline std::string id_text(std::uint32_t id) { return id == none ? "null" : std::to_string(id); }

template <std::ranges::range Items, class Text>
std::string list_text(const Items& items, Text text_of) {
  std::string text = "[";
  for (const auto& item : items) (text.size() > 1 ? text += ',' : text) += text_of(item);
  return text + ']';
}

/// Writes an object, a key on each line, and in no locale.
class json_keys {
 public:
  explicit json_keys(std::ostream& out) : out_(out) {}

  std::ostream& next(std::string_view key) {
    return out_ << std::exchange(separator_, ",\n ") << '"' << key << "\": ";
  }
  void number(std::string_view key, weight value) { next(key) << std::to_string(value); }
  void ids(std::string_view key, std::span<const std::uint32_t> list) {
    next(key) << list_text(list, id_text);
  }
  void close() { out_ << '}'; }

 private:
  std::ostream& out_;
  std::string_view separator_ = "{";
};

inline std::uint32_t read_id(const json_at& id) {
  return id.value().is_null() ? none : static_cast<std::uint32_t>(id.integer(0, max_count));
}

/// A plain id, the usual case, needs no path.
inline std::vector<std::uint32_t> read_ids(const json_at& list) {
  std::vector<std::uint32_t> ids(list.size());
  for (std::size_t i = 0; i < ids.size(); ++i) {
    const nlohmann::json& id = list.value()[i];
    ids[i] = id.is_number_unsigned() && id.get<std::uint64_t>() <= max_count
                 ? id.get<std::uint32_t>()
                 : read_id(list.item(i));
  }
  return ids;
}

inline constexpr std::array<std::string_view, 4> reason_names{"local", "clique", "rounding",
                                                              "core"};
inline constexpr std::array<std::string_view, 6> step_names{"prices", "cover", "branch",
                                                            "split",  "drop",  "fix"};

inline std::size_t position_among(std::span<const std::string_view> names, const json_at& name) {
  const auto found = std::ranges::find(names, name.name());
  if (found == names.end())
    name.fail("unknown word ", quote(name.name()), "; known are ", list_text(names, quote));
  return static_cast<std::size_t>(found - names.begin());
}

inline std::string multiples_text(std::span<const multiple> list) {
  return list_text(list, [](const multiple& item) { return concat(item.of, ",", item.times); });
}

/// Returns how many it has appended.
inline std::uint32_t read_multiples(const json_at& list, std::vector<multiple>& to) {
  const std::vector<std::int64_t> numbers = list.integers();
  if (numbers.size() % 2 != 0) list.fail("expected pairs of numbers");
  for (std::size_t i = 0; i < numbers.size(); i += 2) {
    if (numbers[i] < 0 || numbers[i] >= none) list.item(i).fail("expected a position");
    to.push_back({static_cast<std::uint32_t>(numbers[i]), numbers[i + 1]});
  }
  return static_cast<std::uint32_t>(numbers.size() / 2);
}

inline std::string inequality_text(const inequality& row, std::span<const inequality::term> terms,
                                   std::span<const multiple> premises) {
  using term = inequality::term;
  std::string text =
      concat("\n  {\"reason\": \"", reason_names.at(static_cast<std::size_t>(row.why)), "\"");
  if (row.why == inequality::reason::local) text += concat(", \"vertex\": ", row.vertex);
  text += concat(", \"price\": ", row.price, ", \"limit\": ", row.limit,
                 ", \"edges\": ", list_text(terms, [](const term& t) { return id_text(t.edge); }));
  if (std::ranges::any_of(terms, [](const term& t) { return t.coefficient != 1; }))
    text += ", \"coefficients\": " +
            list_text(terms, [](const term& t) { return std::to_string(t.coefficient); });
  if (!premises.empty()) text += ", \"premises\": " + multiples_text(premises);
  if (row.divisor != 1) text += concat(", \"divisor\": ", row.divisor);
  return text + "}";
}

inline void read_inequality(const json_at& row, certificate& proof) {
  const auto why = static_cast<inequality::reason>(position_among(reason_names, row["reason"]));
  const bool is_local = why == inequality::reason::local;
  row.allow_keys(
      concat("reason price limit edges coefficients premises divisor", is_local ? " vertex" : ""));
  const std::vector<edge_id> edges = read_ids(row["edges"]);
  std::vector<weight> coefficients(row.has("coefficients") ? 0 : edges.size(), 1);
  if (row.has("coefficients"))
    row["coefficients"].for_each([&](const json_at& c) { coefficients.push_back(c.integer()); });
  if (coefficients.size() != edges.size())
    row.fail(coefficients.size(), " coefficients for ", edges.size(), " edges");
  for (std::size_t i = 0; i < edges.size(); ++i) proof.terms.push_back({edges[i], coefficients[i]});
  proof.inequalities.push_back(
      {.why = why,
       .vertex = is_local ? static_cast<vertex_id>(row["vertex"].integer(0, max_count)) : none,
       .size = static_cast<std::uint32_t>(edges.size()),
       .limit = row["limit"].integer(),
       .price = row["price"].integer(),
       .premise_count = row.has("premises") ? read_multiples(row["premises"], proof.premises) : 0,
       .divisor = row.has("divisor") ? row["divisor"].integer() : 1});
}

/// Each step is a list: its kind, its edges, its prices as `of` and `times` in turn, and its
/// target.
inline void write_tree(std::ostream& out, const proof_tree& tree) {
  edge_span edges = tree.edges;
  std::span prices = tree.prices;
  out << '[';
  for (const proof_tree::step& step : tree.steps) {
    out << concat(&step == tree.steps.data() ? "" : ",", "\n  [\"",
                  step_names.at(static_cast<std::size_t>(step.what)), "\",",
                  list_text(take_first(edges, step.edge_count), id_text), ",",
                  multiples_text(take_first(prices, step.price_count)), ",", step.target, "]");
  }
  out << ']';
}

inline void read_step(const json_at& step, proof_tree& tree) {
  if (!step.value().is_array() || step.value().size() != 4)
    step.fail("expected [kind, edges, prices, target]");
  const std::vector<edge_id> edges = read_ids(step.item(1));
  tree.edges.insert(tree.edges.end(), edges.begin(), edges.end());
  tree.steps.push_back({static_cast<proof_tree::kind>(position_among(step_names, step.item(0))),
                        static_cast<std::uint32_t>(edges.size()),
                        read_multiples(step.item(2), tree.prices), step.item(3).integer()});
}

inline void write_proof(json_keys& keys, const certificate& proof) {
  keys.ids("owner", proof.owner);
  keys.ids("layer", proof.layer);
  keys.ids("charge_order", proof.charge_order);
  keys.ids("group", proof.group);
  keys.number("denominator", proof.denominator);
  edge_span members = proof.members;
  keys.next("priced_sets") << list_text(proof.priced_sets, [&](const priced_set& set) {
    return concat("\n  {\"vertex\": ", set.vertex, ", \"price\": ", set.price,
                  ", \"edges\": ", list_text(take_first(members, set.size), id_text), "}");
  });
  std::span terms = proof.terms;
  std::span premises = proof.premises;
  keys.next("inequalities") << list_text(proof.inequalities, [&](const inequality& row) {
    return inequality_text(row, take_first(terms, row.size),
                           take_first(premises, row.premise_count));
  });
  keys.next("vertex_prices") << list_text(proof.vertex_prices,
                                          [](weight price) { return std::to_string(price); });
  keys.next("odd_sets") << list_text(proof.odd_sets, [](const odd_set& set) {
    return concat("\n  {\"parent\": ", id_text(set.parent), ", \"base\": ", id_text(set.base),
                  ", \"price\": ", set.price, "}");
  });
  keys.ids("innermost", proof.innermost);
  keys.ids("teeth", proof.teeth);
  write_tree(keys.next("tree"), proof.tree);
  if (proof.prices_alone) keys.next("prices_alone") << "true";
}

inline std::string proof_keys(std::int64_t version) {
  return concat(
      "owner layer charge_order group denominator priced_sets",
      version > 1 ? " inequalities vertex_prices odd_sets innermost teeth tree prices_alone" : "");
}

inline certificate read_proof(const json_at& object, std::int64_t version) {
  certificate proof{.owner = read_ids(object["owner"]),
                    .layer = read_ids(object["layer"]),
                    .charge_order = read_ids(object["charge_order"]),
                    .group = read_ids(object["group"]),
                    .denominator = object["denominator"].integer()};
  object["priced_sets"].for_each([&](const json_at& set) {
    set.allow_keys("vertex price edges");
    const std::vector<edge_id> edges = read_ids(set["edges"]);
    proof.priced_sets.push_back(
        {.vertex = static_cast<vertex_id>(set["vertex"].integer(0, max_count)),
         .price = set["price"].integer(),
         .size = static_cast<std::uint32_t>(edges.size())});
    proof.members.insert(proof.members.end(), edges.begin(), edges.end());
  });
  if (version == 1) return proof;
  object["inequalities"].for_each([&](const json_at& row) { read_inequality(row, proof); });
  object["vertex_prices"].for_each(
      [&](const json_at& price) { proof.vertex_prices.push_back(price.integer()); });
  object["odd_sets"].for_each([&](const json_at& set) {
    set.allow_keys("parent base price");
    proof.odd_sets.push_back(
        {read_id(set["parent"]), read_id(set["base"]), set["price"].integer()});
  });
  proof.innermost = read_ids(object["innermost"]);
  proof.teeth = read_ids(object["teeth"]);
  object["tree"].for_each([&](const json_at& step) { read_step(step, proof.tree); });
  proof.prices_alone = object.flag("prices_alone");
  return proof;
}

}  // namespace lodis::detail
