// The dictionary that ends each row of a networkx edge list, as further columns.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/io/tables/rows.hpp>

namespace lodis::detail {

class attribute_columns {
 public:
  static bool is_dictionary(std::string_view field) {
    return field.starts_with('{') && field.ends_with('}') &&
           (field.size() == 2 || field[1] == '\'' || field[1] == '"');
  }

  /// Takes its keys from the sample.
  explicit attribute_columns(const std::vector<table_row>& sample) {
    for (const table_row& fields : sample) {
      for (const auto& [key, value] : entries(fields.back())) {
        if (header_.size() < most_columns && column_of(key) == header_.size())
          header_.push_back(key);
      }
    }
  }

  [[nodiscard]] const table_row& header() const { return header_; }

  /// Puts the values in the dictionary's place.
  void expand(table_row& fields, const place& where) {
    if (fields.size() != 3 || !is_dictionary(fields.back()))
      where.fail(
          "expected two names and a dictionary, as networkx writes them; if names have spaces, "
          "write the file with delimiter=','");
    const std::string_view dictionary = fields.back();
    fields.pop_back();
    for (const auto& [key, value] : entries(dictionary)) {
      const std::size_t column = column_of(key);
      if (column == header_.size()) {
        late_keys_.add(key, where);
      } else {
        fields.resize(std::max(fields.size(), column + 1));
        fields[column] = value;
      }
    }
  }

  void note_late_keys() const {
    late_keys_.note(" is an attribute that the first rows lack, and is not used");
  }

 private:
  static constexpr std::size_t most_columns = 100;

  [[nodiscard]] std::size_t column_of(std::string_view key) const {
    return static_cast<std::size_t>(std::find(header_.begin() + 2, header_.end(), key) -
                                    header_.begin());
  }

  /// Removes and returns a Python literal, up to an `end` outside quotes and brackets.
  static std::string_view take_literal(std::string_view& text, char end) {
    std::size_t size = 0;
    char open_quote = 0;
    for (int depth = 0; size < text.size() && (text[size] != end || depth > 0 || open_quote != 0);
         ++size) {
      const char c = text[size];
      if (open_quote != 0) {
        if (c == open_quote && text[size - 1] != '\\') open_quote = 0;
      } else if (c == '\'' || c == '"') {
        open_quote = c;
      } else {
        depth += static_cast<int>(c == '(' || c == '[' || c == '{') -
                 static_cast<int>(c == ')' || c == ']' || c == '}');
      }
    }
    std::string_view literal = trimmed(text.substr(0, size));
    text.remove_prefix(std::min(size + 1, text.size()));
    if (literal.starts_with("np.") && literal.ends_with(')')) {  // np.float64(0.5)
      take_until(literal, '(');
      literal = literal.substr(0, literal.size() - 1);
    }
    const bool is_quoted =
        literal.size() > 1 && (literal.front() == '\'' || literal.front() == '"');
    return is_quoted ? literal.substr(1, literal.size() - 2) : literal;
  }

  static std::vector<std::pair<std::string_view, std::string_view>> entries(
      std::string_view field) {
    std::vector<std::pair<std::string_view, std::string_view>> found;
    for (field = is_dictionary(field) ? field.substr(1, field.size() - 2) : ""; !field.empty();) {
      const std::string_view key = take_literal(field, ':');
      found.emplace_back(key, take_literal(field, ','));
    }
    return found;
  }

  table_row header_{"u", "v"};
  occurrences late_keys_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
