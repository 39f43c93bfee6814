// What lodis throws. Arithmetic that leaves 64 bits throws std::overflow_error.
#pragma once

#include <concepts>
#include <stdexcept>
#include <string>
#include <string_view>

namespace lodis {

/// An argument breaks a stated requirement. The message names the vertex, edge or line.
class invalid_input : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// A local system or oracle broke its contract. The message names the vertex.
class invalid_oracle : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

namespace detail {

template <class T>
concept message_piece = std::integral<T> || std::convertible_to<T, std::string_view>;

template <message_piece Piece>
void append(std::string& text, const Piece& piece) {
  if constexpr (std::integral<Piece>) {
    text += std::to_string(piece);
  } else {
    text += std::string_view(piece);
  }
}

template <message_piece... Pieces>
std::string concat(Pieces... pieces) {
  std::string text;
  (append(text, pieces), ...);
  return text;
}

template <std::derived_from<std::exception> Error = invalid_input, message_piece... Pieces>
[[noreturn]] void fail(Pieces... pieces) {
  throw Error(concat(pieces...));
}

}  // namespace detail
}  // namespace lodis
