// A certificate as the keys of a JSON object. docs/formats.md describes them.
#pragma once

#include <algorithm>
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

#include <lodis/certificate/certificate.hpp>
#include <lodis/io/json.hpp>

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

inline std::vector<std::uint32_t> read_ids(const json_at& list) {
  std::vector<std::uint32_t> ids;
  list.for_each([&](const json_at& id) { ids.push_back(read_id(id)); });
  return ids;
}

inline std::string inequality_text(const inequality& row, std::span<const inequality::term> terms) {
  using term = inequality::term;
  std::string text = row.why == inequality::reason::local
                         ? concat("\"local\", \"vertex\": ", row.vertex)
                         : "\"clique\"";
  text += concat(", \"price\": ", row.price, ", \"limit\": ", row.limit,
                 ", \"edges\": ", list_text(terms, [](const term& t) { return id_text(t.edge); }));
  if (std::ranges::any_of(terms, [](const term& t) { return t.coefficient != 1; }))
    text += ", \"coefficients\": " +
            list_text(terms, [](const term& t) { return std::to_string(t.coefficient); });
  return concat("\n  {\"reason\": ", text, "}");
}

inline void read_inequality(const json_at& row, certificate& proof) {
  const std::string why = row["reason"].name();
  if (!is_one_of(why, "local clique"))
    row["reason"].fail("unknown reason ", quote(why), "; known are: local clique");
  const bool is_local = why == "local";
  row.allow_keys(concat("reason price limit edges coefficients", is_local ? " vertex" : ""));
  const std::vector<edge_id> edges = read_ids(row["edges"]);
  std::vector<weight> coefficients(row.has("coefficients") ? 0 : edges.size(), 1);
  if (row.has("coefficients"))
    row["coefficients"].for_each([&](const json_at& c) { coefficients.push_back(c.integer()); });
  if (coefficients.size() != edges.size())
    row.fail(coefficients.size(), " coefficients for ", edges.size(), " edges");
  for (std::size_t i = 0; i < edges.size(); ++i) proof.terms.push_back({edges[i], coefficients[i]});
  proof.inequalities.push_back(
      {.why = is_local ? inequality::reason::local : inequality::reason::clique,
       .vertex = is_local ? static_cast<vertex_id>(row["vertex"].integer(0, max_count)) : none,
       .size = static_cast<std::uint32_t>(edges.size()),
       .limit = row["limit"].integer(),
       .price = row["price"].integer()});
}

/// The first `count` of `rest`, which loses them.
template <class Item>
std::span<const Item> take_first(std::span<const Item>& rest, std::size_t count) {
  return std::exchange(rest, rest.subspan(count)).first(count);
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
  keys.next("inequalities") << list_text(proof.inequalities, [&](const inequality& row) {
    return inequality_text(row, take_first(terms, row.size));
  });
  keys.next("vertex_prices") << list_text(proof.vertex_prices,
                                          [](weight price) { return std::to_string(price); });
  keys.next("odd_sets") << list_text(proof.odd_sets, [](const odd_set& set) {
    return concat("\n  {\"parent\": ", id_text(set.parent), ", \"base\": ", id_text(set.base),
                  ", \"price\": ", set.price, "}");
  });
  keys.ids("innermost", proof.innermost);
  keys.ids("teeth", proof.teeth);
}

inline std::string proof_keys(std::int64_t version) {
  return concat("owner layer charge_order group denominator priced_sets",
                version > 1 ? " inequalities vertex_prices odd_sets innermost teeth" : "");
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
  return proof;
}

}  // namespace lodis::detail
