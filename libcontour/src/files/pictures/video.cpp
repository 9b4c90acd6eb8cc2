#include <array>

#include "files/outlines/text.hpp"
#include "files/pictures/decoders.hpp"

namespace contourmatch::detail {

void fail_video() {
  throw InputError(
      "is a video; decode it into a pipe: ffmpeg -i VIDEO -f image2pipe -c:v pgm - | contourmatch "
      "find MODEL -");
}

void refuse_video(std::string_view head) {
  using namespace std::string_view_literals;
  // MP4 and QuickTime, AVI, Matroska, MPEG, H.264 and H.265, ASF, FLV, Ogg, and raw frames.
  constexpr std::array containers{"\?\?\?\?ftyp"sv,     "\?\?\?\?moov"sv, "RIFF\?\?\?\?AVI "sv,
                                  "\x1A\x45\xDF\xA3"sv, "\0\0\1\xBA"sv,   "\0\0\0\1"sv,
                                  "\x30\x26\xB2\x75"sv, "FLV\1"sv,        "OggS"sv,
                                  "YUV4MPEG2"sv};
  constexpr std::size_t packet = 188;  // Of an MPEG transport stream.
  const bool is_transport_stream = head.size() > 2 * packet && head[0] == 'G' &&
                                   head[packet] == 'G' && head[2 * packet] == 'G' &&
                                   !looks_like_text(head);
  // HEIF and AVIF pictures lie in the container of MP4.
  const bool is_still = head.size() > 12 && is_one_of(head.substr(8, 4), "heic heix mif1 avif");
  if (is_transport_stream || (!is_still && std::ranges::any_of(containers, [&](auto one) {
        return has_signature(head, one);
      }))) {
    fail_video();
  }
}

}  // namespace contourmatch::detail
