#pragma once

#include "contourmatch/extract.hpp"
#include "segment/graph_cut.hpp"
#include "trace/outline.hpp"

namespace contourmatch::detail {

/// The cut's parts at the photograph's full size, the largest first. They keep off its `claimed`
/// pixels, if those are given. The options' least area is in pixels.
std::vector<TracedPart> trace_cut(const cv::Mat& photograph, const Cut& cut,
                                  const ExtractOptions& options, const cv::Mat1b& claimed = {});

/// Sets the parts' pixels, and their neighbours.
void claim(std::span<const TracedPart> parts, cv::Mat1b& claimed);

}  // namespace contourmatch::detail
