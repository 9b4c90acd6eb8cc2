// One decoder a format. Each gives the picture upright, in its own values and depth, as grey, grey
// and alpha, BGR or BGRA; samples of under 8 bits are spread over 0 to 255. Of several frames or
// pages, it gives the first. A file that is damaged, cut off or too large is an InputError.
#pragma once

#include <opencv2/core/mat.hpp>
#include <string_view>

#include "files/source.hpp"

namespace contourmatch::detail {

cv::Mat decode_bmp(Source& source);
cv::Mat decode_gif(Source& source);
cv::Mat decode_jpeg(Source& source);
cv::Mat decode_png(Source& source);
cv::Mat decode_pnm(Source& source);
cv::Mat decode_tiff(Source& source);
cv::Mat decode_webp(Source& source);

using Decoder = cv::Mat (*)(Source&);

/// The decoder for a file that begins with `head`, or null if it is no picture that we read.
Decoder find_decoder(std::string_view head);

}  // namespace contourmatch::detail
