// A result as a file. Needs nlohmann-json. docs/formats.md describes it.
#pragma once

#include <cstdint>
#include <map>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lodis/certificate/result.hpp>
#include <lodis/io/json.hpp>

namespace lodis {
namespace io {

struct saved_result {
  /// Only the edges, the value, the bound and the certificate are stored.
  result answer{};
  /// Whatever is needed to build the instance again. The program keeps its arguments here.
  std::map<std::string, std::string> problem{};
};

}  // namespace io

namespace detail {

inline void write_ids(std::ostream& out, std::span<const std::uint32_t> ids) {
  std::string text = "[";
  for (const std::uint32_t id : ids) {
    if (text.size() > 1) text += ',';
    text += id == none ? "null" : std::to_string(id);
  }
  out << text << ']';
}

inline std::vector<std::uint32_t> read_ids(const json_at& list) {
  std::vector<std::uint32_t> ids;
  list.for_each([&](const json_at& id) {
    ids.push_back(id.value().is_null() ? none
                                       : static_cast<std::uint32_t>(id.integer(0, max_count)));
  });
  return ids;
}

inline void write_numbers(std::ostream& out, weight_span numbers) {
  std::string text = "[";
  for (const weight number : numbers) text += (text.size() > 1 ? "," : "") + std::to_string(number);
  out << text << ']';
}

inline std::string id_text(std::uint32_t id) { return id == none ? "null" : std::to_string(id); }

inline std::uint32_t read_id(const json_at& id) {
  return id.value().is_null() ? none : static_cast<std::uint32_t>(id.integer(0, max_count));
}

inline void write_inequalities(std::ostream& out, const certificate& proof) {
  out << '[';
  std::span terms = proof.terms;
  for (const inequality& row : proof.inequalities) {
    std::string edges;
    std::string coefficients;
    bool all_one = true;
    for (const auto [e, coefficient] : terms.first(row.size)) {
      edges += (edges.empty() ? "" : ",") + std::to_string(e);
      coefficients += (coefficients.empty() ? "" : ",") + std::to_string(coefficient);
      all_one = all_one && coefficient == 1;
    }
    terms = terms.subspan(row.size);
    out << (&row == proof.inequalities.data() ? "" : ",") << "\n  {\"reason\": "
        << (row.why == inequality::reason::local ? concat("\"local\", \"vertex\": ", row.vertex)
                                                 : "\"clique\"")
        << concat(", \"price\": ", row.price, ", \"limit\": ", row.limit, ", \"edges\": [", edges,
                  all_one ? "" : "], \"coefficients\": [" + coefficients, "]}");
  }
  out << ']';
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

}  // namespace detail

namespace io {

inline void write_certificate(std::ostream& out, const saved_result& saved) {
  const certificate& proof = saved.answer.certificate;
  const auto key = [&](std::string_view name) -> std::ostream& {
    return out << ",\n \"" << name << "\": ";
  };
  out << "{\"format\": \"lodis-certificate\", \"version\": 2";
  key("problem") << detail::json_text(saved.problem);
  key("value") << std::to_string(saved.answer.value);
  key("upper_bound") << std::to_string(saved.answer.upper_bound);
  detail::write_ids(key("chosen"), saved.answer.edges);
  detail::write_ids(key("owner"), proof.owner);
  detail::write_ids(key("layer"), proof.layer);
  detail::write_ids(key("charge_order"), proof.charge_order);
  detail::write_ids(key("group"), proof.group);
  key("denominator") << std::to_string(proof.denominator);
  key("priced_sets") << '[';
  edge_span members = proof.members;
  for (const priced_set& set : proof.priced_sets) {
    out << detail::concat(&set == proof.priced_sets.data() ? "" : ",",
                          "\n  {\"vertex\": ", set.vertex, ", \"price\": ", set.price,
                          ", \"edges\": ");
    detail::write_ids(out, members.first(set.size));
    out << '}';
    members = members.subspan(set.size);
  }
  out << ']';
  detail::write_inequalities(key("inequalities"), proof);
  detail::write_numbers(key("vertex_prices"), proof.vertex_prices);
  key("odd_sets") << '[';
  for (const odd_set& set : proof.odd_sets) {
    out << detail::concat(
        &set == proof.odd_sets.data() ? "" : ",", "\n  {\"parent\": ", detail::id_text(set.parent),
        ", \"base\": ", detail::id_text(set.base), ", \"price\": ", set.price, "}");
  }
  out << ']';
  detail::write_ids(key("innermost"), proof.innermost);
  detail::write_ids(key("teeth"), proof.teeth);
  out << "}\n";
}

/// Throws read_error for a malformed file. Whether the result holds is for `verify` to say.
inline saved_result read_certificate(source& file) {
  const nlohmann::json document = detail::parse_json(file);
  const detail::json_at root(document, file);
  const std::int64_t version = root.require_format("lodis-certificate", 2);
  root.allow_keys(detail::concat(
      "format version problem value upper_bound chosen owner layer charge_order group denominator "
      "priced_sets",
      version > 1 ? " inequalities vertex_prices odd_sets innermost teeth" : ""));
  saved_result saved;
  root["problem"].for_each_key([&](const std::string& key, const detail::json_at& value) {
    saved.problem[key] = value.name();
  });
  saved.answer.value = root["value"].integer();
  saved.answer.upper_bound = root["upper_bound"].integer();
  saved.answer.edges = detail::read_ids(root["chosen"]);
  certificate& proof = saved.answer.certificate;
  proof.owner = detail::read_ids(root["owner"]);
  proof.layer = detail::read_ids(root["layer"]);
  proof.charge_order = detail::read_ids(root["charge_order"]);
  proof.group = detail::read_ids(root["group"]);
  proof.denominator = root["denominator"].integer();
  root["priced_sets"].for_each([&](const detail::json_at& set) {
    set.allow_keys("vertex price edges");
    const std::vector<edge_id> edges = detail::read_ids(set["edges"]);
    proof.priced_sets.push_back(
        {.vertex = static_cast<vertex_id>(set["vertex"].integer(0, max_count)),
         .price = set["price"].integer(),
         .size = static_cast<std::uint32_t>(edges.size())});
    proof.members.insert(proof.members.end(), edges.begin(), edges.end());
  });
  if (version == 1) return saved;
  root["inequalities"].for_each(
      [&](const detail::json_at& row) { detail::read_inequality(row, proof); });
  root["vertex_prices"].for_each(
      [&](const detail::json_at& price) { proof.vertex_prices.push_back(price.integer()); });
  root["odd_sets"].for_each([&](const detail::json_at& set) {
    set.allow_keys("parent base price");
    proof.odd_sets.push_back(
        {detail::read_id(set["parent"]), detail::read_id(set["base"]), set["price"].integer()});
  });
  proof.innermost = detail::read_ids(root["innermost"]);
  proof.teeth = detail::read_ids(root["teeth"]);
  return saved;
}

}  // namespace io
}  // namespace lodis
