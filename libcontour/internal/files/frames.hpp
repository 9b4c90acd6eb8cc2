// Pictures that follow one another in a pipe.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

namespace contourmatch::detail {

/// Whether the path is standard input, a pipe, or a file of motion JPEG.
bool may_hold_frames(const std::filesystem::path& path);

/// Cuts PNM, PNG and JPEG frames out of a stream by their own structure, and never waits for a byte
/// beyond the frame that it gives. Errors leave the stream's name to the caller.
class FrameSplitter {
 public:
  explicit FrameSplitter(const std::filesystem::path& path);
  /// Of a stream that stays open, and the caller's.
  explicit FrameSplitter(std::FILE* stream) : stream_(stream) {}

  /// The bytes of the next frame, or none at the end. A stream that does not begin with a frame is
  /// given whole, once.
  std::optional<std::string> next();
  /// Waits until that is known.
  bool has_more();
  /// Whether the stream began with a frame.
  bool has_frames() const { return has_frames_; }

 private:
  int peek();
  int take();
  void take(std::size_t count);
  std::size_t take_number(std::size_t bytes);
  std::string take_word();
  void take_rest();

  bool take_frame();
  void take_png();
  void take_jpeg();
  void take_pnm(char kind);

  struct Closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  std::unique_ptr<std::FILE, Closer> owned_;
  std::FILE* stream_ = nullptr;
  std::string bytes_;
  bool has_begun_ = false;
  bool has_frames_ = false;
};

}  // namespace contourmatch::detail
