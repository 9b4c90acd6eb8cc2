#include "contourmatch/model.hpp"

#include <string>

#include "model_data.hpp"
#include "shape/traversal.hpp"
#include "shape/validation.hpp"

namespace contourmatch {

void detail::validate_for_matching(const Shape& shape, std::string_view name) {
  // Matching multiplies up to four lengths together.
  constexpr double largest_allowed = 1e60;
  validate(shape, name);
  double largest = 0;
  for_each_vertex(
      shape, [&](Point p) { largest = std::max(largest, std::max(std::abs(p.x), std::abs(p.y))); });
  if (largest > largest_allowed || (largest > 0 && largest < 1 / largest_allowed)) {
    throw InputError(std::string(name) +
                     " is too large or too small to match: give it in a unit that brings its "
                     "largest coordinate between 1e-60 and 1e60");
  }
}

Model::Data::Data(Shape given) : shape(std::move(given)) {
  auto [regular, noise] = detail::regularise(shape);
  const Point origin = detail::centroid_of(shape);
  exact_ = std::make_shared<const detail::Contour>(shape, origin, noise);
  regular_ = regular ? std::make_shared<const detail::Contour>(std::move(*regular), origin, noise)
                     : exact_;
}

Model::Model(Shape shape) {
  detail::validate_for_matching(shape, "the shape");
  data_ = std::make_shared<const Data>(std::move(shape));
}

const Shape& Model::shape() const {
  return data_->shape;
}

Point Model::centre() const {
  return data_->exact().origin();
}

double Model::radius() const {
  return data_->exact().radius();
}

}  // namespace contourmatch
