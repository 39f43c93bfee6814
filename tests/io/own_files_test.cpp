// Instance and certificate files, CSV and DOT.
#include <sstream>
#include <string>

#include <lodis/io/certificate_file.hpp>
#include <lodis/io/csv.hpp>
#include <lodis/io/dot.hpp>
#include <lodis/io/instance.hpp>

#include "support/random_instances.hpp"
#include "support/reading.hpp"

namespace {

using namespace lodis;
using namespace support;

/// Vertex "hub" has the edges a, b and c, and this rule.
io::instance star_with(const std::string& rule, const std::string& version = "1") {
  io::source file = io::decode("f", R"({"format": "lodis-instance", "version": )" + version +
                                        R"(, "default": {"kind": "free"},
      "edges": [{"name": "a", "vertices": ["hub", 1]}, {"name": "b", "vertices": ["hub", 2]}, {"name": "c", "vertices": ["hub", 3]}],
      "vertices": {"hub": )" + rule + "}}");
  return io::read_instance(file);
}

TEST_CASE("an instance file can state every kind of rule", "[io]") {
  for (
      const char* rule : {
          R"({"kind": "partition", "blocks": [{"limit": 1, "edges": ["a", "b"]}]})",
          R"({"kind": "laminar", "sets": [{"limit": 1, "edges": ["a", "b"]}, {"limit": 2, "edges": ["a", "b", "c"]}]})",
          R"({"kind": "graphic", "links": {"a": ["x", "y"], "b": ["y", "x"], "c": ["y", "z"]}})",
          R"({"kind": "linear", "prime": 3, "vectors": {"a": [1, 2], "b": [2, 1], "c": [1, 0]}})",
          R"({"kind": "polarity", "positive": ["a", "c"], "negative": ["b"]})",
          R"({"kind": "intervals", "intervals": {"a": [0, 2], "b": [1, 2], "c": [2, 3]}})",
          R"({"kind": "labels", "labels": {"a": ["mon", 2], "b": [2], "c": []}})",
          R"({"kind": "conflicts", "pairs": [["b", "a"]]})",
          R"({"kind": "knapsack", "budget": 5, "sizes": {"a": 3, "b": 3, "c": 2}})",
          R"({"kind": "family", "sets": [["a", "c"], ["b"]]})",
      }) {
    CAPTURE(rule);
    const io::instance star = star_with(rule);
    CHECK(star.rules(0, edges{0, 2}));
    CHECK(!star.rules(0, edges{0, 1}));
  }
  CHECK(!star_with(R"({"kind": "capacity", "limit": 0})").rules(0, edges{0}));
}

TEST_CASE("from version 2 on, a vertex may have a list of rules", "[io]") {
  const std::string list = R"([{"kind": "knapsack", "budget": 5, "sizes": {"a": 3, "b": 3, "c": 2}},
                               {"kind": "knapsack", "budget": 5, "sizes": {"a": 1, "b": 4, "c": 2}}])";
  const io::instance star = star_with(list, "2");
  CHECK(star.rules(0, edges{0, 2}));
  CHECK(!star.rules(0, edges{0, 1}));
  CHECK(!star.rules(0, edges{1, 2}));
  check_throws([&] { star_with(list); }, "at vertices.hub: a list of rules needs \"version\": 2");
  check_throws([&] { star_with("[]", "2"); }, "the list has no rule");
  check_throws([&] { star_with(R"([{"kind": "free"}, {"kind": "capacity"}])", "2"); },
               "at vertices.hub[1]: the key 'limit' is missing");
}

TEST_CASE("a mistake in an instance file is named by its key", "[io]") {
  const auto refused = [](const std::string& rule, std::string_view reason) {
    check_throws([&] { star_with(rule); }, reason);
  };
  refused(R"({"kind": "free", "limt": 1})", "at vertices.hub: unknown key 'limt'");
  refused(R"({"kind": "capacity", "limt": 1})", "unknown key 'limt'");
  refused(R"({"kind": "free", "": 1})", "unknown key ''");
  refused(R"({"kind": "fre"})", "unknown kind 'fre'");
  refused(R"({"kind": "capacity", "limit": 1, "limit": 2})", "'limit' twice");
  refused(R"({"kind": "family", "sets": [["z"]]})", "at vertices.hub.sets[0][0]: 'z' is not");
  refused(R"({"kind": "knapsack", "budget": 1, "sizes": {"a": 1}})", "the edge 'b' is missing");
  refused(
      R"({"kind": "laminar", "sets": [{"limit": 1, "edges": ["a", "b"]}, {"limit": 1, "edges": ["b", "c"]}]})",
      "overlaps");
  io::source newer = io::decode("f", R"({"format": "lodis-instance", "version": 3, "novelty": 0})");
  check_throws([&] { io::read_instance(newer); }, "needs a newer lodis");
}

TEST_CASE("a certificate file gives back what was written", "[io]") {
  const io::saved_result saved{
      .answer = {.edges = {1},
                 .value = 1,
                 .upper_bound = detail::max_weight,
                 .certificate = {.owner = {none, 2},
                                 .layer = {0, 1},
                                 .charge_order = {1, 0},
                                 .group = {none, 0},
                                 .priced_sets = {{0, 7, 1}, {1, 8, 2}},
                                 .members = {0, 0, 1},
                                 .denominator = 9,
                                 .inequalities = {{.vertex = 1, .size = 2, .limit = 8, .price = 3},
                                                  {.why = inequality::reason::clique,
                                                   .size = 1,
                                                   .limit = 1,
                                                   .price = 2}},
                                 .terms = {{0, 5}, {1, 1}, {1, 1}}}},
      .problem = {{"input", "a \"b\"\n"}}};
  std::ostringstream text;
  io::write_certificate(text, saved);
  io::source file = io::decode("f", text.str());
  const io::saved_result again = io::read_certificate(file);
  CHECK(again.answer.certificate == saved.answer.certificate);
  CHECK(again.answer.edges == saved.answer.edges);
  CHECK(again.answer.upper_bound == saved.answer.upper_bound);
  CHECK(again.problem == saved.problem);
}

TEST_CASE("names stay text in CSV and DOT", "[io]") {
  io::network network{.graph = from_edges(4, {{0, 1}, {2, 3}})};
  for (const char* name : {"=1+1", "-5", "a,\"b\"", "\\N&lt;\"];"}) network.names.add(name);
  std::ostringstream csv;
  io::write_csv(csv, network, edges{0, 1});
  CHECK(csv.str() == "u,v\n'=1+1,-5\n\"a,\"\"b\"\"\",\"\\N&lt;\"\"];\"\n");
  std::ostringstream dot;
  io::write_dot(dot, network, {.edges = {0}, .certificate = {.owner = {1, none}}});
  CHECK(dot.str().find(R"(v3 [label="\\N&amp;lt;\"];"];)") != std::string::npos);
  CHECK(dot.str().find("v0 -- v1 [penwidth=4") != std::string::npos);
  CHECK(dot.str().find("v2 -- v3 [penwidth=1, style=dashed") != std::string::npos);
}

}  // namespace
