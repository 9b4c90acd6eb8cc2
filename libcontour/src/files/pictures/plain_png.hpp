#pragma once

#include <opencv2/core/mat.hpp>

#include "contourmatch/files.hpp"
#include "files/source.hpp"

namespace contourmatch::detail {

/// A short cut for the commonest PNG: small, of 8 bits, not interlaced, and with no palette,
/// transparent colour or orientation. libpng spends most of its time in zlib, and libdeflate is
/// much faster but cannot stream. Gives an empty picture for any other file, a damaged one too.
cv::Mat try_decode_plain_png(Source& source);

/// Any PNG, and the twin that the short cut is tested against.
Contents decode_with_libpng(Source& source);

}  // namespace contourmatch::detail
