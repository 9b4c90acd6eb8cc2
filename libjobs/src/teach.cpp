#include "files/listing.hpp"
#include "files/saved_model.hpp"
#include "files/write_whole.hpp"
#include "report.hpp"
#include "shape/mapped.hpp"

namespace contourmatch::jobs {
namespace {

/// A wrong cut would lose edges for good, and a background only lowers the score. So the outline is
/// trusted where the user has said where the part is, or nothing speaks against it.
bool is_separable(const detail::Operand& picture) {
  const ExtractOptions& options = picture.options;
  const detail::JudgedExtraction& found = picture.outlined().extraction;
  const bool is_guided = options.box || !options.hint.empty() || options.network ||
                         options.threshold || options.all_parts;
  return !found.shape.empty() && (is_guided || (found.doubts.empty() && !found.is_doubtful));
}

}  // namespace

TeachReport teach(const Input& picture, std::optional<Point> pick) {
  const detail::Operand& source = detail::operand_of(picture);
  if (!source.has_pixels()) {
    throw InputError(source.name_or("the input") +
                     ": is an outline, which needs no teaching; give it to `find` as it is");
  }
  if (pick && !std::isfinite(pick->x + pick->y)) {
    throw OptionError("`pick` must be two finite numbers");
  }
  const ExtractOptions& options = source.options;
  const auto in_pixels = [&](Point point) { return detail::to_pixels(options, point); };
  const bool is_separated = is_separable(source);
  detail::SavedModel saved{{}, {}, options.pixel_size, options.calibration};
  Warnings warnings = source.shape_warnings();
  if (is_separated) {
    saved.outline = detail::mapped(source.shape(), in_pixels);
  } else {
    warnings.push_back(source.own({"not-separated",
                                   "the part has no sure outline, so the whole crop is taught; to "
                                   "leave out its background, give `box`, `hint` or `all_parts`"}));
  }
  saved.pick = in_pixels(pick           ? *pick
                         : source.pick  ? *source.pick
                         : is_separated ? source.outline_model().centre()
                                        : source.taught_model().centre());

  const cv::Rect frame({}, source.picture.size());
  const cv::Mat cut_out =
      detail::cut_out(source.picture, options.roi.value_or(frame) & frame, saved.outline);
  const Input model =
      Input::parse(detail::encode_saved_model(cut_out, saved), {}, source.provenance.name);
  model.model();  // A model that cannot be taught is not saved.
  return {detail::report_of(detail::TeachOutcome{picture, model, is_separated},
                            detail::files_of({picture}), {warnings}),
          model};
}

void TeachReport::write(const std::filesystem::path& path) const {
  check_writable(path, "`output`");
  if (detail::extension_of(path) != ".png") {
    throw OptionError(path.string() + ": a model is saved as PNG; end `output` in .png");
  }
  detail::write_whole(path, model.saved_model());
}

}  // namespace contourmatch::jobs
