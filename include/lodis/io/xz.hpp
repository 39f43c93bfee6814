// Unpacks xz, for `load`. Needs liblzma.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <lzma.h>

#include <cstdint>
#include <memory>
#include <new>
#include <string>
#include <string_view>
#include <utility>

#include <lodis/io/source.hpp>
#include <lodis/io/text/intake.hpp>

namespace lodis::io {

/// Unpacks every stream. Throws read_error.
inline std::string unxz(std::string_view packed, source& file) {
  using detail::intake;
  constexpr std::uint64_t max_dictionary_bytes = std::uint64_t{1} << 30U;  // xz -9 needs 65 MiB
  lzma_stream stream{};
  if (lzma_stream_decoder(&stream, max_dictionary_bytes, LZMA_CONCATENATED) != LZMA_OK)
    throw std::bad_alloc();
  const std::unique_ptr<lzma_stream, void (*)(lzma_stream*)> closer(&stream, lzma_end);
  stream.next_in = reinterpret_cast<const std::uint8_t*>(packed.data());
  stream.avail_in = packed.size();
  intake text = intake::of_archive(file, packed.size());
  lzma_ret status = LZMA_OK;
  while (status == LZMA_OK) {
    stream.next_out = reinterpret_cast<std::uint8_t*>(text.room().data());
    stream.avail_out = intake::piece_bytes;
    status = lzma_code(&stream, LZMA_FINISH);
    text.keep(intake::piece_bytes - stream.avail_out);
  }
  if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
  if (status == LZMA_MEMLIMIT_ERROR) text.here().fail("unpacking needs over 1 GiB; use xz -d");
  if (status != LZMA_STREAM_END)
    text.here().fail("the xz data is ", status == LZMA_BUF_ERROR ? "cut off" : "damaged");
  return std::move(text).whole();
}

}  // namespace lodis::io

#include <lodis/base/pop_macros.hpp>
