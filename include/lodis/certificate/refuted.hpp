// How the parts of the checker say no.
#pragma once

#include <stdexcept>

namespace lodis::detail {

/// Never leaves `verify`, which makes a report of it.
class refuted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace lodis::detail
