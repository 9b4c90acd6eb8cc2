#pragma once

#include <string>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// Throws InputError, calling the shape by `name`, unless a Gallery can hold it.
void validate_for_search(const Shape& shape, const std::string& name);

}  // namespace contourmatch::detail
