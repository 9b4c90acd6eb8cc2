#include "shape/validation.hpp"

#include <string>

#include "shape/traversal.hpp"

namespace contourmatch::detail {

void validate(const Shape& shape, std::string_view name) {
  if (shape.empty()) {
    throw InputError(std::string(name) + " is empty: it needs at least one point");
  }
  for_each_vertex(shape, [&](Point vertex) {
    if (!is_valid(vertex)) {
      throw InputError(std::string(name) + " has a coordinate that is NaN or beyond 1e150");
    }
  });
}

}  // namespace contourmatch::detail
