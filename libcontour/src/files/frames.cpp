#include "files/frames.hpp"

#include <cerrno>
#include <charconv>
#include <system_error>

#include "contourmatch/error.hpp"
#include "files/limits.hpp"
#include "files/outlines/text.hpp"
#include "files/pictures/decoders.hpp"

namespace contourmatch::detail {
namespace {

[[noreturn]] void fail_to_read() {
  throw FileError("cannot be read: " + std::generic_category().message(errno));
}

std::size_t whole_number_of(const std::string& word) {
  std::uint32_t value = 0;
  const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc() || stop != word.data() + word.size() || value > 1U << 24U) {
    throw InputError("is a damaged PNM picture: its header has " + excerpt(word) + " for a size");
  }
  return value;
}

}  // namespace

bool may_hold_frames(const std::filesystem::path& path) {
  std::error_code ignored;
  return path == "-" || std::filesystem::is_fifo(path, ignored) ||
         is_one_of(lower_case(path.extension().string()), ".mjpeg .mjpg");
}

FrameSplitter::FrameSplitter(const std::filesystem::path& path)
    : owned_(path == "-" ? nullptr : std::fopen(path.c_str(), "rbe")),
      stream_(path == "-" ? stdin : owned_.get()) {
  if (stream_ == nullptr) {
    fail_to_read();
  }
}

int FrameSplitter::peek() {
  const int byte = getc_unlocked(stream_);
  if (std::ferror(stream_) != 0) {
    fail_to_read();
  }
  return byte == EOF ? EOF : std::ungetc(byte, stream_);
}

int FrameSplitter::take() {
  const int byte = getc_unlocked(stream_);
  if (byte == EOF || bytes_.size() > max_whole_bytes) {
    take(1);  // It says why.
  }
  bytes_.push_back(static_cast<char>(byte));
  return byte;
}

void FrameSplitter::take(std::size_t count) {
  // A damaged header may promise far more than will come, so room is made as the bytes do.
  constexpr std::size_t block = std::size_t{1} << 22U;
  if (count + bytes_.size() > max_whole_bytes) {
    throw InputError("is over the limit of 2 GB, or damaged");
  }
  while (count > 0) {
    const std::size_t some = std::min(count, block);
    bytes_.resize(bytes_.size() + some);
    if (std::fread(&bytes_[bytes_.size() - some], 1, some, stream_) != some) {
      if (std::ferror(stream_) != 0) {
        fail_to_read();
      }
      throw InputError("is cut off before its end; see why the program that sent it stopped");
    }
    count -= some;
  }
}

std::size_t FrameSplitter::take_number(std::size_t bytes) {
  std::size_t value = 0;
  while (bytes-- > 0) {
    value = value << 8U | static_cast<std::size_t>(take());
  }
  return value;
}

/// Also the one space that ends it, unless the stream does.
std::string FrameSplitter::take_word() {
  std::string word;
  while (word.empty() || peek() != EOF) {
    auto letter = static_cast<char>(take());
    for (const bool is_comment = letter == '#'; is_comment && letter != '\n' && letter != '\r';) {
      letter = static_cast<char>(take());
    }
    if (!is_space(letter)) {
      word += letter;
    } else if (!word.empty()) {
      break;
    }
  }
  return word;
}

void FrameSplitter::take_rest() {
  while (peek() != EOF) {
    std::array<char, BUFSIZ> block;
    bytes_.append(block.data(), std::fread(block.data(), 1, block.size(), stream_));
    take(0);  // It checks the size.
  }
}

void FrameSplitter::take_png() {
  take(6);  // The rest of the signature.
  for (bool is_last = false; !is_last;) {
    const std::size_t length = take_number(4);
    take(4);
    is_last = bytes_.ends_with("IEND");
    take(length + 4);
  }
}

void FrameSplitter::take_jpeg() {
  constexpr int end_of_image = 0xD9;
  constexpr int application_2 = 0xE2;
  bool has_appendix = false;
  for (int marker = 0; marker != end_of_image;) {
    while (take() != 0xFF) {
    }
    do {
      marker = take();
    } while (marker == 0xFF);
    // Stuffed zeros and restart markers, within a scan, have no length.
    if (marker > 1 && (marker < 0xD0 || marker > end_of_image)) {
      const std::size_t start = bytes_.size() + 2;
      take(std::max<std::size_t>(take_number(2), 2) - 2);
      has_appendix |= marker == application_2 && bytes_.compare(start, 3, "MPF") == 0;
    }
  }
  if (has_appendix) {  // A phone's depth or gain map, which is no frame.
    take_rest();
  }
}

void FrameSplitter::take_pnm(char kind) {
  const std::size_t width = whole_number_of(take_word());
  const std::size_t height = whole_number_of(take_word());
  const std::size_t samples = width * height * (kind == '3' || kind == '6' || kind == 'F' ? 3 : 1);
  const std::string white = kind == '4' ? "1" : take_word();
  if (kind == '2' || kind == '3') {
    for (std::size_t i = 0; i < samples; ++i) {
      take_word();
    }
    return;
  }
  if (bytes_.ends_with('\r') && peek() == '\n') {  // As programs on Windows end the header.
    take();
  }
  take(kind == '4'                          ? (width + 7) / 8 * height
       : kind == 'f' || kind == 'F'         ? 4 * samples
       : whole_number_of(white) > UINT8_MAX ? 2 * samples
                                            : samples);
}

bool FrameSplitter::take_frame() {
  while (bytes_.size() < 2 && peek() != EOF) {
    take();
  }
  const bool is_pnm = bytes_.size() == 2 && bytes_[0] == 'P' &&
                      std::string_view("23456fF").find(bytes_[1]) != std::string_view::npos &&
                      is_space(static_cast<char>(peek()));
  if (!is_pnm && bytes_ != "\x89P" && bytes_ != "\xFF\xD8") {
    return false;
  }
  has_frames_ = true;
  if (is_pnm) {
    take_pnm(bytes_[1]);
  } else if (bytes_[1] == 'P') {
    take_png();
  } else {
    take_jpeg();
  }
  return true;
}

bool FrameSplitter::has_more() {
  // Cameras pad their frames.
  while (peek() == 0 || is_space(static_cast<char>(peek()))) {
    getc_unlocked(stream_);
  }
  return peek() != EOF;
}

std::optional<std::string> FrameSplitter::next() {
  bytes_.clear();
  if (std::exchange(has_begun_, true)) {
    if (!has_more()) {
      return std::nullopt;
    }
    if (!take_frame()) {
      throw InputError("is no PNM, PNG or JPEG picture; send only those, back to back");
    }
  } else if (!take_frame()) {
    while (bytes_.size() < signature_bytes && peek() != EOF) {
      take();
    }
    refuse_video(bytes_);  // A live one would never end.
    take_rest();
  }
  return std::move(bytes_);
}

}  // namespace contourmatch::detail
