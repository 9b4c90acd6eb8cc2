#include "files/contents.hpp"

#include <libdeflate.h>

#include <string>
#include <utility>

#include "files/doubts.hpp"
#include "files/drawings/drawings.hpp"
#include "files/drawings/dxf_records.hpp"
#include "files/json_outline.hpp"
#include "files/limits.hpp"
#include "files/outlines/text.hpp"
#include "files/outlines/wkt.hpp"
#include "files/parse.hpp"
#include "files/pictures/decoders.hpp"
#include "files/png_text.hpp"
#include "files/tables/table.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::string_view unknown_format =
    "is in none of the formats that can be read; save a picture as PNG, JPEG, TIFF, BMP, PNM, GIF "
    "or WebP, and an outline as DXF, SVG, CSV, WKT or GeoJSON";

Contents read_outline(std::string_view text, const OutlineOptions& options) {
  const std::string_view head = trim(text.substr(0, signature_bytes));
  if (head.starts_with('<')) {
    return read_svg(text, options);
  }
  if (looks_like_dxf(text)) {
    return read_dxf(text, options);
  }
  // The numbers in these could pass for a table, and must not.
  if (head.starts_with("%PDF") || head.starts_with("%!") ||
      head.find("0\nSECTION\n") != std::string_view::npos) {
    throw InputError(std::string(unknown_format));
  }
  if (const std::string start = lower_case(trim(text).substr(0, 4));
      start.starts_with("lm=") || start == "lm3=") {
    throw InputError(
        "is a TPS file of landmarks and outlines; export one outline as a table of x and y");
  }
  if (looks_like_json(text)) {
    return parse_json_outline(text, options);
  }
  OutlineBuilder builder(options);
  if (looks_like_wkt(text)) {
    read_wkt(text, builder);
  } else {
    read_table(text, builder);
  }
  return std::move(builder).finish();
}

/// The content of a gzip file, such as an svgz.
std::string unzipped(std::string_view bytes) {
  const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> unzipper(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  for (std::size_t room = 8 * bytes.size(); room <= max_whole_bytes; room *= 4) {
    std::string text(room, '\0');
    std::size_t size = 0;
    const libdeflate_result result = libdeflate_gzip_decompress(
        unzipper.get(), bytes.data(), bytes.size(), text.data(), room, &size);
    if (result == LIBDEFLATE_SUCCESS) {
      text.resize(size);
      return text;
    }
    if (result != LIBDEFLATE_INSUFFICIENT_SPACE) {
      throw InputError("is a gzip file that is damaged or cut off; copy it again");
    }
  }
  throw InputError("is too large to unpack; export only the part");
}

Contents decoded(Source source, const OutlineOptions& options) {
  const std::string head = source.head(signature_bytes);
  if (head.empty()) {
    throw InputError("is empty; copy or save it again");
  }
  if (const Decoder decode = find_decoder(head)) {
    Contents contents = decode(source);
    if (png_text(source, model_keyword)) {
      contents.saved_model = source.whole();
    }
    return contents;
  }
  refuse_video(head);
  if (head.starts_with(binary_dxf_signature)) {
    return read_dxf(source.whole(), options);
  }
  if (head.starts_with("AC10") && !looks_like_text(head)) {
    throw InputError("is a DWG drawing, which cannot be read; export it as DXF");
  }
  if (!looks_like_text(head)) {
    throw InputError(std::string(unknown_format));
  }
  std::string bytes = source.whole();
  const std::string code_page = dxf_code_page(bytes);
  const std::string text = decode_text(std::move(bytes), code_page);
  Contents contents = read_outline(text, options);
  if (const std::optional<Warning> doubt = doubt_about_degrees(contents.outline, text);
      doubt && !contents.drawing) {
    contents.doubts.push_back(*doubt);
  }
  return contents;
}

Contents with_texts(Contents contents) {
  contents.warnings = texts_of(contents.doubts);
  return contents;
}

}  // namespace

Contents read_contents(Source source, const OutlineOptions& options) {
  const bool is_zipped = source.head(2) == "\x1F\x8B";
  return with_texts(decoded(
      is_zipped ? Source::from_bytes(unzipped(source.whole())) : std::move(source), options));
}

Contents parse_contents(std::string bytes, const OutlineOptions& options) {
  return read_contents(Source::from_bytes(std::move(bytes)), options);
}

Contents contents_of_lists(std::vector<Path> lists, const OutlineOptions& options) {
  OutlineBuilder builder(options, /*keeps_repeats=*/true);
  builder.add_lists(std::move(lists));
  return with_texts(std::move(builder).contents());
}

}  // namespace contourmatch::detail
