// From a sheet's corners to its plane.
#pragma once

#include "paper/sides.hpp"

namespace contourmatch::detail {

/// `lens` with the sheet as its plane: unmirrored, from the corner at the top left, with x along
/// the side that runs most nearly across. Its doubts are those of the lens, and those on the sheet.
Calibration plane_of_paper(const PaperSides& sides, PaperSize size, Calibration lens);

}  // namespace contourmatch::detail
