#include "input/reader.hpp"

#include <fmt/format.h>

#include <opencv2/core.hpp>

#include "cli/flags.hpp"
#include "files/labels.hpp"
#include "report/stopwatch.hpp"

namespace contourmatch::tools {
namespace {

/// A file that says itself what its points are keeps that, whatever `points_as` asks for.
bool is_read_as(const Shape& shape, PointsAs points_as) {
  return shape.polygons.empty() != (points_as == PointsAs::ring) &&
         shape.chains.empty() != (points_as == PointsAs::chain) &&
         shape.points.empty() != (points_as == PointsAs::points);
}

void extract_shape(Input& input, const cv::Mat& picture) {
  try {
    input.extractor = std::make_shared<detail::Extractor>(picture, input.options);
    const Extraction& extraction = input.extraction = input.extractor->extract();
    input.shape = extraction.shape;
    input.foreground = extraction.foreground;
    for (const std::string& warning : extraction.warnings) {
      input.warnings.push_back(input.name() + ": " + warning);
    }
  } catch (const Error& error) {
    throw InputError(input.name() + ": " + error.what());
  }
  if (input.shape.empty()) {
    if (input.options.label) {
      const std::vector<int> labels = labels_of(picture);
      throw InputError(fmt::format(
          "{}: no pixel has `label` {}; {}", input.name(), *input.options.label,
          labels.empty()
              ? "the mask is empty"
              : fmt::format("the labels run from {} to {}", labels.front(), labels.back())));
    }
    if (input.options.mask) {
      throw InputError(input.name() + ": the mask is empty");
    }
    if (input.options.threshold) {
      double low = 0;
      double high = 0;
      cv::minMaxIdx(picture.reshape(1), &low, &high);
      throw InputError(fmt::format(
          "{}: no part lies beyond `threshold` {:g}; the picture's values run from {:g} to {:g}",
          input.name(), *input.options.threshold, low, high));
    }
    throw InputError(input.name() +
                     ": the picture is blank, or holds only specks; if it does show a part, set "
                     "`foreground` or `threshold`, lower `min_area`, or give `mask`");
  }
}

/// A flag that names a file, and passes the name to `read`.
template <typename Read>
Flag file_flag(const std::string& name, const std::string& form, Read read,
               const std::string& help) {
  return {name, form, help, [=](const std::string& text) {
            std::string path;
            read_value(Argument{name, form, text}, path);
            read(path);
          }};
}

}  // namespace

const cv::Mat& Reader::hint_in(const std::string& path) {
  if (!hints_.contains(path)) {
    Contents contents = read_file(path);
    const std::string name = Input{.path = path}.name();
    if (contents.picture.empty()) {
      throw InputError(name + ": --hint takes a picture of a mask, and this is an outline file");
    }
    contents.picture = detail::pixels_for(contents.picture, contents.indices, {.mask = true});
    for (std::string& warning : contents.warnings) {
      warning.insert(0, name + ": ");
    }
    hints_.emplace(path, std::move(contents));
  }
  return hints_.at(path).picture;
}

const Network& Reader::network_in(const std::string& path) {
  if (!networks_.contains(path)) {
    networks_.emplace(path, read_network(path));
  }
  return networks_.at(path);
}

FlagGroup Reader::picture_flags(ExtractOptions& options) {
  return {
      "Pictures",
      {flag("foreground", "auto|dark|light|alpha", options.foreground,
            "What tells the part from the background"),
       flag("threshold", "T", options.threshold,
            "The level of the edge, in the picture's own values. By default it follows the "
            "local levels"),
       flag("roi", "X,Y,W,H", options.roi,
            "Look only here, in pixels. Coordinates stay those of the whole picture"),
       flag("box", "X,Y,W,H", options.box,
            "The part lies within this box of pixels, and nearly fills it"),
       file_flag(
           "hint", "MASK",
           [this, &options](const std::string& path) { options.hint = hint_in(path); },
           "A rough mask of the part, of the picture's size, from any program"),
       file_flag(
           "network", "FILE.onnx",
           [this, &options](const std::string& path) { options.network = network_in(path); },
           "A salient-object network, which says where the part is"),
       flag("min-area", "A", options.min_area,
            "Drop parts and holes under this area. The default is 16 square pixels"),
       flag("all-parts", options.all_parts, "Keep every part, not only the largest"),
       flag("no-holes", options.no_holes, "Keep only the outer rings"),
       flag("mask", options.mask, "A segmentation: keep all that is not zero, and guess nothing"),
       flag("label", "N", options.label, "The same, for the pixels of this value or palette index"),
       flag("pixel-size", "SX[,SY]", options.pixel_size,
            "The size of a pixel. Every length, in flags and results, is then in its unit"),
       flag("calibration", "FILE", options.calibration,
            "A camera file. Lengths are then those on its plane, or undistorted pixels")}};
}

FlagGroup Reader::outline_flags(OutlineOptions& options) {
  return {"Outline files",
          {flag("points-as", "ring|chain|points", options.points_as,
                "What a bare list of points stands for"),
           flag("flip-y", options.flip_y, "Negate y, for a drawing with y up"),
           flag("layer", "NAME", options.layers,
                "Read only this layer of a DXF or SVG drawing. Repeat it for more"),
           flag("drawing-unit", "mm|cm|m|in", options.drawing_unit,
                "The unit of a drawing that declares none, or a wrong one")}};
}

std::vector<FlagGroup> Reader::flag_groups(const std::string& sides) {
  auto& [first, second] = options_;
  std::vector<FlagGroup> groups{
      join_sides(picture_flags(first.picture), picture_flags(second.picture), Subject::picture,
                 !sides.empty()),
      join_sides(outline_flags(first.outline), outline_flags(second.outline), Subject::outline,
                 !sides.empty())};
  if (!sides.empty()) {
    groups.back().note =
        "A picture or outline flag applies to both sides, or to one as --first-roi, "
        "--second-flip-y and so on. " +
        sides;
  }
  return groups;
}

// Flags are set in the order in which they are listed, so one side's form overrides the plain one.
FlagGroup Reader::join_sides(const FlagGroup& first, const FlagGroup& second, Subject subject,
                             bool one_sided_forms) {
  FlagGroup group{first.title};
  for (std::size_t i = 0; i < first.flags.size(); ++i) {
    const Flag& plain = first.flags[i];
    const Subject about = plain.name == "points-as" ? Subject::point_list
                          : plain.name == "layer" || plain.name == "drawing-unit" ? Subject::drawing
                                                                                  : subject;
    const std::array setters{plain.set, second.flags[i].set};
    const auto add = [&](const std::string& prefix, const std::set<Side>& sides) {
      const auto set = [=, this, name = plain.name](const std::string& text) {
        for (const Side side : sides) {
          setters[static_cast<std::size_t>(side)](text);
          if (const auto overridden = given_.find(name); overridden != given_.end()) {
            overridden->second.sides.erase(side);
          }
        }
        if (name == "calibration" || name == "hint" || name == "network") {
          own_files_.push_back(text);
        }
        given_[prefix + name] = {about, sides};
      };
      group.flags.push_back({prefix + plain.name, plain.value, prefix.empty() ? plain.help : "",
                             set, 0, plain.is_repeatable});
    };
    add("", {Side::first, Side::second});
    if (one_sided_forms) {
      add("first-", {Side::first});
      add("second-", {Side::second});
    }
  }
  return group;
}

Input Reader::read(const std::string& path, Side side, const Needs& needs) {
  const Options& options = options_[static_cast<std::size_t>(side)];
  Stopwatch stopwatch;
  Contents contents = read_file(path, options.outline);
  Input input{.path = path, .is_picture = !contents.picture.empty(), .read_ms = stopwatch.lap_ms()};
  for (const std::string& warning : contents.warnings) {
    input.warnings.push_back(input.name() + ": " + warning);
  }
  if (!input.is_picture) {
    input.shape = std::move(contents.outline);
    note(side, Subject::outline);
    if (contents.drawing) {
      input.drawing = std::move(contents.drawing);
      note(side, Subject::drawing);
      return input;
    }
    if (is_read_as(input.shape, options.outline.points_as)) {
      note(side, Subject::point_list);
    }
    return input;
  }
  note(side, Subject::picture);
  input.options = options.picture;
  if (input.options.calibration) {
    std::ranges::copy(input.options.calibration->warnings, std::back_inserter(input.warnings));
  }
  for (const auto& [file, hint] : hints_) {
    if (hint.picture.data == input.options.hint.data) {
      std::ranges::copy(hint.warnings, std::back_inserter(input.warnings));
    }
  }
  input.options.hull = needs.hull;
  input.options.simplify = needs.simplify;
  if (needs.labels) {
    input.options.label = input.options.label.value_or(0);
  }
  contents.picture = detail::pixels_for(contents.picture, contents.indices, input.options);
  if (needs.shape) {
    extract_shape(input, contents.picture);
    input.extract_ms = stopwatch.lap_ms();
  }
  if (needs.picture || !needs.shape) {
    input.picture = contents.picture;
  } else {
    input.extractor.reset();
  }
  return input;
}

std::vector<std::string> Reader::with_own_files(std::vector<std::string> paths) const {
  paths.insert(paths.end(), own_files_.begin(), own_files_.end());
  return paths;
}

void Reader::note(Side side, Subject subject) {
  const std::lock_guard lock(seen_mutex_);
  seen_.emplace(side, subject);
}

void Reader::refuse_idle_flags() const {
  constexpr std::array subjects{"pictures", "outline files", "bare lists of points, such as tables",
                                "DXF and SVG drawings"};
  for (const auto& [name, given] : given_) {
    const auto applied = [&, subject = given.subject](Side side) {
      return seen_.contains({side, subject});
    };
    if (std::ranges::none_of(given.sides, applied)) {
      throw OptionError(fmt::format("--{} is for {}, and applies to none here; leave it out", name,
                                    subjects[static_cast<std::size_t>(given.subject)]));
    }
  }
}

}  // namespace contourmatch::tools
