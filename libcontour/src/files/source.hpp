#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>

namespace contourmatch::detail {

/// Bytes that can be read in any order. A file is streamed, so that decoding needs no room for it
/// beside the picture; a pipe is read whole first. Errors leave the file's name to the caller.
class Source {
 public:
  /// A file, a pipe, or standard input for "-".
  static Source open(const std::filesystem::path& path);
  static Source from_bytes(std::string bytes);

  std::FILE* file() const { return file_.get(); }
  std::uint64_t size() const { return size_; }
  std::uint64_t remaining() const;

  /// Throws InputError if the offset lies past the end.
  void seek(std::uint64_t offset);
  /// Throws InputError if the bytes run out first.
  void read(void* buffer, std::size_t count);
  /// The first `count` bytes, or all if there are fewer. Leaves the source at its start.
  std::string head(std::size_t count);
  std::string whole();

 private:
  struct Closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  std::unique_ptr<std::string> memory_;  ///< What `file_` reads, if it is not on disk.
  std::unique_ptr<std::FILE, Closer> file_;
  std::uint64_t size_ = 0;
};

/// Throws the InputError for a file that ends before its content does.
[[noreturn]] void fail_cut_off();

}  // namespace contourmatch::detail
