#include "files/pictures/decoders.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "files/outlines/text.hpp"

namespace contourmatch::detail {
namespace {

using namespace std::string_view_literals;

/// The zeros of a BMP, in the size of its header, tell it from a text.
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

Decoder find_decoder(std::string_view head) {
  for (const auto& [signature, decoder] : signatures) {
    if (has_signature(head, signature)) {
      return decoder;
    }
  }
  return is_pnm(head) ? decode_pnm : nullptr;
}

}  // namespace contourmatch::detail
