// Reads text as a file would be read, and describes the outcome in a line.
#pragma once

#include <string>
#include <string_view>

#include <lodis/io/decode.hpp>
#include <lodis/io/read_network.hpp>

#include "catch.hpp"

namespace support {

/// Such as "a-b=2 b-c=1.5".
inline std::string spelled(const lodis::io::network& network) {
  std::string text;
  for (lodis::edge_id e = 0; e < network.edge_count(); ++e) {
    std::string_view separator = e == 0 ? "" : " ";
    for (const lodis::vertex_id v : network.vertices(e)) {
      text.append(separator).append(network.names[v]);
      separator = "-";
    }
    if (!network.weights.values.empty())
      text += "=" + lodis::io::unscaled(network.weights.values[e], network.weights.decimals);
  }
  return text;
}

inline std::string read_as(const std::string& name, std::string_view bytes,
                           const lodis::io::read_options& options = {}) {
  lodis::io::source file = lodis::io::decode(name, std::string(bytes));
  return spelled(lodis::io::read_network(file, options));
}

/// The notes, a line each.
inline std::string notes_of(const lodis::io::source& file) {
  std::string text;
  for (const std::string& note : file.notes) text += note + "\n";
  return text;
}

/// An empty `noted` stands for no note at all.
inline void check_notes(const lodis::io::source& file, std::string_view noted) {
  const std::string notes = notes_of(file);
  CAPTURE(notes, std::string(noted));
  CHECK((noted.empty() ? notes.empty() : notes.find(noted) != std::string::npos));
}

inline lodis::io::network check_read(std::string_view bytes, const lodis::io::read_options& options,
                                     const std::string& edges, std::string_view noted = "") {
  CAPTURE(std::string(bytes));
  lodis::io::source file = lodis::io::decode("f", std::string(bytes));
  lodis::io::network found = lodis::io::read_network(file, options);
  CHECK(spelled(found) == edges);
  check_notes(file, noted);
  return found;
}

inline void check_refused(const std::string& name, std::string_view bytes, std::string_view reason,
                          const lodis::io::read_options& options = {}) {
  check_throws<lodis::io::read_error>([&] { read_as(name, bytes, options); }, reason);
}

}  // namespace support
