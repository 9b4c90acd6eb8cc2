#include <array>
#include <cstdio>

// jpeglib.h needs <cstdio> before it, and jerror.h needs jpeglib.h.
#include <jpeglib.h>

#include <jerror.h>

#include "files/pictures/decoders.hpp"
#include "files/pictures/exif.hpp"
#include "files/pictures/pixels.hpp"

namespace contourmatch::detail {
namespace {

constexpr int exif_marker = JPEG_APP0 + 1;

/// Each scan of a progressive file passes over the whole picture. Encoders write about ten.
constexpr int max_scans = 100;

/// libjpeg's state for reading one picture.
class Decompressor {
 public:
  Decompressor() {
    jpeg.err = jpeg_std_error(&errors_);
    jpeg.client_data = this;
    errors_.error_exit = on_error;
    errors_.emit_message = on_message;
    progress_.progress_monitor = on_progress;
    run([&] { jpeg_create_decompress(&jpeg); });
    jpeg.progress = &progress_;
  }
  Decompressor(const Decompressor&) = delete;
  Decompressor& operator=(const Decompressor&) = delete;
  ~Decompressor() { jpeg_destroy_decompress(&jpeg); }

  template <typename Calls>
  void run(Calls calls) {
    if (finishes(landing_, calls)) {
      return;
    }
    if (errors_.msg_code == JWRN_JPEG_EOF) {
      fail_cut_off();
    }
    std::array<char, JMSG_LENGTH_MAX> message{};
    errors_.format_message(reinterpret_cast<j_common_ptr>(&jpeg), message.data());
    fail_damaged("JPEG", jpeg.input_scan_number > max_scans ? "too many scans" : message.data());
  }

  jpeg_decompress_struct jpeg{};

 private:
  [[noreturn]] static void on_error(j_common_ptr common) {
    std::longjmp(static_cast<Decompressor*>(common->client_data)->landing_, 1);
  }

  /// libjpeg only warns of lost data, and makes up the pixels. The warnings that are let through
  /// concern quirks of cameras that harm no pixel.
  static void on_message(j_common_ptr common, int level) {
    const int code = common->err->msg_code;
    if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR &&
        code != JWRN_ADOBE_XFORM && code != JWRN_NOT_SEQUENTIAL) {
      on_error(common);
    }
  }

  static void on_progress(j_common_ptr common) {
    if (static_cast<Decompressor*>(common->client_data)->jpeg.input_scan_number > max_scans) {
      on_error(common);
    }
  }

  jpeg_error_mgr errors_{};
  jpeg_progress_mgr progress_{};
  std::jmp_buf landing_{};
};

std::string exif_of(const jpeg_decompress_struct& jpeg) {
  for (jpeg_saved_marker_ptr marker = jpeg.marker_list; marker != nullptr; marker = marker->next) {
    const std::string_view data(reinterpret_cast<const char*>(marker->data), marker->data_length);
    if (data.starts_with("Exif")) {
      return std::string(data);
    }
  }
  return {};
}

/// JPEG stores CMYK as Adobe does, with 255 for no ink.
void inks_to_bgr(const cv::Mat& inks, cv::Vec3b* row) {
  for (int x = 0; x < inks.cols; ++x) {
    const auto& ink = inks.at<cv::Vec4b>(x);
    row[x] = cv::Vec3b(ink[2], ink[1], ink[0]) * (ink[3] / double{UINT8_MAX});
  }
}

}  // namespace

Contents decode_jpeg(Source& source) {
  Decompressor decompressor;
  jpeg_decompress_struct& jpeg = decompressor.jpeg;
  decompressor.run([&] {
    jpeg_stdio_src(&jpeg, source.file());
    jpeg_save_markers(&jpeg, exif_marker, UINT16_MAX);
    jpeg_read_header(&jpeg, TRUE);
  });
  const std::string exif = exif_of(jpeg);
  const int orientation = exif_orientation(exif);
  const bool grey = jpeg.out_color_space == JCS_GRAYSCALE;
  const bool inked = jpeg.out_color_space == JCS_CMYK;
  if (!grey && !inked) {
    jpeg.out_color_space = JCS_EXT_BGR;
  }
  cv::Mat picture = allocate_picture(jpeg.image_width, jpeg.image_height, grey ? CV_8UC1 : CV_8UC3);
  cv::Mat inks(1, picture.cols, CV_8UC4);
  decompressor.run([&] {
    jpeg_start_decompress(&jpeg);
    for (int y = 0; y < picture.rows; ++y) {
      JSAMPROW row = inked ? inks.ptr() : picture.ptr(y);
      jpeg_read_scanlines(&jpeg, &row, 1);
      if (inked) {
        inks_to_bgr(inks, picture.ptr<cv::Vec3b>(y));
      }
    }
    jpeg_finish_decompress(&jpeg);
  });
  return {.picture = turn_upright(picture, orientation),
          .orientation = orientation,
          .focal_length = exif_focal_length(exif, picture.size())};
}

}  // namespace contourmatch::detail
