#include "files/png_text.hpp"

#include <libdeflate.h>

#include "contourmatch/error.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::string_view png_signature = "\x89PNG\r\n\x1a\n";
/// A chunk is its length, its type, its data and a checksum of those two. All but the data are
/// words.
constexpr std::size_t word_size = 4;
constexpr std::size_t header_chunk_size = 25;

std::string word_of(std::uint32_t number) {
  return {static_cast<char>(number >> 24U), static_cast<char>(number >> 16U),
          static_cast<char>(number >> 8U), static_cast<char>(number)};
}

std::string checksum_of(std::string_view bytes) {
  return word_of(libdeflate_crc32(0, bytes.data(), bytes.size()));
}

std::string next_bytes(Source& source, std::size_t count) {
  std::string bytes(count, '\0');
  source.read(bytes.data(), count);
  return bytes;
}

}  // namespace

std::optional<std::string> png_text(Source& source, std::string_view keyword) {
  if (source.head(png_signature.size()) != png_signature) {
    return std::nullopt;
  }
  for (std::uint64_t start = png_signature.size(); start + 3 * word_size <= source.size();) {
    source.seek(start);
    std::uint64_t length = 0;
    for (const char byte : next_bytes(source, word_size)) {
      length = 256 * length + static_cast<unsigned char>(byte);
    }
    start += length + 3 * word_size;
    const std::string type = next_bytes(source, word_size);
    if (type == "tEXt" && start <= source.size()) {
      const std::string data = next_bytes(source, length);
      const bool is_whole = next_bytes(source, word_size) == checksum_of(type + data);
      // Damage may have struck the keyword itself, and then what follows it tells.
      const bool is_ours = data.starts_with(std::string(keyword) + '\0');
      if (!is_whole && (is_ours || data.find("{\"version\"") == keyword.size() + 1)) {
        throw InputError("is a saved model that is damaged: its checksum is wrong; teach it again");
      }
      if (is_ours) {
        return data.substr(keyword.size() + 1);
      }
    }
  }
  return std::nullopt;
}

std::string with_png_text(std::string png, std::string_view keyword, std::string_view text) {
  const std::string chunk = std::string("tEXt").append(keyword).append(1, '\0').append(text);
  return png.insert(
      png_signature.size() + header_chunk_size,
      word_of(static_cast<std::uint32_t>(chunk.size() - word_size)) + chunk + checksum_of(chunk));
}

}  // namespace contourmatch::detail
