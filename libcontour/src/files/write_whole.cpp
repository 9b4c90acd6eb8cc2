#include "files/write_whole.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <string>
#include <system_error>

#include "contourmatch/error.hpp"

namespace contourmatch::detail {
namespace {

namespace fs = std::filesystem;

void require(bool succeeded) {
  if (!succeeded) {
    throw std::system_error(errno, std::generic_category());
  }
}

class OutputFile {
 public:
  OutputFile(const fs::path& path, int flags)
      : descriptor_(open(path.c_str(), O_WRONLY | O_CLOEXEC | flags, DEFFILEMODE)) {
    require(descriptor_ >= 0);
  }
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile() { close(descriptor_); }

  int descriptor() const { return descriptor_; }

  void write_all(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
      require(written >= 0 || errno == EINTR);
      bytes.remove_prefix(written > 0 ? static_cast<std::size_t>(written) : 0);
    }
  }

 private:
  int descriptor_;
};

/// Where a chain of links ends, whether or not a file is there yet. The chain must not be a loop.
fs::path follow_links(fs::path path) {
  while (fs::is_symlink(path)) {
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

/// Writing past the process's limit would kill it with the draft still there.
void check_size_limit(std::size_t size) {
  rlimit limit{};
  if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && size > limit.rlim_cur) {
    throw std::system_error(std::make_error_code(std::errc::file_too_large));
  }
}

/// Writes a draft beside the target, and renames it once it is safely on the disk.
void replace(const fs::path& target, const fs::file_status& old,
             const std::function<void(const Sink&)>& produce) {
  require(!fs::exists(old) || access(target.c_str(), W_OK) == 0);
  const fs::path draft =
      target.parent_path() / (".contourmatch-" + std::to_string(std::random_device()()));
  const OutputFile file(draft, O_CREAT | O_EXCL);
  try {
    if (fs::exists(old)) {
      // Some file systems, such as FAT, have no permissions to keep, so a failure is no error.
      fchmod(file.descriptor(), static_cast<mode_t>(old.permissions() & fs::perms::all));
    }
    std::size_t size = 0;
    produce([&](std::string_view bytes) {
      check_size_limit(size += bytes.size());
      file.write_all(bytes);
    });
    require(fsync(file.descriptor()) == 0 || errno == EINVAL);
    fs::rename(draft, target);
  } catch (...) {
    unlink(draft.c_str());
    throw;
  }
}

}  // namespace

void write_whole(const fs::path& path, std::string_view bytes) {
  write_whole(path, [&](const Sink& sink) { sink(bytes); });
}

void write_whole(const fs::path& path, const std::function<void(const Sink&)>& produce) {
  try {
    const fs::file_status old = fs::status(path);
    if (fs::exists(old) && !fs::is_regular_file(old)) {
      const OutputFile file(path, O_NOCTTY);
      produce([&](std::string_view bytes) { file.write_all(bytes); });
    } else {
      replace(follow_links(path), old, produce);
    }
  } catch (const std::system_error& error) {
    const bool no_folder = error.code() == std::errc::no_such_file_or_directory;
    throw FileError(
        path.string() + ": cannot be written: " +
        (no_folder ? "its folder does not exist; make it first" : error.code().message()));
  }
}

}  // namespace contourmatch::detail
