#include "present/outcomes.hpp"

namespace contourmatch::detail {

std::optional<Pose> pose_in_pixels(const Pose& pose, const Operand& from, const Operand& to) {
  if (from.options.pixel_size == Point{1, 1} && to.options.pixel_size == Point{1, 1}) {
    return std::nullopt;
  }
  const cv::Matx23d m = pixel_matrix(pose, from.options.pixel_size, to.options.pixel_size);
  return Pose{m(0, 0), m(0, 1), m(0, 2), m(1, 0), m(1, 1), m(1, 2)};
}

std::optional<Homography> homography_in_pixels(const Homography& homography, const Operand& from,
                                               const Operand& to) {
  return pose_in_pixels({}, from, to)
             ? std::optional(
                   pixel_homography(homography, from.options.pixel_size, to.options.pixel_size))
             : std::nullopt;
}

Point pick_of(const Instance& instance) {
  return instance.homography ? instance.homography->inverse() * instance.position
                             : instance.pose.inverse() * instance.position;
}

std::string FindOutcome::short_name(std::size_t model) const {
  const std::string name = operand_of(models[model]).file_name();
  return name.empty() ? "model " + std::to_string(model) : name.substr(0, name.rfind('.'));
}

Census count_parts(const Shape& shape) {
  Census census = census_of(shape);
  census.parts += shape.chains.size() + shape.points.size();
  return census;
}

}  // namespace contourmatch::detail
