#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstddef>
#include <cstdlib>

#include "os.hpp"

namespace program::os {
namespace {

std::error_code as_code(int error) { return {error, std::generic_category()}; }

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

/// Returns 0, or the error.
int write_all(int file, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(file, text.data(), text.size());
    if (written < 0 && errno != EINTR) return errno == EPIPE ? 0 : errno;
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

mode_t permissions_for(const std::filesystem::path& target) {
  struct stat old{};
  if (stat(target.c_str(), &old) == 0) return old.st_mode & 0777U;
  const mode_t mask = umask(0);
  umask(mask);
  return 0666U & ~mask;
}

}  // namespace

std::vector<std::string> start(std::span<const char* const> as_given) {
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  return {as_given.begin() + 1, as_given.end()};
}

void on_termination(void (*handler)(int)) {
  static_cast<void>(std::signal(SIGINT, handler));
  static_cast<void>(std::signal(SIGTERM, handler));
  if (std::signal(SIGHUP, handler) == SIG_IGN)
    static_cast<void>(std::signal(SIGHUP, SIG_IGN));  // nohup
}

bool shows_progress() { return isatty(STDERR_FILENO) != 0; }

bool is_stream(const std::string& path) {
  std::error_code missing;
  return open_descriptor(path) >= 0 || std::filesystem::is_other(path, missing) ||
         path.starts_with("/dev/fd/") || path.starts_with("/proc/self/fd/");
}

std::error_code append_to_stream(const std::string& path, std::string_view text) {
  if (const int descriptor = open_descriptor(path); descriptor >= 0)
    return as_code(write_all(descriptor, text));
  const int file = open(path.c_str(), O_WRONLY | O_APPEND);
  if (file < 0) return as_code(errno);
  const int error = write_all(file, text);
  return as_code(close(file) != 0 && error == 0 ? errno : error);
}

std::error_code replace_file(const std::filesystem::path& target, std::string_view text) {
  std::string draft = target.parent_path() / ".lodis-XXXXXX";
  const int file = mkstemp(draft.data());
  if (file < 0) return as_code(errno);
  fchmod(file, permissions_for(target));  // some file systems have no permissions
  int error = write_all(file, text);
  if (error == 0 && fsync(file) != 0) error = errno;
  if (close(file) != 0 && error == 0) error = errno;
  if (error == 0 && rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) unlink(draft.c_str());
  return as_code(error);
}

std::error_code write_access(const std::filesystem::path& path) {
  return as_code(access(path.c_str(), W_OK) == 0 ? 0 : errno);
}

}  // namespace program::os
