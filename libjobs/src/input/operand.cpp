#include "input/operand.hpp"

#include <fmt/format.h>

#include <future>
#include <opencv2/core.hpp>

#include "camera/projection.hpp"
#include "input/stopwatch.hpp"
#include "prepare.hpp"
#include "shape/box.hpp"

namespace contourmatch {
namespace detail {
namespace {

std::string why_blank(const cv::Mat& picture, const ExtractOptions& options) {
  if (options.label) {
    const std::vector<int> labels = labels_of(picture);
    return fmt::format("no pixel has `label` {}; {}", *options.label,
                       labels.empty() ? "the mask is empty"
                                      : fmt::format("the labels run from {} to {}", labels.front(),
                                                    labels.back()));
  }
  if (options.mask) {
    return "the mask is empty";
  }
  if (options.threshold) {
    double low = 0;
    double high = 0;
    cv::minMaxIdx(picture.reshape(1), &low, &high);
    return fmt::format(
        "no part lies beyond `threshold` {:g}; the picture's values run from {:g} to {:g}",
        *options.threshold, low, high);
  }
  return "the picture is blank, or holds only specks; if it does show a part, set `foreground` or "
         "`threshold`, lower `min_area`, or give `mask`";
}

}  // namespace

Warning turned_picture() {
  return {"turned-picture",
          "it was turned upright by its EXIF orientation, and a calibration holds only for "
          "pictures that are turned alike; save all of the camera's pictures without that tag"};
}

Point from_pixels(const ExtractOptions& options, Point pixel) {
  const std::optional<Calibration> camera = camera_of(options);
  return camera ? camera->to_plane(pixel)
                : Point{pixel.x * options.pixel_size.x, pixel.y * options.pixel_size.y};
}

Point to_pixels(const ExtractOptions& options, Point point) {
  const std::optional<Calibration> camera = camera_of(options);
  return camera ? camera->to_picture(point)
                : Point{point.x / options.pixel_size.x, point.y / options.pixel_size.y};
}

void outline_both(const std::array<jobs::Input, 2>& inputs, int threads) {
  // One plain thread starts sooner than oneTBB's pool.
  const bool side_by_side =
      threads != 1 && !operand_of(inputs[0]).is_outlined() && !operand_of(inputs[1]).is_outlined();
  std::future<void> second = std::async(side_by_side ? std::launch::async : std::launch::deferred,
                                        [&] { inputs[1].shape(); });
  inputs[0].shape();
  second.get();
}

std::string joined_names(const Operand& first, std::string_view word, const Operand& second) {
  return first.name().empty() || second.name().empty()
             ? first.name() + second.name()
             : fmt::format("{} {} {}", first.name(), word, second.name());
}

}  // namespace detail

namespace jobs {

Input::Data::Data(Reading reading, std::optional<detail::Outlined> outlined,
                  std::optional<Model> model)
    : Reading(std::move(reading)) {
  options.pixel_size = has_pixels() ? options.pixel_size : provenance.pixel_size;
  provenance.pixel_size = options.pixel_size;
  provenance.has_unit |= options.pixel_size != Point{1, 1} || (drawing && !drawing->unit.empty()) ||
                         (options.calibration && options.calibration->plane);
  provenance.has_y_up |= options.calibration && detail::has_mirrored_plane(*options.calibration);
  if (outlined) {
    outlined_.get([&] { return std::move(*outlined); });
  }
  if (model) {
    taught_model_.get([&] { return *model; });
    outline_model_.get([&] { return *model; });
  }
}

std::string Input::Data::name() const {
  return (is_file && provenance.name == "-" ? "standard input"
                                            : detail::printable(provenance.name)) +
         (frame ? ", frame " + std::to_string(*frame) : "");
}

YAxis Input::Data::y_axis() const {
  return provenance.has_y_up                     ? YAxis::up
         : provenance.has_y_down || is_picture() ? YAxis::down
                                                 : YAxis::unknown;
}

std::string Input::Data::name_or(std::string_view role) const {
  return provenance.name.empty() ? std::string(role) : name();
}

std::string Input::Data::file_name() const {
  return name().substr(name().rfind('/') + 1);
}

Warning Input::Data::own(const Warning& warning) const {
  return provenance.name.empty() ? warning : warning.about(name());
}

const detail::Outlined& Input::Data::outlined() const {
  return outlined_.get([&] {
    detail::Stopwatch stopwatch;
    try {
      auto extractor = std::make_shared<detail::Extractor>(picture, options);
      detail::JudgedExtraction extraction = extractor->extract();
      const bool may_be_settled = extraction.is_doubtful && !options.all_parts;
      return detail::Outlined{std::move(extraction), stopwatch.lap_ms(),
                              may_be_settled ? std::move(extractor) : nullptr};
    } catch (const OptionError& error) {
      throw OptionError(name().empty() ? error.what() : name() + ": " + error.what());
    }
  });
}

const Shape& Input::Data::shape() const {
  return detail::named(name(), [&]() -> const Shape& {
    const Shape& found = outlined().extraction.shape;
    if (found.empty() && has_pixels()) {
      throw InputError(detail::why_blank(picture, options));
    }
    return found;
  });
}

Warnings Input::Data::shape_warnings() const {
  Warnings warnings = provenance.warnings;
  for (const Warning& warning : outlined().extraction.doubts) {
    warnings.push_back(own(warning));
  }
  return warnings;
}

double Input::Data::extract_ms() const {
  return outlined_.is_made() ? outlined().extract_ms : 0;
}

detail::Units Input::Data::units() const {
  if (!outlined_.is_made()) {
    return {in_pixels(), 0};
  }
  const Shape& found = outlined().extraction.shape;
  return {in_pixels(), found.empty() ? 0 : detail::Box::around(found).longer_side()};
}

double Input::Data::pixel_length() const {
  if (!has_pixels()) {
    return 0;
  }
  const std::optional<Calibration> camera = detail::camera_of(options);
  return camera ? detail::pixel_size_of(*camera, picture.size())
                : std::max(options.pixel_size.x, options.pixel_size.y);
}

detail::Viewed Input::Data::viewed() const {
  const Shape& found = outlined().extraction.shape;
  if (!has_pixels()) {
    return {found};
  }
  const cv::Rect whole({}, picture.size());
  return {found,
          {pixel_length(), [camera = detail::camera_of(options), size = options.pixel_size,
                            window = options.roi.value_or(whole) & whole](Point point) {
             const Point pixel =
                 camera ? camera->to_picture(point) : Point{point.x / size.x, point.y / size.y};
             return 0.5 + std::min({pixel.x - window.x, window.br().x - 1 - pixel.x,
                                    pixel.y - window.y, window.br().y - 1 - pixel.y});
           }}};
}

Picture Input::Data::prepared() const {
  return detail::prepare_with(picture, options, [this] {
    detail::JudgedExtraction extraction = outlined().extraction;
    extraction.pick = pick;
    return extraction;
  });
}

const Model& Input::Data::taught_model() const {
  return !has_pixels() ? outline_model() : taught_model_.get([&] {
    return detail::named(name(), [&] { return Model(prepared()); });
  });
}

const Model& Input::Data::outline_model() const {
  return outline_model_.get([&] { return detail::named(name(), [&] { return Model(shape()); }); });
}

const Model& Input::Data::reference_model() const {
  return reference_model_.get([&] {
    const std::optional<Model> cut =
        detail::named(name(), [&] { return detail::model_of_cut(viewed()); });
    return cut ? *cut : outline_model();
  });
}

Input Input::Data::with(detail::Outlined outlined) const {
  return Input(std::make_shared<const Data>(Reading(*this), std::move(outlined)));
}

Input Input::Data::with(Shape shape) const {
  const detail::Outlined& own = outlined();
  detail::Outlined other{own.extraction, own.extract_ms};
  other.extraction.shape = std::move(shape);
  return with(std::move(other));
}

Input Input::Data::without_pixels() const {
  Reading bare = *this;
  if (has_pixels()) {
    bare.provenance.foreground = outlined().extraction.foreground;
    bare.options = {};
  }
  bare.picture.release();
  bare.photograph.release();
  bare.indices.release();
  bare.saved_model.clear();
  return Input(std::make_shared<const Data>(
      std::move(bare), detail::Outlined{outlined().extraction, outlined().extract_ms}));
}

const Input& Input::Data::turned_over() const {
  return turned_over_.get([&] {
    Reading turned = *this;
    turned.provenance.has_y_down = provenance.has_y_up;
    turned.provenance.has_y_up = !provenance.has_y_up;
    if (has_pixels()) {
      Calibration camera = detail::camera_of(options).value_or(Calibration());
      const Point size = options.pixel_size;
      camera.plane = camera.plane.value_or(cv::Matx33d::diag({1 / size.x, 1 / size.y, 1})) *
                     cv::Matx33d::diag({1, -1, 1});
      turned.options.calibration = std::move(camera);
      turned.options.pixel_size = {1, 1};
      turned.pick = pick ? std::optional(Point{pick->x, -pick->y}) : std::nullopt;
    }
    std::optional<detail::Outlined> flipped;
    if (is_outlined()) {
      flipped = {outlined().extraction, outlined().extract_ms};
      flipped->extraction.shape = Pose{.yy = -1} * outlined().extraction.shape;
    }
    return Input(std::make_shared<const Data>(std::move(turned), std::move(flipped)));
  });
}

}  // namespace jobs
}  // namespace contourmatch
