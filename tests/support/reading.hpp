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

inline void check_refused(const std::string& name, std::string_view bytes, std::string_view reason,
                          const lodis::io::read_options& options = {}) {
  check_throws<lodis::io::read_error>([&] { read_as(name, bytes, options); }, reason);
}

}  // namespace support
