#include "files/pictures/decoders.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "files/outlines/text.hpp"

namespace contourmatch::detail {
namespace {

using namespace std::string_view_literals;

/// "?" stands for any byte. The zeros of a BMP, in the size of its header, tell it from a text.
constexpr std::array<std::pair<std::string_view, Decoder>, 9> signatures{{
    {"\x89PNG", decode_png},
    {"\xFF\xD8\xFF", decode_jpeg},
    {"II*\0"sv, decode_tiff},
    {"MM\0*"sv, decode_tiff},
    {"II+\0"sv, decode_tiff},
    {"MM\0+"sv, decode_tiff},
    {"BM\?\?\?\?\?\?\?\?\?\?\?\?\?\0\0\0"sv, decode_bmp},
    {"GIF8?a", decode_gif},
    {"RIFF\?\?\?\?WEBP", decode_webp},
}};

bool matches(std::string_view head, std::string_view signature) {
  return head.size() >= signature.size() &&
         std::equal(signature.begin(), signature.end(), head.begin(),
                    [](char wanted, char found) { return wanted == '?' || wanted == found; });
}

/// A table may begin with a point named P1, but its next row then begins with a name too.
bool is_pnm(std::string_view head) {
  if (head.size() < 3 || head[0] != 'P' || !is_space(head[2]) ||
      "123456fF"sv.find(head[1]) == std::string_view::npos) {
    return false;
  }
  const std::string_view rest = trim(head.substr(2));
  const bool table = head[1] == '1' && head.find("\nP2") != std::string_view::npos;
  return !table && (rest.empty() || is_digit(rest.front()) || rest.front() == '#');
}

}  // namespace

void fail_video() {
  throw InputError(
      "is a video; decode it into a pipe: ffmpeg -i VIDEO -f image2pipe -c:v pgm - | contourmatch "
      "find MODEL -");
}

void refuse_video(std::string_view head) {
  // MP4 and QuickTime, AVI, Matroska, MPEG, H.264 and H.265, ASF, FLV, Ogg, and raw frames.
  constexpr std::array containers{"\?\?\?\?ftyp"sv, "\?\?\?\?moov"sv, "RIFF\?\?\?\?AVI "sv, "\x1A\x45\xDF\xA3"sv,
                                  "\0\0\1\xBA"sv, "\0\0\0\1"sv, "\x30\x26\xB2\x75"sv, "FLV\1"sv, "OggS"sv,
                                  "YUV4MPEG2"sv};
  constexpr std::size_t packet = 188;  // Of an MPEG transport stream.
  const bool is_transport_stream = head.size() > 2 * packet && head[0] == 'G' && head[packet] == 'G' &&
                                   head[2 * packet] == 'G' && !looks_like_text(head);
  // HEIF and AVIF pictures lie in the container of MP4.
  const bool is_still = head.size() > 12 && is_one_of(head.substr(8, 4), "heic heix mif1 avif");
  if (is_transport_stream ||
      (!is_still && std::ranges::any_of(containers, [&](auto one) { return matches(head, one); }))) {
    fail_video();
  }
}

Decoder find_decoder(std::string_view head) {
  for (const auto& [signature, decoder] : signatures) {
    if (matches(head, signature)) {
      return decoder;
    }
  }
  return is_pnm(head) ? decode_pnm : nullptr;
}

}  // namespace contourmatch::detail
