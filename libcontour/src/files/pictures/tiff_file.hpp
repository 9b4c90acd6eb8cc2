#pragma once

#include <tiffio.h>

#include <array>
#include <cstdarg>
#include <memory>
#include <optional>

#include "files/source.hpp"

namespace contourmatch::detail {

/// libtiff's handle on the first full-size page of a source. It keeps libtiff from printing, and
/// from passing over lost data with a warning.
class TiffFile {
 public:
  explicit TiffFile(Source& source);
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;

  TIFF* get() const { return tiff_.get(); }

  /// `Value` must be the very type that libtiff keeps the tag in.
  template <typename Value>
  Value field(std::uint32_t tag, Value fallback = 0) const {
    Value value = fallback;
    TIFFGetField(get(), tag, &value);
    return value;
  }

  /// Which band is alpha, of a picture whose colours take the first `colour_bands`.
  std::optional<int> alpha_band(int colour_bands) const;

  /// Whether another full-size page follows. Nothing can be read after this.
  bool skip_to_next_page() const;

  /// Throws InputError if a call failed, or if any has met lost data.
  void check(bool succeeded) const;

 private:
  static int on_message(TIFF*, void* self, const char*, const char* format, std::va_list arguments);
  static tmsize_t read_bytes(thandle_t self, void* buffer, tmsize_t count);
  static toff_t seek(thandle_t self, toff_t offset, int origin);

  void check_complete() const;

  Source& source_;
  std::array<char, 200> message_{};
  bool lost_data_ = false;
  bool lacks_extra_samples_ = false;
  bool ran_out_ = false;
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
};

}  // namespace contourmatch::detail
