#include <gif_lib.h>

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "files/pictures/decoders.hpp"
#include "files/pictures/pixels.hpp"

namespace contourmatch::detail {
namespace {

class GifReader {
 public:
  explicit GifReader(Source& source) : file_(source.file()) {
    int error = 0;
    gif_.reset(DGifOpen(file_, read_bytes, &error));
    if (!gif_) {
      fail(error);
    }
  }

  /// Goes on to the end of the file, as only that shows it to be whole.
  Contents read() {
    Contents first;
    bool has_more = false;
    for (GifRecordType record = next_record(); record != TERMINATE_RECORD_TYPE;
         record = next_record()) {
      if (record == EXTENSION_RECORD_TYPE) {
        read_extension();
        continue;
      }
      check(DGifGetImageDesc(gif_.get()));
      if (first.picture.empty()) {
        first = apply_palette(read_indices(), palette());
      } else {
        has_more = true;
        skip_frame();
      }
    }
    if (first.picture.empty()) {
      fail_damaged("GIF", "it has no frame");
    }
    return with_pages(first, has_more);
  }

 private:
  struct Closer {
    void operator()(GifFileType* gif) const { DGifCloseFile(gif, nullptr); }
  };

  static int read_bytes(GifFileType* gif, GifByteType* buffer, int count) {
    return static_cast<int>(std::fread(buffer, 1, count, static_cast<std::FILE*>(gif->UserData)));
  }

  GifRecordType next_record() {
    // Some programs write no trailer.
    if (std::ungetc(std::fgetc(file_), file_) == EOF && gif_->ImageCount > 0) {
      return TERMINATE_RECORD_TYPE;
    }
    GifRecordType record = UNDEFINED_RECORD_TYPE;
    check(DGifGetRecordType(gif_.get(), &record));
    return record;
  }

  void read_extension() {
    int code = 0;
    GifByteType* block = nullptr;
    check(DGifGetExtension(gif_.get(), &code, &block));
    GraphicsControlBlock control{};
    if (code == GRAPHICS_EXT_FUNC_CODE && block != nullptr &&
        DGifExtensionToGCB(block[0], block + 1, &control) == GIF_OK) {
      transparent_ = control.TransparentColor;
    }
    while (block != nullptr) {
      check(DGifGetExtensionNext(gif_.get(), &block));
    }
  }

  /// The frame in its place on the screen, which it need not fill.
  cv::Mat read_indices() {
    const GifImageDesc& image = gif_->Image;
    const cv::Rect frame(image.Left, image.Top, image.Width, image.Height);
    check_picture_size(frame.width, frame.height);
    cv::Mat indices = allocate_picture(std::max(gif_->SWidth, frame.br().x),
                                       std::max(gif_->SHeight, frame.br().y), CV_8UC1);
    if (frame.size() != indices.size()) {
      indices = transparent_ == NO_TRANSPARENT_COLOR ? gif_->SBackGroundColor : transparent_;
    }
    using Passes = std::vector<std::pair<int, int>>;  // Each has a first row and a step.
    for (const auto& [first, step] :
         image.Interlace ? Passes{{0, 8}, {4, 8}, {2, 4}, {1, 2}} : Passes{{0, 1}}) {
      for (int y = first; y < frame.height; y += step) {
        check(DGifGetLine(gif_.get(), indices.ptr(frame.y + y) + frame.x, frame.width));
      }
    }
    return indices;
  }

  /// With no colour table, the indices are grey levels.
  Palette palette() const {
    const ColorMapObject* map = gif_->Image.ColorMap ? gif_->Image.ColorMap : gif_->SColorMap;
    Palette colours;
    for (int i = 0; i <= UINT8_MAX; ++i) {
      const auto grey = static_cast<uchar>(i);
      const GifColorType colour =
          map != nullptr && i < map->ColorCount ? map->Colors[i] : GifColorType{grey, grey, grey};
      colours.emplace_back(colour.Blue, colour.Green, colour.Red,
                           i == transparent_ ? 0 : UINT8_MAX);
    }
    return colours;
  }

  void skip_frame() {
    int code_size = 0;
    GifByteType* block = nullptr;
    check(DGifGetCode(gif_.get(), &code_size, &block));
    while (block != nullptr) {
      check(DGifGetCodeNext(gif_.get(), &block));
    }
  }

  void check(int result) const {
    if (result != GIF_OK) {
      fail(gif_->Error);
    }
  }

  [[noreturn]] void fail(int error) const {
    if (std::feof(file_) != 0) {
      fail_cut_off();
    }
    const char* const cause = GifErrorString(error);
    fail_damaged("GIF", cause != nullptr ? cause : "damaged data");
  }

  std::FILE* file_;
  std::unique_ptr<GifFileType, Closer> gif_;
  int transparent_ = NO_TRANSPARENT_COLOR;
};

}  // namespace

Contents decode_gif(Source& source) {
  return GifReader(source).read();
}

}  // namespace contourmatch::detail
