// Between NumPy's arrays and pictures.
#include "conversions.hpp"

namespace contourmatch::python {
namespace {

/// By OpenCV's number for the depth.
const std::array pixel_types{nb::dtype<std::uint8_t>(),  nb::dtype<std::int8_t>(),
                             nb::dtype<std::uint16_t>(), nb::dtype<std::int16_t>(),
                             nb::dtype<std::int32_t>(),  nb::dtype<float>(),
                             nb::dtype<double>()};

}  // namespace

cv::Mat picture_of(const Pixels& pixels) {
  const auto* const type = std::ranges::find(pixel_types, pixels.dtype());
  if (type == pixel_types.end()) {
    throw nb::type_error("OpenCV has no pixels of this type");
  }
  return {
      static_cast<int>(pixels.shape(0)), static_cast<int>(pixels.shape(1)),
      CV_MAKETYPE(static_cast<int>(type - pixel_types.begin()), static_cast<int>(pixels.shape(2))),
      const_cast<void*>(pixels.data())};
}

nb::object array_of(const cv::Mat& picture) {
  auto kept = std::make_unique<cv::Mat>(picture.isContinuous() ? picture : picture.clone());
  void* const data = kept->data;
  const nb::capsule owner(kept.release(),
                          [](void* mat) noexcept { delete static_cast<cv::Mat*>(mat); });
  const auto size = [](int count) { return static_cast<std::size_t>(count); };
  return nb::cast(nb::ndarray<nb::numpy>(
      data, {size(picture.rows), size(picture.cols), size(picture.channels())}, owner, {},
      pixel_types.at(picture.depth())));
}

}  // namespace contourmatch::python
