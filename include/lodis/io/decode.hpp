// From bytes as people save them to the one form that the readers see.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include <lodis/io/source.hpp>
#include <lodis/io/text/unicode.hpp>

namespace lodis::detail {

/// Unifies line ends and spaces, and drops byte-order marks and a closing Ctrl-Z.
inline void tidy(io::source& file) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 10> replacements{
      {{"\r\r\n", "\n"},
       {"\r\n", "\n"},
       {"\r", "\n"},
       {"\f", " "},
       {"\v", " "},
       {"\xEF\xBB\xBF", ""},
       {"\xE2\x80\x8B", ""},
       {"\xC2\xA0", " "},
       {"\xE2\x80\xAF", " "},
       {"\xE2\x88\x92", "-"}}};
  std::string& text = file.text;
  if (text.ends_with('\x1A')) text.pop_back();
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size();) {
    const auto byte = static_cast<unsigned char>(text[at]);
    if (byte == 0) place{&file, line_of(text, kept)}.fail("a zero byte: this is not a text file");
    const auto* const found = (byte > '\r' && byte < 0xC2) || byte == '\n'
                                  ? replacements.end()
                                  : std::ranges::find_if(replacements, [&](const auto& r) {
                                      return std::string_view(text).substr(at).starts_with(r.first);
                                    });
    if (found == replacements.end()) {
      text[kept++] = text[at++];
    } else {
      for (const char c : found->second) text[kept++] = c;
      at += found->first.size();
    }
  }
  text.resize(kept);
}

/// Printable ASCII, tabs and "\n" only. Written so that it vectorises.
inline bool is_plain(std::string_view text) {
  constexpr std::size_t block = 64;
  const auto is_odd = [](char c) {
    const auto byte = static_cast<std::uint8_t>(c);
    return static_cast<std::uint8_t>(
        static_cast<int>(static_cast<std::uint8_t>(byte - ' ') > 0x5F) &
        static_cast<int>(static_cast<std::uint8_t>(byte - '\t') > 1));
  };
  for (; text.size() >= block; text.remove_prefix(block)) {
    std::uint8_t odd = 0;
    for (std::size_t i = 0; i < block; ++i) odd |= is_odd(text[i]);
    if (odd != 0) return false;
  }
  return std::ranges::none_of(text, is_odd);
}

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }
inline bool is_xz(std::string_view bytes) { return bytes.starts_with("\3757zXZ"); }

inline void refuse_archives(io::source& file) {
  const std::string_view bytes = file.text;
  const place whole{&file};
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0"))
    whole.fail("an archive or a workbook; unpack it, or save the sheet as CSV");
  if (is_xz(bytes)) whole.fail("an xz archive; unpack it with xz -d");
  if (bytes.starts_with("BZh") &&
      bytes.substr(std::min<std::size_t>(4, bytes.size())).starts_with("1AY&SY"))
    whole.fail("a bzip2 archive; unpack it with bzip2 -d");
  if (bytes.starts_with("\x28\xB5\x2F\xFD"))
    whole.fail("a Zstandard archive; unpack it with zstd -d");
  if (bytes.starts_with("\x93NUMPY")) whole.fail("a NumPy array; write it with numpy.savetxt");
}

}  // namespace lodis::detail

namespace lodis::io {

/// Takes UTF-8, UTF-16 or UTF-32, with any line ends. Other bytes are read as Windows-1252, with
/// a note. Throws read_error for what is not text.
inline source decode(std::string name, std::string bytes) {
  source file{.name = std::move(name), .text = std::move(bytes)};
  if (detail::is_plain(file.text)) return file;
  detail::refuse_archives(file);
  if (const detail::wide_encoding wide = detail::sniff_width(file.text); wide.width > 1) {
    file.text = detail::from_wide(file, wide);
  } else {
    detail::require_utf8(file);
  }
  detail::tidy(file);
  return file;
}

}  // namespace lodis::io

#include <lodis/base/pop_macros.hpp>
