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

#include <lodis/io/load.hpp>
#ifdef LODIS_WITH_XZ
#include <lodis/io/xz.hpp>
#endif

namespace program {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const std::string& path, int error) {
  throw failure(exit_code::cannot_write,
                fmt::format("{}: cannot be written: {}", path == "-" ? "standard output" : path,
                            std::generic_category().message(error)));
}

/// That of standard output or standard error, if the path leads to the same file; else -1.
int open_descriptor(const std::string& path) {
  if (path == "-") return STDOUT_FILENO;
  struct stat named{};
  if (stat(path.c_str(), &named) != 0) return -1;
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat held{};
    if (fstat(descriptor, &held) == 0 && held.st_dev == named.st_dev && held.st_ino == named.st_ino)
      return descriptor;
  }
  return -1;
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
    if (written < 0 && errno != EINTR) return errno == EPIPE ? 0 : errno;
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

int write_stream(const std::string& path, std::string_view text) {
  if (const int descriptor = open_descriptor(path); descriptor >= 0)
    return write_all(descriptor, text);
  const int file = open(path.c_str(), O_WRONLY | O_APPEND);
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

lodis::io::source load(const std::string& path, const std::string& encoding) {
#ifdef LODIS_WITH_XZ
  return lodis::io::load(path, encoding, lodis::io::unxz);
#else
  return lodis::io::load(path, encoding);
#endif
}

bool is_stream(const std::string& path) {
  std::error_code missing;
  return open_descriptor(path) >= 0 || fs::is_other(path, missing) ||
         path.starts_with("/dev/fd/") || path.starts_with("/proc/self/fd/");
}

void check_outputs(const settings& given) {
  std::vector<std::string> in_use{given.input, given.capacities, given.forbid, given.require};
  bool prints = given.json;
  for (const std::string& path : {given.output, given.certificate, given.dot}) {
    if (path == "-" && std::exchange(prints, true))
      throw failure(exit_code::usage, "only one result can go to standard output");
    if (path.empty() || path == "-" || (is_stream(path) && !fs::is_regular_file(path))) continue;
    const fs::path target = resolved(path);
    for (const std::string& other : in_use) {
      if (other.empty() || other == "-" || fs::is_other(other) || resolved(other) != target)
        continue;
      throw failure(
          exit_code::usage,
          fmt::format("{} is named twice, and writing it would lose what it holds", path));
    }
    if (is_stream(path)) continue;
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
