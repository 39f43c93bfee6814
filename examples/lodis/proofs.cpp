#include "proofs.hpp"

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include <lodis/io/certificate_file.hpp>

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
  return !os::is_stream(given.certificate) || given.certificate == "-"
             ? os::path_of(given.certificate).parent_path()
             : fs::path();
}

settings problem_of(const lodis::io::saved_result& saved, const settings& given) {
  fields stored = saved.problem;
  for (const char* key : file_keys) {
    if (stored.contains(key))
      stored[key] = os::text_of((folder_of(given) / os::path_of(stored[key])).generic_u8string());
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
  if (given.minimize || given.maximize) stored.erase(given.minimize ? "maximize" : "minimize");
  for (const auto& [flag, value] : given.problem_flags) stored[flag] = value;
  try {
    settings original = parse_stored(command, input, stored);
    original.reading.as_release_2 = saved.version < 3;
    if (saved.version == 1 && !given.ignore_stored) {  // it knew neither costs nor lower limits
      original.reads_lower_limits = false;
      if (original.reading.sense.empty()) original.reading.sense = "maximize";
    }
    return original;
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
  if (instance.network->meaning != lodis::io::weights_are::gains) stored["minimize"] = "true";
  if (fs::is_regular_file(os::path_of(given.input))) stored["input"] = given.input;
  for (const char* key : file_keys) {
    if (stored.contains(key) && os::path_of(stored[key]).is_relative())
      stored[key] =
          os::text_of(fs::proximate(os::path_of(stored[key]), fs::current_path() / folder_of(given))
                          .generic_u8string());
  }
  lodis::io::write_certificate(out, saved);
}

exit_code verify(const settings& given) {
  lodis::io::source file = load(given.certificate, "");
  lodis::io::saved_result saved;
  try {
    saved = lodis::io::read_certificate(file);
  } catch (const lodis::io::read_error& fault) {
    throw failure(exit_code::bad_input,
                  fmt::format("{} (usage: lodis verify CERTIFICATE [FILE])", fault.what()));
  }
  const settings original = problem_of(saved, given);
  const std::string_view history =
      saved.version > 1
          ? ""
          : "; release 1 made this certificate, so if the input is unchanged, release 1 misread "
            "it, and the file now reads differently: solve it again";
  problem instance;
  try {
    instance = read_problem(original);
  } catch (const lodis::io::read_error& fault) {
    if (!fs::exists(os::path_of(original.input))) throw;
    throw failure(exit_code::bad_input, fmt::format("{}{}", fault.what(), history));
  }
  const lodis::goal_report checked = instance.verify(instance, saved);
  write_file("-", verdict(original, instance, checked, changed_files(saved.problem, instance),
                          given.json));
  if (!checked)
    throw failure(
        exit_code::refuted,
        fmt::format("{} does not hold: {}{}", given.certificate,
                    with_names(checked.error, checked.mentions, *instance.network), history));
  return exit_code::success;
}

}  // namespace program
