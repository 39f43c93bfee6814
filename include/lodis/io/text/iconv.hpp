// From a named encoding to UTF-8, by POSIX iconv.
#pragma once

#include <iconv.h>

#include <bit>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>

#include <lodis/io/text/intake.hpp>
#include <lodis/io/text/words.hpp>

namespace lodis::detail {

class transcoder {
 public:
  /// Throws read_error for an unknown encoding.
  transcoder(std::string encoding, io::source& file) : encoding_(std::move(encoding)), file_(file) {
    iconv_t opened = iconv_open("UTF-8", encoding_.c_str());
    if (std::bit_cast<std::intptr_t>(opened) == -1)
      place{&file}.fail("unknown encoding ", quote(encoding_));
    converter_.reset(opened);
  }

  std::string operator()(std::string bytes) {
    intake text = intake::of_file(file_, bytes.size());
    char* from = bytes.data();
    std::size_t unread = bytes.size();
    // The last call has no input. It gives out a letter held back in case an accent follows.
    for (bool is_last = false; !is_last;) {
      is_last = unread == 0;
      char* to = text.room().data();
      std::size_t room = intake::piece_bytes;
      const std::size_t status =
          iconv(converter_.get(), is_last ? nullptr : &from, &unread, &to, &room);
      const bool is_invalid = status == static_cast<std::size_t>(-1) && errno != E2BIG;
      text.keep(intake::piece_bytes - room);
      if (is_invalid) text.here().fail("not valid ", encoding_);
    }
    return std::move(text).whole();
  }

 private:
  std::string encoding_;
  io::source& file_;
  std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> converter_{nullptr,
                                                                               iconv_close};
};

}  // namespace lodis::detail
