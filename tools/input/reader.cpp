#include "input/reader.hpp"

#include <fmt/format.h>

#include "cli/flags.hpp"
#include "report/console.hpp"

namespace contourmatch::tools {
namespace {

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

const jobs::Input& Reader::hint_in(const std::string& path) {
  if (!hints_.contains(path)) {
    const jobs::Input hint = jobs::Input::read(path, {{.mask = true}});
    if (hint.pixels().empty()) {
      throw InputError(path + ": --hint takes a picture of a mask, and this is an outline file");
    }
    hints_.emplace(path, hint);
  }
  return hints_.at(path);
}

const Network& Reader::network_in(const std::string& path) {
  if (!networks_.contains(path)) {
    networks_.emplace(path, read_network(path));
  }
  return networks_.at(path);
}

FlagGroup Reader::picture_flags(jobs::ReadOptions& reading) {
  ExtractOptions& options = reading.picture;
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
           [this, &reading](const std::string& path) {
             reading.picture.hint = hint_in(path).pixels();
             reading.warnings = hint_in(path).warnings();
           },
           "A rough mask of the part, of the picture's size, from any program"),
       file_flag(
           "network", "FILE.onnx",
           [this, &options](const std::string& path) { options.network = network_in(path); },
           "A salient-object network, which says where the part is"),
       flag("min-area", "A", options.min_area,
            "Drop parts and holes under this area. The default is 16 square pixels"),
       flag("all-parts", options.all_parts, "Keep every part, not only the largest"),
       flag("no-holes", options.no_holes, "Keep only the outer rings"),
       flag("mask", options.mask,
            "A segmentation: keep all that is not zero, or is over --threshold, and guess nothing"),
       flag("label", "N", options.label, "The same, for the pixels of this value or palette index"),
       flag("pixel-size", "SX[,SY]", options.pixel_size,
            "The size of a pixel. Every length, in flags and results, is then in its unit"),
       flag("calibration", "FILE", options.calibration,
            "A camera file. Lengths are then those on its plane, or undistorted pixels"),
       flag("sheet", "a4|a3|letter|WxH", options.sheet,
            "The part lies on light paper of this size. Lengths are then millimetres on that"),
       flag("lens", "FILE", options.lens, "A camera file, for --sheet"),
       flag("height", "H", options.height,
            "How far the edges lie above the plane of --calibration or --sheet")}};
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
      join_sides(picture_flags(first), picture_flags(second), Subject::picture, !sides.empty()),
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
        if (name == "calibration" || name == "lens" || name == "hint" || name == "network") {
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

jobs::Input Reader::read(const std::string& path, Side side) {
  jobs::Input input = jobs::Input::read(path, options_[static_cast<std::size_t>(side)]);
  note(side, input);
  return input;
}

jobs::Frames Reader::frames(const std::string& path, Side side) const {
  return jobs::Frames(path, options_[static_cast<std::size_t>(side)]);
}

jobs::Input Reader::read_regions(const std::string& path) const {
  const auto& [picture, outline, warnings] = options_[0];
  return jobs::Input::read(path,
                           {{.pixel_size = picture.pixel_size,
                             .mask = true,
                             .calibration = picture.calibration,
                             .height = picture.calibration ? picture.height : 0},
                            {.flip_y = outline.flip_y, .drawing_unit = outline.drawing_unit}});
}

jobs::Catalogue Reader::read_catalogue(const std::vector<std::string>& paths, int threads) {
  ProgressLine line;
  jobs::Catalogue catalogue =
      jobs::Catalogue::read(paths, options_[1], threads, [&](const Progress& progress) {
        line.show(progress.done, "reading the gallery");
        return true;
      });
  for (const jobs::Input& member : catalogue.members()) {
    note(Side::second, member);
  }
  return catalogue;
}

jobs::Kit Reader::read_kit(const std::vector<std::string>& paths, int threads) {
  jobs::Kit kit = jobs::Kit::read(paths, options_[0], threads);
  for (const jobs::Input& model : kit.models) {
    note(Side::first, model);
  }
  return kit;
}

std::vector<std::string> Reader::with_own_files(std::vector<std::string> paths) const {
  paths.insert(paths.end(), own_files_.begin(), own_files_.end());
  return paths;
}

void Reader::note(Side side, const jobs::Input& input) {
  using Kind = jobs::Input::Kind;
  const std::lock_guard lock(seen_mutex_);
  seen_.emplace(side, input.kind() == Kind::picture ? Subject::picture : Subject::outline);
  if (input.kind() == Kind::drawing || input.kind() == Kind::point_list) {
    seen_.emplace(side, input.kind() == Kind::drawing ? Subject::drawing : Subject::point_list);
  }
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
