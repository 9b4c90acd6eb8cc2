#pragma once

#include <array>
#include <cstdio>
#include <memory>

#include "contourmatch/error.hpp"
#include "files/write_whole.hpp"

namespace contourmatch::detail {

/// Text that grows in a temporary file, which vanishes with it or with the process.
class Spool {
 public:
  void append(std::string_view text) {
    if (!file_) {
      file_.reset(std::tmpfile());
    }
    require(file_ && std::fseek(file_.get(), 0, SEEK_END) == 0 &&
            std::fwrite(text.data(), 1, text.size(), file_.get()) == text.size() &&
            std::fflush(file_.get()) == 0);
  }

  bool empty() const { return !file_; }

  void copy_to(const Sink& sink) const {
    if (file_) {
      require(std::fseek(file_.get(), 0, SEEK_SET) == 0);
      std::array<char, 1U << 14U> piece{};
      while (const std::size_t size = std::fread(piece.data(), 1, piece.size(), file_.get())) {
        sink({piece.data(), size});
      }
      require(std::ferror(file_.get()) == 0);
    }
  }

 private:
  struct Closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  static void require(bool succeeded) {
    if (!succeeded) {
      throw FileError("the lot cannot be kept in a temporary file; make room in /tmp");
    }
  }

  std::unique_ptr<std::FILE, Closer> file_;
};

}  // namespace contourmatch::detail
