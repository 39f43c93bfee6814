// A result as a file. Needs nlohmann-json. docs/formats.md describes it.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <cstdint>
#include <map>
#include <optional>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lodis/certificate/result.hpp>
#include <lodis/goal/goal.hpp>
#include <lodis/io/formats/proof_json.hpp>
#include <lodis/io/text/json.hpp>

namespace lodis {
namespace io {

struct saved_result {
  /// Only the edges, the value, the bound and the certificate are stored.
  result answer{};
  /// Whatever is needed to build the instance again. The program keeps its arguments here.
  std::map<std::string, std::string> problem{};
  /// In place of `answer`. Only its edges, whole figures and certificate are stored.
  std::optional<goal_result> with_goal{};
  std::int64_t version = 2;  ///< of the file that was read
};

}  // namespace io

namespace detail {

inline void write_priority(json_keys& keys, std::string_view name, const priority_proof& proof) {
  json_keys own(keys.next(name));
  own.number("place_price", proof.place_price);
  own.number("edge_price", proof.edge_price);
  own.number("required_price", proof.required_price);
  write_proof(own, proof.certificate);
  own.close();
}

inline priority_proof read_priority(const json_at& object) {
  object.allow_keys(concat("place_price edge_price required_price ", proof_keys(2)));
  return {object["place_price"].integer(), object["edge_price"].integer(),
          object["required_price"].integer(), read_proof(object, 2)};
}

inline void write_goal_result(json_keys& keys, const goal_result& answer) {
  keys.number("value", answer.value);
  keys.number("bound", answer.bound);
  keys.number("shortfall", answer.shortfall);
  keys.number("least_shortfall", answer.least_shortfall);
  keys.number("missing_edges", answer.missing_edges);
  keys.ids("chosen", answer.edges);
  write_priority(keys, "of_shortfall", answer.certificate.of_shortfall);
  write_priority(keys, "of_edges", answer.certificate.of_edges);
  write_priority(keys, "of_weight", answer.certificate.of_weight);
}

inline goal_result read_goal_result(const json_at& root) {
  root.allow_keys(
      "format version problem value bound shortfall least_shortfall missing_edges chosen "
      "of_shortfall of_edges of_weight");
  goal_result answer{{root["value"].integer(), root["bound"].integer(), root["shortfall"].integer(),
                      root["least_shortfall"].integer(), root["missing_edges"].integer()},
                     read_ids(root["chosen"])};
  answer.certificate = {read_priority(root["of_shortfall"]), read_priority(root["of_edges"]),
                        read_priority(root["of_weight"])};
  return answer;
}

}  // namespace detail

namespace io {

inline void write_certificate(std::ostream& out, const saved_result& saved) {
  detail::json_keys keys(out);
  keys.next("format") << "\"lodis-certificate\", \"version\": 2";
  keys.next("problem") << detail::json_text(saved.problem);
  if (saved.with_goal) {
    detail::write_goal_result(keys, *saved.with_goal);
  } else {
    keys.number("value", saved.answer.value);
    keys.number("upper_bound", saved.answer.upper_bound);
    keys.ids("chosen", saved.answer.edges);
    detail::write_proof(keys, saved.answer.certificate);
  }
  keys.close();
  out << '\n';
}

/// Throws read_error for a malformed file. Whether the result holds is for `verify` to say.
inline saved_result read_certificate(source& file) {
  const nlohmann::json document = detail::parse_json(file);
  const detail::json_at root(document, file);
  saved_result saved{.version = root.require_format("lodis-certificate", 2)};
  if (saved.version > 1 && root.has("of_weight")) {
    saved.with_goal = detail::read_goal_result(root);
  } else {
    root.allow_keys(detail::concat("format version problem value upper_bound chosen ",
                                   detail::proof_keys(saved.version)));
    saved.answer = {.edges = detail::read_ids(root["chosen"]),
                    .value = root["value"].integer(),
                    .upper_bound = root["upper_bound"].integer(),
                    .certificate = detail::read_proof(root, saved.version)};
  }
  root["problem"].for_each_key([&](const std::string& key, const detail::json_at& value) {
    saved.problem[key] = value.name();
  });
  return saved;
}

}  // namespace io
}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
