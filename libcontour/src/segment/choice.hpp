// Which of the parts that a threshold gives is the one meant, and what may be amiss with it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "segment/part.hpp"

namespace contourmatch::detail {

/// Leaves the largest of `parts`, which come largest first. Gives a warning if there was a rival.
std::optional<std::string> keep_main_part(std::vector<Part>& parts);

/// Whether the largest part runs out of the picture while another of some size lies free. It may
/// then be a table's edge, or a box that stood by.
bool may_be_surroundings(const std::vector<Part>& parts);

/// Whether a light part may as well be a sheet that the real part lies on, or a turned picture with
/// black corners: four-sided unless the border cuts it, large, and with something on it.
bool may_be_sheet(const Part& part, const cv::Mat1b& grey);

}  // namespace contourmatch::detail
