// What lodis throws. Arithmetic that leaves 64 bits throws std::overflow_error.
#pragma once

#include <concepts>
#include <cstdint>
#include <initializer_list>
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
concept message_part = std::integral<T> || std::convertible_to<const T&, std::string_view>;

/// Text or a number. Messages are many and rarely needed, so one cold function builds them all.
class piece {
 public:
  explicit piece(std::string_view text) : text_(text) {}
  template <std::integral Number>
  explicit piece(Number number)
      : bits_(static_cast<std::uint64_t>(number)),
        is_number_(true),
        is_signed_(std::signed_integral<Number>) {}

  [[gnu::cold, gnu::noinline]] static std::string joined(std::initializer_list<piece> pieces) {
    std::string text;
    for (const piece& next : pieces) {
      const bool negative = next.is_signed_ && static_cast<std::int64_t>(next.bits_) < 0;
      if (negative) text += '-';
      if (next.is_number_) text += std::to_string(negative ? 0 - next.bits_ : next.bits_);
      text += next.text_;
    }
    return text;
  }

 private:
  std::string_view text_;
  std::uint64_t bits_ = 0;
  bool is_number_ = false;
  bool is_signed_ = false;
};

template <message_part... Pieces>
std::string concat(const Pieces&... pieces) {
  return piece::joined({piece(pieces)...});
}

template <std::derived_from<std::exception> Error>
[[noreturn, gnu::cold, gnu::noinline]] void raise(std::initializer_list<piece> pieces) {
  throw Error(piece::joined(pieces));
}

template <std::derived_from<std::exception> Error = invalid_input, message_part... Pieces>
[[noreturn]] void fail(const Pieces&... pieces) {
  raise<Error>({piece(pieces)...});
}

}  // namespace detail
}  // namespace lodis
