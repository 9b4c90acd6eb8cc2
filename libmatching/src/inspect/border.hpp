// Where a picture's border cuts a part, its outline runs along the border, which is no edge of it.
#pragma once

#include "inspection.hpp"

namespace contourmatch::detail {

bool is_cut(const Viewed& outline);

/// The rings with their solid on the left; a cut one as the chains that are left without the
/// border.
Shape true_edges(const Viewed& outline);

}  // namespace contourmatch::detail
