#include "contourmatch/input.hpp"

#include "files/labels.hpp"
#include "files/parse.hpp"
#include "files/saved_model.hpp"
#include "input/operand.hpp"
#include "input/stopwatch.hpp"
#include "shape/mapped.hpp"
#include "staging.hpp"

namespace contourmatch::jobs {
namespace {

/// A file that says itself what its points are keeps that, whatever `points_as` asks for.
bool is_read_as(const Shape& shape, PointsAs points_as) {
  return shape.polygons.empty() != (points_as == PointsAs::ring) &&
         shape.chains.empty() != (points_as == PointsAs::chain) &&
         shape.points.empty() != (points_as == PointsAs::points);
}

/// A saved model brings its outline, its pick point and, if it was taught with one, its unit.
Input saved_input(detail::Reading reading) {
  detail::SavedModel saved = detail::named(detail::Operand(reading).name(), [&] {
    return detail::parse_saved_model(reading.saved_model, reading.picture.size());
  });
  const bool has_unit = saved.calibration || saved.pixel_size != Point{1, 1};
  reading.options = {.roi = detail::window_of_part(reading.picture, !saved.outline.empty()),
                     .pixel_size = has_unit ? saved.pixel_size : reading.options.pixel_size,
                     .calibration = has_unit ? saved.calibration : reading.options.calibration};
  reading.pick = detail::from_pixels(reading.options, saved.pick);
  std::optional<detail::Outlined> outlined;
  if (!saved.outline.empty()) {
    outlined.emplace().extraction.is_clear = true;
    outlined->extraction.shape = detail::mapped(std::move(saved.outline), [&](Point pixel) {
      return detail::from_pixels(reading.options, pixel);
    });
  }
  return Input(std::make_shared<const Input::Data>(std::move(reading), std::move(outlined)));
}

Contents contents_of(const cv::Mat& pixels) {
  if (pixels.empty()) {
    throw InputError("the picture has no pixels");
  }
  return {.picture = pixels};
}

}  // namespace
}  // namespace contourmatch::jobs

contourmatch::jobs::Input contourmatch::detail::input_of(Contents contents,
                                                         const jobs::ReadOptions& options,
                                                         Reading reading) {
  using jobs::Input;
  const Operand namesake(reading);
  Warnings& warnings = reading.provenance.warnings;
  const auto warn = [&](const Warning& warning) { warnings.push_back(namesake.own(warning)); };
  std::ranges::for_each(contents.doubts, warn);
  if (contents.picture.empty()) {
    reading.kind = contents.drawing ? Input::Kind::drawing
                   : jobs::is_read_as(contents.outline, options.outline.points_as)
                       ? Input::Kind::point_list
                       : Input::Kind::outline;
    reading.provenance.has_y_up = contents.drawing && contents.drawing->has_y_up;
    reading.provenance.has_y_down = contents.drawing && !contents.drawing->has_y_up;
    reading.drawing = std::move(contents.drawing);
    return Input(std::make_shared<const Operand>(std::move(reading),
                                                 Outlined{{{std::move(contents.outline)}}}));
  }
  const bool is_saved =
      !contents.saved_model.empty() && !options.picture.mask && !options.picture.label;
  ExtractOptions given = options.picture;
  if (is_saved && given.sheet) {  // A cut-out shows no sheet.
    given = {};
  }
  reading.kind = Input::Kind::picture;
  reading.photograph = pixels_for(contents, given);
  Staged stage = named(namesake.name(),
                       [&] { return staged(reading.photograph, given, contents.focal_length); });
  reading.picture = stage.picture;
  reading.options = std::move(stage.options);
  reading.indices = contents.indices.empty() ? contents.stored : contents.indices;
  reading.is_turned = contents.orientation != 1;
  std::ranges::for_each(stage.doubts, warn);
  warnings.insert(warnings.end(), options.warnings.begin(), options.warnings.end());
  if (given.calibration) {
    warnings.insert(warnings.end(), given.calibration->doubts.begin(),
                    given.calibration->doubts.end());
  }
  if (reading.is_turned && (given.calibration || given.lens)) {
    warn(turned_picture());
  }
  if (is_saved) {
    reading.saved_model = std::move(contents.saved_model);
    return jobs::saved_input(std::move(reading));
  }
  return Input(std::make_shared<const Operand>(std::move(reading)));
}

namespace contourmatch::jobs {

using detail::input_of;

Input Input::read(const std::filesystem::path& path, const ReadOptions& options) {
  detail::Stopwatch stopwatch;
  Contents contents = read_file(path, options.outline);
  return input_of(std::move(contents), options,
                  {.provenance = {path.string()}, .is_file = true, .read_ms = stopwatch.lap_ms()});
}

Input Input::parse(std::string bytes, const ReadOptions& options, std::string name) {
  Contents contents = detail::named(
      name, [&] { return detail::parse_contents(std::move(bytes), options.outline); });
  return input_of(std::move(contents), options, {.provenance = {std::move(name)}});
}

Input Input::from_lists(std::vector<Path> lists, const OutlineOptions& options) {
  return input_of(detail::contents_of_lists(std::move(lists), options), {.outline = options}, {});
}

Input::Input(const cv::Mat& pixels, const ExtractOptions& options, std::string name)
    : Input(input_of(contents_of(pixels), {options}, {.provenance = {std::move(name)}})) {}

Input::Input(Shape shape, Provenance provenance)
    : data_(std::make_shared<const Data>(detail::Reading{.provenance = std::move(provenance)},
                                         detail::Outlined{{{std::move(shape)}}})) {}

Input::Kind Input::kind() const {
  return data_->kind;
}

const std::string& Input::name() const {
  return data_->provenance.name;
}

Point Input::pixel_size() const {
  return data_->provenance.pixel_size;
}

const cv::Mat& Input::pixels() const {
  return data_->photograph;
}

const std::string& Input::saved_model() const {
  return data_->saved_model;
}

const Warnings& Input::warnings() const {
  return data_->provenance.warnings;
}

const Shape& Input::shape() const {
  return data_->shape();
}

Provenance Input::provenance() const {
  Provenance provenance = data_->provenance;
  if (data_->has_pixels()) {
    provenance.foreground =
        detail::named(data_->name(), [&] { return data_->outlined().extraction.foreground; });
  }
  provenance.warnings = data_->shape_warnings();
  return provenance;
}

WriteOptions Input::write_options() const {
  return {data_->y_axis(), data_->provenance.has_unit};
}

const Model& Input::model() const {
  return data_->taught_model();
}

Input Input::taught() const {
  const Model& taught = model();
  detail::Outlined outlined{data_->outlined().extraction, data_->extract_ms()};
  outlined.extraction.shape = taught.shape();
  return Input(std::make_shared<const Data>(detail::Reading(*data_), std::move(outlined), taught));
}

}  // namespace contourmatch::jobs
