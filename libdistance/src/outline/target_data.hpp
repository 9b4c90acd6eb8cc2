#pragma once

#include "contourmatch/distance.hpp"
#include "outline/frame.hpp"
#include "outline/outline_index.hpp"

namespace contourmatch {

struct Target::Data {
  Shape shape;
  detail::Box box;
  detail::Frame frame;
  detail::OutlineIndex index;  ///< In the frame's coordinates.
};

}  // namespace contourmatch
