// DIMACS CNF, and WCNF both with a "p wcnf" line and in the headerless form of 2022.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <vector>

#include <lodis/io/dimacs.hpp>

namespace lodis::io {

struct cnf {
  std::size_t variable_count = 0;
  std::vector<std::vector<int>> clauses{};
  std::vector<weight> weights{};  ///< of each clause, from a WCNF file; `formula::hard` if hard
};

}  // namespace lodis::io

namespace lodis::detail {

struct cnf_header {
  static constexpr std::int64_t max_variables = 100'000'000;

  bool weighted = true;
  std::int64_t variables = max_variables;
  std::optional<std::int64_t> clauses;  ///< nothing without a header
  std::optional<weight> top;            ///< clauses this heavy are hard
};

inline cnf_header read_cnf_header(records& in) {
  cnf_header header;
  if (!find_problem_line(in)) return header;
  const std::string kind = lowered(in.word("'cnf' or 'wcnf'"));
  if (!is_one_of(kind, "cnf wcnf")) in.here().fail(quote(kind), " is neither 'cnf' nor 'wcnf'");
  header.weighted = kind == "wcnf";
  header.variables = in.integer("the variable count", 0, cnf_header::max_variables);
  header.clauses = in.count("the clause count");
  if (header.weighted && in.has_word()) {
    const std::string_view top = in.number("the weight of hard clauses");
    header.top = parse_integer(top);  // one past 64 bits marks no clause that can be read
  }
  in.end_line();
  return header;
}

inline void doubt_missing_header(records& in) {
  const std::string name = lowered(in.here().file->name);
  if (!in.has_word()) in.here().fail("found neither a 'p cnf' line nor a clause");
  if (name.find(".cnf") != std::string::npos)
    in.here().fail("the line 'p cnf VARIABLES CLAUSES' is missing");
  if (name.find(".wcnf") == std::string::npos)
    in.here().note("no 'p' line, so read as WCNF: each clause begins with its weight");
}

/// Takes it from `room`.
inline weight read_clause_weight(records& in, const cnf_header& header, weight& room) {
  const bool marked_hard = lowered(in.peek()) == "h";
  if (!header.clauses && in.peek().starts_with('-'))
    in.here().fail("the line 'p cnf VARIABLES CLAUSES' is missing");
  if (marked_hard) in.word("h");
  const weight value = marked_hard ? 0 : in.integer("a clause weight", 0, max_weight);
  if (marked_hard || (header.top && value >= *header.top)) return max_weight;
  if (value > room) in.here().fail("overflow: the weights up to here sum to more than 2^61");
  room -= value;
  return value;
}

}  // namespace lodis::detail

namespace lodis::io {

/// Throws read_error where the file disagrees with its header.
inline cnf read_cnf(source& file, const read_options& options = {}) {
  detail::records in(file, options);
  const detail::cnf_header header = detail::read_cnf_header(in);
  const detail::place header_line = in.here();
  if (!header.clauses) detail::doubt_missing_header(in);

  cnf formula;
  bool in_clause = false;
  std::int64_t highest = 0;
  weight room = detail::max_total_weight;
  while (in.has_word() || detail::next_dimacs_line(in)) {
    if (!in_clause && header.clauses == std::ssize(formula.clauses)) {
      if (in.word("the end") == "0") continue;  // SATLIB ends its files with "%" and "0"
      in.here().fail("more than the ", formula.clauses.size(), " clauses that line ",
                     header_line.line, " promises");
    }
    if (!in_clause) {
      formula.clauses.emplace_back();
      in_clause = true;
      if (!header.weighted) continue;
      formula.weights.push_back(detail::read_clause_weight(in, header, room));
      continue;
    }
    const std::int64_t literal = in.integer("a literal", -header.variables, header.variables);
    in_clause = literal != 0;
    if (in_clause) formula.clauses.back().push_back(static_cast<int>(literal));
    highest = std::max(highest, std::abs(literal));
  }
  if (header.clauses && header.clauses != std::ssize(formula.clauses)) {
    in.here().fail("the file ends after ", formula.clauses.size(), " clauses, but line ",
                   header_line.line, " promises ", *header.clauses);
  }
  if (in_clause) in.here().fail("the last clause does not end with 0; the file may be cut off");
  // A count far beyond the file's own size is not taken at its word.
  const std::int64_t most_plausible = std::ssize(file.text) + 10'000'000;
  if (highest > most_plausible)
    detail::place{&file}.fail("variable ", highest,
                              " is far beyond the file's size; number the variables from 1");
  const bool plausible = header.clauses && header.variables <= most_plausible;
  formula.variable_count = static_cast<std::size_t>(plausible ? header.variables : highest);
  return formula;
}

}  // namespace lodis::io
