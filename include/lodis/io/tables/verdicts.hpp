// Columns of conflicts, or of permissions.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include <lodis/io/edges/cells.hpp>
#include <lodis/io/tables/headings.hpp>
#include <lodis/io/tables/rows.hpp>

namespace lodis::detail {

/// A column whose heading says that it tells which pairs are ruled out, or which are allowed.
struct verdict_column {
  std::size_t column;
  bool lists_conflicts;

  static std::optional<verdict_column> headed(const heading& text, std::size_t column) {
    if (!text.has(vocabulary::conflicts) && !text.has(vocabulary::permissions)) return std::nullopt;
    return verdict_column{column, text.has(vocabulary::conflicts) != text.has("no not")};
  }

  static bool denies(std::string_view text) {
    const cell_kind kind = kind_of(text);
    return kind == cell_kind::blank || kind == cell_kind::no_number || kind == cell_kind::no ||
           spells_one_of(text, "0 0.0 no_conflict");
  }

  [[nodiscard]] bool rules_out(const table_row& fields) const {
    const std::string_view text = cell_of(fields, column);
    return is_conflict_word(text) || denies(text) != lists_conflicts;
  }
};

}  // namespace lodis::detail
