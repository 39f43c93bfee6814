// How the parts of the checker say no.
#pragma once

#include <stdexcept>

#include <lodis/base/error.hpp>

namespace lodis::detail {

/// Never leaves `verify`, which makes a report of it.
class refuted : public with_mentions<std::runtime_error> {
 public:
  using with_mentions::with_mentions;
};

}  // namespace lodis::detail
