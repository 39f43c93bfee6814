#include "proofs.hpp"

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <fmt/format.h>

#include <lodis/io/certificate_file.hpp>
#include <lodis/io/load.hpp>

#include "arguments.hpp"
#include "files.hpp"
#include "report.hpp"

namespace program {
namespace {

namespace fs = std::filesystem;
using fields = std::map<std::string, std::string>;

constexpr std::array file_keys{"input", "capacities", "forbid", "require"};

std::string digest_key(const std::string& file_key) { return "digest of " + file_key; }

/// The files that differ from those that were solved. Nothing if no digest was recorded.
std::optional<std::vector<std::string>> changed_files(const fields& stored,
                                                      const problem& instance) {
  if (!stored.contains(digest_key("input"))) return std::nullopt;
  std::vector<std::string> changed;
  for (const auto& [key, digest] : instance.digests) {
    if (const auto recorded = stored.find(digest_key(key));
        recorded == stored.end() || recorded->second != digest)
      changed.push_back(key);
  }
  return changed;
}

/// Paths are stored relative to the certificate, so that a folder can move as a whole.
fs::path folder_of(const settings& given) {
  return fs::is_regular_file(given.certificate) || !fs::exists(given.certificate)
             ? fs::path(given.certificate).parent_path()
             : fs::path();
}

settings problem_of(fields stored, const settings& given) {
  for (const char* key : file_keys) {
    if (stored.contains(key)) stored[key] = folder_of(given) / stored[key];
  }
  const std::string command = stored["command"];
  const std::string input = given.input.empty() ? stored["input"] : given.input;
  if (input.empty())
    throw failure(exit_code::usage,
                  "the certificate names no input file; give it as the second argument");
  if (command != "match" && command != "timed" && command != "maxsat" && command != "solve") {
    throw failure(exit_code::bad_input,
                  given.certificate + ": \"problem\" names no command that lodis knows");
  }
  stored.erase("command");
  stored.erase("input");
  for (const char* key : file_keys) stored.erase(digest_key(key));
  if (given.ignore_stored) stored.clear();
  for (const auto& [flag, value] : given.problem_flags) stored[flag] = value;
  try {
    return parse_stored(command, input, stored);
  } catch (const failure& fault) {
    throw failure(exit_code::bad_input, fmt::format("{}: the flags do not suit '{}': {}",
                                                    given.certificate, command, fault.what()));
  }
}

}  // namespace

void write_proof(std::ostream& out, const settings& given, const problem& instance,
                 lodis::io::saved_result saved) {
  fields& stored = saved.problem = given.problem_flags;
  for (const auto& [key, digest] : instance.digests) stored[digest_key(key)] = digest;
  stored["command"] = given.command;
  if (fs::is_regular_file(given.input)) stored["input"] = given.input;
  for (const char* key : file_keys) {
    if (stored.contains(key) && fs::path(stored[key]).is_relative())
      stored[key] = fs::proximate(stored[key], fs::current_path() / folder_of(given));
  }
  lodis::io::write_certificate(out, saved);
}

exit_code verify(const settings& given) {
  lodis::io::source file = lodis::io::load(given.certificate);
  lodis::io::saved_result saved;
  try {
    saved = lodis::io::read_certificate(file);
  } catch (const lodis::io::read_error& fault) {
    throw failure(exit_code::bad_input,
                  fmt::format("{} (usage: lodis verify CERTIFICATE [FILE])", fault.what()));
  }
  const settings original = problem_of(saved.problem, given);
  const problem instance = read_problem(original);
  const lodis::goal_report checked = instance.verify(instance, saved);
  write_file("-", verdict(original, instance, checked, changed_files(saved.problem, instance),
                          given.json));
  if (!checked)
    throw failure(exit_code::refuted, fmt::format("{} does not hold: {}", given.certificate,
                                                  with_names(checked.error, *instance.network)));
  return exit_code::success;
}

}  // namespace program
