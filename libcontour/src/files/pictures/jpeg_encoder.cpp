#include <cstdio>

// jpeglib.h needs <cstdio> before it.
#include <jpeglib.h>

#include "files/encoders.hpp"
#include "files/pictures/pixels.hpp"

namespace contourmatch::detail {

std::string encode_jpeg(const cv::Mat& picture) {
  constexpr int quality = 85;
  std::jmp_buf landing;
  jpeg_error_mgr errors{};
  jpeg_compress_struct jpeg{};
  jpeg.err = jpeg_std_error(&errors);
  jpeg.client_data = &landing;
  errors.error_exit = [](j_common_ptr common) {
    std::longjmp(*static_cast<std::jmp_buf*>(common->client_data), 1);
  };
  // Room for the worst case, so that libjpeg never swaps the buffer for one of its own.
  std::string bytes(6 * static_cast<std::size_t>(picture.cols + 8) * (picture.rows + 8) + 2048, 0);
  auto* start = reinterpret_cast<unsigned char*>(bytes.data());
  unsigned long size = bytes.size();
  const bool is_whole = finishes(landing, [&] {
    jpeg_create_compress(&jpeg);
    jpeg_mem_dest(&jpeg, &start, &size);
    jpeg.image_width = picture.cols;
    jpeg.image_height = picture.rows;
    jpeg.input_components = 3;
    jpeg.in_color_space = JCS_EXT_BGR;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, quality, TRUE);
    jpeg.comp_info[0].h_samp_factor = jpeg.comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(&jpeg, TRUE);
    for (int y = 0; y < picture.rows; ++y) {
      JSAMPROW row = picture.data + y * picture.step;
      jpeg_write_scanlines(&jpeg, &row, 1);
    }
    jpeg_finish_compress(&jpeg);
  });
  jpeg_destroy_compress(&jpeg);
  if (!is_whole) {
    throw std::bad_alloc();
  }
  return bytes.substr(0, size);
}

}  // namespace contourmatch::detail
