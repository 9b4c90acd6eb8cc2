#include <webp/decode.h>
#include <webp/demux.h>

#include <memory>
#include <string>

#include "files/pictures/decoders.hpp"
#include "files/pictures/exif.hpp"
#include "files/pictures/pixels.hpp"

namespace contourmatch::detail {
namespace {

int read_orientation(const WebPDemuxer* container) {
  WebPChunkIterator exif{};
  WebPDemuxGetChunk(container, "EXIF", 1, &exif);
  const std::unique_ptr<WebPChunkIterator, void (*)(WebPChunkIterator*)> release(
      &exif, WebPDemuxReleaseChunkIterator);
  return exif_orientation({reinterpret_cast<const char*>(exif.chunk.bytes), exif.chunk.size});
}

/// The first frame of an animation need not fill the canvas, the rest of which is transparent.
cv::Mat decode_first_frame(const WebPDemuxer* container) {
  WebPIterator frame{};
  if (WebPDemuxGetFrame(container, 1, &frame) == 0) {
    fail_damaged("WebP", "it has no frame");
  }
  const std::unique_ptr<WebPIterator, void (*)(WebPIterator*)> release(&frame,
                                                                       WebPDemuxReleaseIterator);
  const cv::Rect place(frame.x_offset, frame.y_offset, frame.width, frame.height);
  const cv::Size canvas(static_cast<int>(WebPDemuxGetI(container, WEBP_FF_CANVAS_WIDTH)),
                        static_cast<int>(WebPDemuxGetI(container, WEBP_FF_CANVAS_HEIGHT)));
  const bool fills = place.size() == canvas;
  const bool has_alpha = frame.has_alpha != 0 || !fills;
  cv::Mat picture = allocate_picture(canvas.width, canvas.height, has_alpha ? CV_8UC4 : CV_8UC3);
  if (!fills) {
    picture = 0;
  }
  cv::Mat target = picture(place);
  const auto decode = has_alpha ? WebPDecodeBGRAInto : WebPDecodeBGRInto;
  if (decode(frame.fragment.bytes, frame.fragment.size, target.data, picture.dataend - target.data,
             static_cast<int>(picture.step)) == nullptr) {
    fail_damaged("WebP", "its pixels are damaged");
  }
  return picture;
}

}  // namespace

Contents decode_webp(Source& source) {
  const std::string bytes = source.whole();
  const WebPData data{reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()};
  WebPDemuxState state = WEBP_DEMUX_PARSE_ERROR;
  const std::unique_ptr<WebPDemuxer, void (*)(WebPDemuxer*)> container(
      WebPDemuxPartial(&data, &state), WebPDemuxDelete);
  if (state == WEBP_DEMUX_PARSE_ERROR) {
    fail_damaged("WebP", "its container is damaged");
  }
  if (!container || state != WEBP_DEMUX_DONE) {
    fail_cut_off();
  }
  const int orientation = read_orientation(container.get());
  return with_pages({.picture = turn_upright(decode_first_frame(container.get()), orientation),
                     .orientation = orientation},
                    WebPDemuxGetI(container.get(), WEBP_FF_FRAME_COUNT) > 1);
}

}  // namespace contourmatch::detail
