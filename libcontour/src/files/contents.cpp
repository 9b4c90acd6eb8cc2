#include "files/contents.hpp"

#include <utility>

#include "files/outlines/table.hpp"
#include "files/outlines/text.hpp"
#include "files/outlines/wkt.hpp"
#include "files/pictures/decoders.hpp"

namespace contourmatch::detail {
namespace {

/// Enough for every signature, and to meet a byte that no text has in any other binary file.
constexpr std::size_t head_bytes = 512;

Shape read_outline(std::string_view text, const OutlineOptions& options) {
  OutlineBuilder builder(options);
  if (looks_like_wkt(text)) {
    read_wkt(text, builder);
  } else {
    read_table(text, builder);
  }
  return std::move(builder).finish();
}

}  // namespace

Contents read_contents(Source source, const OutlineOptions& options) {
  const std::string head = source.head(head_bytes);
  if (head.empty()) {
    throw InputError("is empty; copy or save it again");
  }
  if (const Decoder decode = find_decoder(head)) {
    return {.picture = decode(source)};
  }
  if (!looks_like_text(head)) {
    throw InputError("is not a picture or an outline in a known format; save it as PNG or WKT");
  }
  return {.outline = read_outline(decode_text(source.whole()), options)};
}

}  // namespace contourmatch::detail
