#include "files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstddef>
#include <cstdlib>
#include <filesystem>
#include <system_error>
#include <utility>
#include <vector>

#include <fmt/format.h>

namespace program {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const std::string& path, int error) {
  throw failure(exit_code::cannot_write,
                fmt::format("{}: cannot be written: {}", path == "-" ? "standard output" : path,
                            std::generic_category().message(error)));
}

/// A pipe or a device cannot be replaced, only written to.
bool is_stream(const std::string& path) {
  std::error_code missing;
  return path == "-" || fs::is_other(path, missing);
}

fs::path resolved(const std::string& path) {
  std::error_code error;
  fs::path target = fs::weakly_canonical(fs::absolute(path), error);
  if (error) cannot_write(path, error.value());
  return target;
}

/// Returns 0, or the error.
int write_all(int file, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(file, text.data(), text.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

int write_stream(const std::string& path, std::string_view text) {
  if (path == "-") return write_all(STDOUT_FILENO, text);
  const int file = creat(path.c_str(), 0666);
  if (file < 0) return errno;
  const int error = write_all(file, text);
  return close(file) != 0 && error == 0 ? errno : error;
}

mode_t permissions_for(const fs::path& target) {
  struct stat old{};
  if (stat(target.c_str(), &old) == 0) return old.st_mode & 0777U;
  const mode_t mask = umask(0);
  umask(mask);
  return 0666U & ~mask;
}

int replace(const fs::path& target, std::string_view text) {
  std::string draft = target.parent_path() / ".lodis-XXXXXX";
  const int file = mkstemp(draft.data());
  if (file < 0) return errno;
  fchmod(file, permissions_for(target));  // some file systems have no permissions
  int error = write_all(file, text);
  if (error == 0 && fsync(file) != 0) error = errno;
  if (close(file) != 0 && error == 0) error = errno;
  if (error == 0 && rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) unlink(draft.c_str());
  return error;
}

}  // namespace

void check_outputs(const settings& given) {
  std::vector<std::string> in_use{given.input, given.capacities, given.forbid, given.require};
  bool prints = given.json;
  for (const std::string& path : {given.output, given.certificate, given.dot}) {
    if (path == "-" && std::exchange(prints, true))
      throw failure(exit_code::usage, "only one result can go to standard output");
    if (path.empty() || is_stream(path)) continue;
    const fs::path target = resolved(path);
    for (const std::string& other : in_use) {
      if (other.empty() || is_stream(other) || resolved(other) != target) continue;
      throw failure(
          exit_code::usage,
          fmt::format("{} is named twice, and writing it would lose what it holds", path));
    }
    if (fs::is_directory(target)) cannot_write(path, EISDIR);
    if (access(target.parent_path().c_str(), W_OK) != 0) cannot_write(path, errno);
    if (fs::exists(target) && access(target.c_str(), W_OK) != 0) cannot_write(path, errno);
    in_use.push_back(path);
  }
}

void write_file(const std::string& path, std::string_view text) {
  if (const int error = is_stream(path) ? write_stream(path, text) : replace(resolved(path), text))
    cannot_write(path, error);
}

}  // namespace program
