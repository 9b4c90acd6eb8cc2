#pragma once

#include <string>
#include <vector>

#include "extraction/segmentation.hpp"

namespace contourmatch::detail {

/// Drops all but the part that was meant, unless all are wanted, and warns of what may be amiss.
void choose_parts(Segmentation& found, const ExtractOptions& options,
                  std::vector<std::string>& warnings);

}  // namespace contourmatch::detail
