// An instance of any command, ready to solve or to check.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <lodis/approx/algorithm.hpp>
#include <lodis/base/options.hpp>
#include <lodis/certificate/verify.hpp>
#include <lodis/io/network.hpp>

#include "settings.hpp"

namespace program {

struct solution {
  lodis::result result;
  std::vector<int> assignment{};  ///< for maxsat
};

struct problem {
  std::shared_ptr<const lodis::io::network> network;
  std::function<solution(lodis::algorithm, const lodis::solve_options&)> solve;
  std::function<lodis::report(const lodis::result&)> verify;
  std::string description{};       ///< one line, for people
  lodis::weight clause_total = 0;  ///< for maxsat: the weight of all clauses
};

/// Reads the input, and prints the readers' notes.
problem read_problem(const settings& given);

problem matching_problem(lodis::io::network network, const std::vector<std::int64_t>& limits);
problem timed_problem(lodis::io::source& file, const settings& given);
problem maxsat_problem(lodis::io::source& file, const settings& given);
problem instance_problem(lodis::io::source& file);

}  // namespace program
