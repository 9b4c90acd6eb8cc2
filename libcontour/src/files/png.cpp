#include "files/encoders.hpp"

#include <png.h>

#include <array>
#include <bit>
#include <cstring>
#include <new>

#include "contourmatch/error.hpp"
#include "files/pictures/decoders.hpp"
#include "files/pictures/exif.hpp"
#include "files/pictures/pixels.hpp"
#include "files/pictures/plain_png.hpp"

namespace contourmatch::detail {
namespace {

/// libpng's state for reading or for writing one picture.
class Codec {
 public:
  enum Direction { reading, writing };

  explicit Codec(Direction direction) : direction_(direction) {
    const auto create = direction == reading ? png_create_read_struct : png_create_write_struct;
    png = create(PNG_LIBPNG_VER_STRING, this, on_error, [](png_structp, png_const_charp) {});
    info = png_create_info_struct(png);
    if (info == nullptr) {
      release();
      throw std::bad_alloc();
    }
    // Our own limit on the size applies, with its own message.
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  }
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  ~Codec() { release(); }

  template <typename Calls>
  void run(Calls calls) {
    if (finishes(landing_, calls)) {
      return;
    }
    if (direction_ == writing) {
      throw Error(std::string("cannot encode a PNG: ") + message_.data());
    }
    if (std::feof(static_cast<std::FILE*>(png_get_io_ptr(png))) != 0) {
      fail_cut_off();
    }
    fail_damaged("PNG", message_.data());
  }

  /// Between PNG's big-endian RGB and OpenCV's native BGR.
  void use_opencv_order() const {
    png_set_bgr(png);
    if constexpr (std::endian::native == std::endian::little) {
      png_set_swap(png);
    }
  }

  png_structp png = nullptr;
  png_infop info = nullptr;

 private:
  [[noreturn]] static void on_error(png_structp png, png_const_charp message) {
    Codec& codec = *static_cast<Codec*>(png_get_error_ptr(png));
    std::snprintf(codec.message_.data(), codec.message_.size(), "%s", message);
    std::longjmp(codec.landing_, 1);
  }

  void release() {
    if (direction_ == reading) {
      png_destroy_read_struct(&png, &info, nullptr);
    } else {
      png_destroy_write_struct(&png, &info);
    }
  }

  Direction direction_;
  std::jmp_buf landing_{};
  std::array<char, 200> message_{};
};

Palette read_palette(const Codec& codec) {
  png_colorp colours = nullptr;
  png_bytep alphas = nullptr;
  int colour_count = 0;
  int alpha_count = 0;
  png_get_PLTE(codec.png, codec.info, &colours, &colour_count);
  png_get_tRNS(codec.png, codec.info, &alphas, &alpha_count, nullptr);
  Palette palette;
  for (int i = 0; i < colour_count; ++i) {
    const uchar alpha = i < alpha_count ? alphas[i] : UINT8_MAX;
    palette.emplace_back(colours[i].blue, colours[i].green, colours[i].red, alpha);
  }
  return palette;
}

int read_orientation(const Codec& codec) {
  png_bytep exif = nullptr;
  png_uint_32 size = 0;
  png_get_eXIf_1(codec.png, codec.info, &size, &exif);
  return exif_orientation({reinterpret_cast<const char*>(exif), size});
}

void append_bytes(png_structp png, png_bytep bytes, std::size_t count) {
  try {
    static_cast<std::string*>(png_get_io_ptr(png))->append(reinterpret_cast<char*>(bytes), count);
    return;
  } catch (const std::bad_alloc&) {
    // The jump must wait until the handler has been left.
  }
  png_error(png, "out of memory");
}

/// Whether a second file follows the first one's last chunk, as in a saved stream.
bool is_followed_by_another(Source& source) {
  constexpr std::uint64_t signature_size = 8;
  constexpr std::uint64_t chunk_frame = 12;  // Its length, type and checksum.
  std::array<png_byte, signature_size> head{};
  bool has_ended = false;
  for (std::uint64_t at = signature_size; at + head.size() <= source.size();
       at += chunk_frame + png_get_uint_32(head.data())) {
    source.seek(at);
    source.read(head.data(), head.size());
    if (has_ended) {
      return png_sig_cmp(head.data(), 0, head.size()) == 0;
    }
    has_ended = std::memcmp(&head[4], "IEND", 4) == 0;
  }
  return false;
}

}  // namespace

Contents decode_png(Source& source) {
  // An animation declares its frames before the first one's pixels, as a rule at once.
  const std::string head = source.head(4096);
  const std::size_t control = head.find("acTL");
  const bool is_animated =
      control < head.find("IDAT") && head.substr(control + 4, 4) != std::string{0, 0, 0, 1};
  const cv::Mat picture = try_decode_plain_png(source);
  Contents first = picture.empty() ? decode_with_libpng(source) : Contents{picture};
  return with_pages(std::move(first), is_animated || is_followed_by_another(source));
}

Contents decode_with_libpng(Source& source) {
  Codec codec(Codec::reading);
  png_structp png = codec.png;
  png_infop info = codec.info;
  codec.run([&] {
    png_init_io(png, source.file());
    png_read_info(png, info);
  });
  const png_uint_32 width = png_get_image_width(png, info);
  const png_uint_32 height = png_get_image_height(png, info);
  const bool indexed = png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE;
  const int bits = png_get_bit_depth(png, info);
  check_picture_size(width, height);

  int passes = 0;
  codec.run([&] {
    if (indexed) {
      png_set_packing(png);
    } else {
      png_set_expand(png);
    }
    codec.use_opencv_order();
    passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
  });
  const int depth = png_get_bit_depth(png, info) == 16 ? CV_16U : CV_8U;
  cv::Mat picture =
      allocate_picture(width, height, CV_MAKETYPE(depth, png_get_channels(png, info)));
  codec.run([&] {
    for (int pass = 0; pass < passes; ++pass) {
      for (int y = 0; y < picture.rows; ++y) {
        png_read_row(png, picture.ptr(y), nullptr);
      }
    }
    png_read_end(png, info);
  });
  const int orientation = read_orientation(codec);
  picture = turn_upright(picture, orientation);
  Contents contents = indexed ? apply_palette(picture, read_palette(codec)) : Contents{picture};
  contents.orientation = orientation;
  if (!indexed && bits < 8 && picture.channels() == 1) {
    contents.stored = picture * ((std::ldexp(1.0, bits) - 1) / UINT8_MAX);
  }
  return contents;
}

std::string encode_png(const cv::Mat& picture) {
  constexpr std::array colour_types{PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA,
                                    PNG_COLOR_TYPE_RGB, PNG_COLOR_TYPE_RGB_ALPHA};
  if (picture.empty() || picture.dims != 2 || picture.channels() > 4 ||
      (picture.depth() != CV_8U && picture.depth() != CV_16U)) {
    throw InputError("a PNG needs a picture of 1 to 4 channels, of 8 or 16 bits");
  }
  std::string bytes;
  Codec codec(Codec::writing);
  codec.run([&] {
    png_set_write_fn(codec.png, &bytes, append_bytes, [](png_structp) {});
    png_set_IHDR(codec.png, codec.info, picture.cols, picture.rows,
                 picture.depth() == CV_16U ? 16 : 8, colour_types[picture.channels() - 1],
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(codec.png, codec.info);
    codec.use_opencv_order();
    for (int y = 0; y < picture.rows; ++y) {
      png_write_row(codec.png, picture.ptr(y));
    }
    png_write_end(codec.png, nullptr);
  });
  return bytes;
}

}  // namespace contourmatch::detail
