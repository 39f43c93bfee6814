// A file's text, ready to be read: UTF-8 with "\n" line ends.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <lodis/base/error.hpp>

namespace lodis::io {

/// A file cannot be read as it stands. The message begins with its name and, if known, the line.
class read_error : public invalid_input {
 public:
  using invalid_input::invalid_input;
};

struct source {
  std::string name{};  ///< for messages, and as a hint at the format
  std::string text{};
  /// What the readers dropped or assumed. Show these to the user.
  std::vector<std::string> notes{};
};

/// How to read a file. Whatever is left empty is worked out from the content. Messages name each
/// member as the program's flag: `date_order` is --date-order.
struct read_options {
  std::string format{};        ///< edges, hyperedges, metis, hmetis, mtx, dimacs or hif
  std::string columns{};       ///< such as "t,u,v", "id1,id2,time" or "u=4,v=5,t=2"
  std::string delimiter{};     ///< one character, "tab" or "space"
  std::string header{};        ///< "yes" or "no"
  std::string decimal_mark{};  ///< "point" or "comma"
  std::string date_order{};    ///< "dmy" or "mdy"
  std::size_t skip_lines = 0;
  std::int64_t resolution = 1;  ///< a time t has the label floor(t / resolution)
  bool bipartite = false;       ///< the two columns are separate name spaces
  bool weighted = false;
};

}  // namespace lodis::io

namespace lodis::detail {

/// A place in a source. Line 0 is the file as a whole.
struct place {
  io::source* file = nullptr;
  std::size_t line = 0;

  template <message_piece... Pieces>
  [[nodiscard]] std::string say(const Pieces&... pieces) const {
    return concat(file->name, line == 0 ? std::string() : concat(":", line), ": ", pieces...);
  }
  template <message_piece... Pieces>
  [[noreturn]] void fail(const Pieces&... pieces) const {
    throw io::read_error(say(pieces...));
  }
  template <message_piece... Pieces>
  void note(const Pieces&... pieces) const {
    file->notes.push_back(say(pieces...));
  }
};

/// A user's text for a message: in quotes, short, and without control characters.
inline std::string quote(std::string_view text) {
  std::size_t size = std::min<std::size_t>(text.size(), 60);
  while (size < text.size() && (static_cast<unsigned char>(text[size]) & 0xC0U) == 0x80U) ++size;
  std::string shown(text.substr(0, size));
  std::ranges::replace_if(shown, [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
  return concat("'", shown, size < text.size() ? "...'" : "'");
}

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
constexpr bool is_letter(char c) { return lower(c) >= 'a' && lower(c) <= 'z'; }

inline std::string lowered(std::string_view text) {
  std::string copy(text);
  for (char& c : copy) c = lower(c);
  return copy;
}

inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// Removes and returns what precedes the first `separator`, which goes too.
inline std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view taken = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), taken.size() + 1));
  return taken;
}

/// Is `word` one of those in `list`, which spaces separate?
inline bool is_one_of(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    if (take_until(list, ' ') == word) return true;
  }
  return false;
}

}  // namespace lodis::detail
