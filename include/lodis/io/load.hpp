// From a path to a source. Needs zlib, and POSIX iconv.
#pragma once

#include <iconv.h>
#include <zlib.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include <lodis/io/decode.hpp>

namespace lodis::detail {

inline constexpr std::size_t max_file_bytes = std::size_t{16} << 30U;
inline constexpr std::size_t read_chunk = std::size_t{1} << 16U;

inline void require_room(std::size_t bytes, const place& file) {
  if (bytes > max_file_bytes) file.fail("larger than the limit of ", max_file_bytes >> 30U, " GiB");
}

inline std::string read_all(std::istream& in, std::size_t expected, const place& file) {
  require_room(expected, file);
  std::string bytes;
  for (std::size_t wanted = expected + 1; in; wanted = read_chunk) {
    const std::size_t size = bytes.size();
    require_room(size, file);
    bytes.resize(size + wanted);
    in.read(bytes.data() + size, static_cast<std::streamsize>(wanted));
    bytes.resize(size + static_cast<std::size_t>(in.gcount()));
  }
  if (in.bad()) file.fail("cannot be read: ", std::generic_category().message(errno));
  return bytes;
}

inline std::string read_bytes(const std::string& path, const place& file) {
  if (path == "-") return read_all(std::cin, 0, file);
  std::ifstream in(path, std::ios::binary);
  if (!in) file.fail("cannot be opened: ", std::generic_category().message(errno));
  std::error_code no_size;
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  return read_all(in, no_size ? 0 : size, file);
}

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

/// Unpacks every member. Text shrinks some 3 to 20 times, so far more than that is refused.
inline std::string gunzip(std::string packed, io::source& file) {
  z_stream stream{};
  constexpr int gzip_window = 16 + MAX_WBITS;
  if (inflateInit2_(&stream, gzip_window, ZLIB_VERSION, sizeof stream) != Z_OK)
    throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  const std::size_t most = std::max(200 * packed.size(), std::size_t{256} << 20U);
  std::string text;
  std::size_t used = 0;
  for (int status = Z_OK;
       status != Z_STREAM_END || is_gzip(std::string_view(packed).substr(used));) {
    if (status == Z_STREAM_END) inflateReset(&stream);
    const std::size_t size = text.size();
    require_room(size, {&file});
    if (size > most)
      place{&file}.fail("unpacks to over 200 times its size; unpack it yourself if that is right");
    text.resize(size + read_chunk);
    const std::size_t offered = std::min(packed.size() - used, read_chunk);
    stream.next_in = reinterpret_cast<Bytef*>(packed.data() + used);
    stream.avail_in = static_cast<uInt>(offered);
    stream.next_out = reinterpret_cast<Bytef*>(text.data() + size);
    stream.avail_out = read_chunk;
    status = inflate(&stream, Z_NO_FLUSH);
    used += offered - stream.avail_in;
    text.resize(text.size() - stream.avail_out);
    if (status != Z_OK && status != Z_STREAM_END) {
      place{&file, line_of(text, text.size())}.fail("the gzip data is ",
                                                    status == Z_BUF_ERROR ? "cut off" : "damaged");
    }
  }
  if (packed.find_first_not_of('\0', used) != std::string::npos)
    place{&file}.fail("stray bytes follow the gzip data");
  return text;
}

inline std::string to_utf8(std::string bytes, const std::string& encoding, io::source& file) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (std::bit_cast<std::intptr_t>(converter) == -1)
    place{&file}.fail("unknown encoding ", quote(encoding));
  std::string text(4 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  text.resize(text.size() - room);
  if (unread != 0) place{&file, line_of(text, text.size())}.fail("not valid ", encoding);
  return text;
}

}  // namespace lodis::detail

namespace lodis::io {

/// Reads a file, or with "-" standard input, unpacks gzip, and decodes. `encoding` is any name
/// that iconv knows; by default see `decode`. Throws read_error.
inline source load(const std::string& path, const std::string& encoding = {}) {
  source file{.name = path == "-" ? "standard input" : path};
  std::string bytes = detail::read_bytes(path, {&file});
  if (detail::is_gzip(bytes)) bytes = detail::gunzip(std::move(bytes), file);
  if (!encoding.empty()) bytes = detail::to_utf8(std::move(bytes), encoding, file);
  return decode(std::move(file.name), std::move(bytes));
}

}  // namespace lodis::io
