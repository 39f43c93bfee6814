// Writes one of lodis's models for a peer, in CPLEX's LP format.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <fmt/os.h>
#include <fmt/ranges.h>

#include <lodis/model/model.hpp>
#include <lodis/presolve/dominated_rows.hpp>

namespace bench {

/// As a minimisation, in 0/1 columns, and without the rows that others imply.
inline void write_lp(const lodis::detail::model& program, const std::string& path) {
  const std::vector<std::uint8_t> is_dominated =
      dominated_rows(program.rows, program.column_count());
  auto out = fmt::output_file(path);
  out.print("Minimize\n");
  for (lodis::edge_id e = 0; e < program.column_count(); ++e)
    out.print(" {:+} x{}\n", -program.gain()[e], e);
  out.print("Subject To\n");
  const auto write_side = [&](const lodis::detail::row& row, const char* sign,
                              lodis::weight limit) {
    for (std::size_t i = 0; i < row.size(); ++i)
      out.print(" {:+} x{}\n", row.coefficients[i], row.columns[i]);
    out.print(" {} {}\n", sign, limit);
  };
  for (std::uint32_t r = 0; r < program.rows.size(); ++r) {
    const lodis::detail::row row = program.rows[r];
    if (is_dominated[r] != 0) continue;
    if (row.has_most()) write_side(row, row.least == row.most ? "=" : "<=", row.most);
    if (row.has_least() && row.least != row.most) write_side(row, ">=", row.least);
  }
  out.print("Binary\n x{}\nEnd\n",
            fmt::join(lodis::detail::identity(program.column_count()), "\n x"));
}

}  // namespace bench
