// Gathers a file's bytes piece by piece, so that an oversized one is refused early.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include <lodis/io/source.hpp>
#include <lodis/io/text/unicode.hpp>

namespace lodis::detail {

class intake {
 public:
  static constexpr std::size_t piece_bytes = std::size_t{1} << 16U;

  /// For a file of about `expected` bytes.
  static intake of_file(io::source& file, std::size_t expected) {
    intake bytes(file, max_file_bytes);
    bytes.require_room(expected);
    bytes.bytes_.reserve(expected + piece_bytes);
    return bytes;
  }

  /// For what an archive holds. Text shrinks some 3 to 50 times, so far more than that is refused.
  static intake of_archive(io::source& file, std::size_t packed) {
    return {file, std::max(max_ratio * packed, std::size_t{256} << 20U)};
  }

  /// Room for the next piece. Call `keep` with how much of it was filled.
  std::span<char> room() {
    bytes_.resize(size_ + piece_bytes);
    return std::span(bytes_).subspan(size_);
  }

  void keep(std::size_t filled) {
    const std::size_t line_end =
        std::string_view(bytes_).substr(size_, filled).find_last_of("\n\r");
    if (line_end != std::string_view::npos) line_start_ = size_ + line_end + 1;
    size_ += filled;
    require_room(size_);
    if (size_ - line_start_ > max_line_bytes && !is_json())
      here().fail("this line is longer than the limit of ", max_line_bytes >> 20U, " MiB");
  }

  [[nodiscard]] place here() const { return {file_, line_of(bytes_, size_)}; }

  std::string whole() && {
    bytes_.resize(size_);
    return std::move(bytes_);
  }

 private:
  static constexpr std::size_t max_file_bytes = std::size_t{16} << 30U;
  static constexpr std::size_t max_line_bytes = std::size_t{32} << 20U;
  static constexpr std::size_t max_ratio = 200;

  intake(io::source& file, std::size_t most) : file_(&file), most_(most) {}

  void require_room(std::size_t size) const {
    if (size > max_file_bytes)
      place{file_}.fail("larger than the limit of ", max_file_bytes >> 30U, " GiB");
    if (size > most_)
      place{file_}.fail("unpacks to over ", max_ratio,
                        " times its size; unpack it yourself if that is right");
  }

  /// JSON needs no line ends.
  [[nodiscard]] bool is_json() const {
    const std::string_view opening = std::string_view(bytes_).substr(0, 16);
    return opening.find('{') < opening.find_first_of("\"0123456789");
  }

  io::source* file_;
  std::size_t most_;
  std::string bytes_;
  std::size_t size_ = 0;
  std::size_t line_start_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
