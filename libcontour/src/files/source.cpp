#include "files/source.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include "contourmatch/error.hpp"
#include "files/limits.hpp"

namespace contourmatch::detail {
namespace {

[[noreturn]] void fail_system() {
  throw FileError("cannot be read: " + std::generic_category().message(errno));
}

void check_whole_size(std::uint64_t size) {
  if (size > max_whole_bytes) {
    throw InputError("is over the limit of 2 GB; simplify or split it");
  }
}

std::string drain(std::FILE* stream) {
  std::string bytes;
  std::array<char, BUFSIZ> block;
  do {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), stream));
    check_whole_size(bytes.size());
    if (std::ferror(stream) != 0) {
      fail_system();
    }
  } while (std::feof(stream) == 0);
  return bytes;
}

}  // namespace

Source Source::open(const std::filesystem::path& path) {
  if (path == "-") {
    return from_bytes(drain(stdin));
  }
  Source source;
  source.file_.reset(std::fopen(path.c_str(), "rbe"));
  struct stat status {};
  if (!source.file_ || fstat(fileno(source.file()), &status) != 0) {
    fail_system();
  }
  if (S_ISDIR(status.st_mode)) {
    throw FileError("is a folder; name a picture or an outline file in it");
  }
  if (!S_ISREG(status.st_mode)) {
    return from_bytes(drain(source.file()));
  }
  source.size_ = static_cast<std::uint64_t>(status.st_size);
  return source;
}

Source Source::from_bytes(std::string bytes) {
  Source source;
  source.size_ = bytes.size();
  source.memory_ = std::make_unique<std::string>(std::move(bytes));
  source.file_.reset(fmemopen(source.memory_->data(), source.size_, "rb"));
  if (!source.file_) {
    fail_system();
  }
  return source;
}

std::uint64_t Source::remaining() const {
  return size_ - std::min(size_, static_cast<std::uint64_t>(ftello(file())));
}

void Source::seek(std::uint64_t offset) {
  if (offset > size_) {
    fail_cut_off();
  }
  if (fseeko(file(), static_cast<off_t>(offset), SEEK_SET) != 0) {
    fail_system();
  }
}

void Source::read(void* buffer, std::size_t count) {
  if (count == 0 || std::fread(buffer, 1, count, file()) == count) {
    return;
  }
  if (std::ferror(file()) != 0) {
    fail_system();
  }
  fail_cut_off();
}

std::string Source::head(std::size_t count) {
  std::string bytes(std::min<std::uint64_t>(count, size_), '\0');
  seek(0);
  read(bytes.data(), bytes.size());
  seek(0);
  return bytes;
}

std::string Source::whole() {
  check_whole_size(size_);
  return head(size_);
}

void fail_cut_off() {
  throw InputError("is cut off before its end; copy or save it again");
}

}  // namespace contourmatch::detail
