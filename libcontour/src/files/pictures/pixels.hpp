// What the decoders of all picture formats share.
#pragma once

#include <csetjmp>
#include <cstdint>
#include <opencv2/core/mat.hpp>
#include <string_view>
#include <vector>

#include "contourmatch/files.hpp"

namespace contourmatch::detail {

/// Throws InputError for a size that is zero or over the limit.
void check_picture_size(std::uint64_t width, std::uint64_t height);

/// An uninitialised picture, of a size that has been checked.
cv::Mat allocate_picture(std::uint64_t width, std::uint64_t height, int type);

/// Takes `count` samples of 1 to 16 bits, packed from the high bit down, out to one a `Sample`.
template <typename Sample>
void unpack_samples(const uchar* packed, int bits, std::size_t count, Sample* samples) {
  std::uint32_t window = 0;
  int held = 0;
  for (std::size_t i = 0; i < count; ++i) {
    for (; held < bits; held += 8) {
      window = window << 8 | *packed++;
    }
    held -= bits;
    samples[i] = static_cast<Sample>(window >> held & ((1U << bits) - 1));
  }
}

using Palette = std::vector<cv::Vec4b>;  ///< BGRA.

/// The colours of indices of 8 or 16 bits, in the fewest channels that hold those in use. If
/// different indices all have one colour, the picture is a label mask saved without colours, and
/// the indices are kept.
Contents apply_palette(const cv::Mat& indices, const Palette& palette);

/// Warns if the file has more pages or frames than this first one.
Contents with_pages(Contents first, bool has_more);

[[noreturn]] void fail_damaged(std::string_view format, std::string_view cause);

/// Runs calls to a C library that reports an error by jumping to `landing`, and says whether they
/// finished. A jump runs no destructors, so `calls` must own nothing.
template <typename Calls>
bool finishes(std::jmp_buf& landing, Calls calls) {
  if (setjmp(landing) != 0) {
    return false;
  }
  calls();
  return true;
}

}  // namespace contourmatch::detail
