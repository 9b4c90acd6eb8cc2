// One decoder a format. Each gives the picture upright, in its own values and depth, as grey, grey
// and alpha, BGR or BGRA; samples of under 8 bits are spread over 0 to 255. Of several frames or
// pages, it gives the first, with a warning. A file that is damaged, cut off or too large is an
// InputError.
#pragma once

#include <algorithm>
#include <string_view>

#include "contourmatch/files.hpp"
#include "files/source.hpp"

namespace contourmatch::detail {

Contents decode_bmp(Source& source);
Contents decode_gif(Source& source);
Contents decode_jpeg(Source& source);
Contents decode_png(Source& source);
Contents decode_pnm(Source& source);
Contents decode_tiff(Source& source);
Contents decode_webp(Source& source);

using Decoder = Contents (*)(Source&);

/// Enough for every signature, and to meet a byte that no text has in any other binary file.
inline constexpr std::size_t signature_bytes = 512;

/// "?" stands for any byte.
inline bool has_signature(std::string_view head, std::string_view signature) {
  return head.size() >= signature.size() &&
         std::equal(signature.begin(), signature.end(), head.begin(),
                    [](char wanted, char found) { return wanted == '?' || wanted == found; });
}

/// Throws an InputError that gives the command which decodes it.
[[noreturn]] void fail_video();
/// The same, if a file that begins with `head` is a video.
void refuse_video(std::string_view head);

/// The decoder for a file that begins with `head`, or null if it is no picture that we read.
Decoder find_decoder(std::string_view head);

}  // namespace contourmatch::detail
