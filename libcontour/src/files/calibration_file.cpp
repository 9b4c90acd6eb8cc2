// Camera files. Each program has its own keys, so a file is first flattened to names and values.
#include <yaml-cpp/yaml.h>

#include <map>
#include <pugixml.hpp>
#include <span>

#include "camera/projection.hpp"
#include "files/limits.hpp"
#include "files/naming.hpp"
#include "files/outlines/text.hpp"
#include "files/source.hpp"
#include "files/write_whole.hpp"
#include "files/writers.hpp"

namespace contourmatch {
namespace detail {
namespace {

constexpr int calibration_version = 1;

class CameraFields {
 public:
  explicit CameraFields(std::string_view text) {
    text = trim(text);
    if (text.starts_with('<')) {
      pugi::xml_document document;
      if (!document.load_buffer(text.data(), text.size())) {
        throw InputError("the XML is damaged or cut off; save it again");
      }
      add(document, "", 0);
      return;
    }
    // OpenCV's first line is not quite YAML.
    text.remove_prefix(text.starts_with("%YAML") ? std::min(text.find('\n'), text.size()) : 0);
    try {
      add(YAML::Load(std::string(text)), "", 0);
    } catch (const YAML::Exception& error) {
      fail_at(std::max(error.mark.line, 0) + 1, "it is no YAML, JSON or XML (" + error.msg + ")");
    }
  }

  /// The words under the first of the `names` that the file has, in lower case and without `_`.
  std::vector<std::string> words(std::initializer_list<const char*> names) const {
    for (const char* name : names) {
      if (const auto found = fields_.find(name); found != fields_.end()) {
        return found->second;
      }
    }
    return {};
  }

  std::vector<double> numbers(std::initializer_list<const char*> names) const {
    std::vector<double> values;
    for (const std::string& word : words(names)) {
      const std::optional<double> value = parse_number(word);
      if (!value) {
        throw InputError(excerpt(word) + " stands where a number should");
      }
      values.push_back(*value);
    }
    return values;
  }

  bool has_other_cameras() const { return has_repeats_ || !words({"m2", "cameramatrix2"}).empty(); }

 private:
  /// A matrix's `data` go under the matrix's own name. Of fields of one name, the first counts.
  std::optional<std::string> enter(const std::string& outer, std::string_view key,
                                   std::size_t depth) {
    constexpr std::size_t most_nodes = 1'000'000;  // YAML's aliases can multiply without end.
    if (depth > max_nesting || ++nodes_ > most_nodes) {
      throw InputError("is too large or too deeply nested for a camera file");
    }
    std::string name = lower_case(key);
    std::erase(name, '_');
    if (name.empty() || name == "data") {
      return outer;
    }
    has_repeats_ |= fields_.contains(name) && is_one_of(name, "intrinsics cameramatrix");
    return fields_.contains(name) ? std::nullopt : std::optional(name);
  }

  void add(const YAML::Node& node, const std::string& name, std::size_t depth) {
    if (node.IsScalar()) {
      fields_[name].push_back(lower_case(node.Scalar()));
    }
    for (const auto& child : node) {
      if (const auto inner = enter(name, node.IsMap() ? child.first.Scalar() : "", depth)) {
        add(node.IsMap() ? child.second : static_cast<const YAML::Node&>(child), *inner, depth + 1);
      }
    }
  }

  void add(pugi::xml_node node, const std::string& name, std::size_t depth) {
    for (std::string_view rest = trim(node.value()); !rest.empty();) {
      const std::string_view word = rest.substr(0, rest.find_first_of(" \t\n"));
      fields_[name].push_back(lower_case(word));
      rest = trim(rest.substr(word.size()));
    }
    for (const pugi::xml_node child : node.children()) {
      if (const auto inner = enter(name, child.name(), depth)) {
        add(child, *inner, depth + 1);
      }
    }
  }

  std::map<std::string, std::vector<std::string>> fields_;
  std::size_t nodes_ = 0;
  bool has_repeats_ = false;
};

cv::Matx33d camera_matrix_of(const CameraFields& fields) {
  const std::vector<double> values = fields.numbers(
      {"cameramatrix", "intrinsics", "intrinsicmatrix", "k", "m1", "mtx", "cameramatrix1"});
  if (values.size() == 4) {
    return {values[0], 0, values[2], 0, values[1], values[3], 0, 0, 1};
  }
  if (values.size() != 9) {
    throw InputError(
        "has no camera matrix of 3 by 3; give a file from calibrate, OpenCV, ROS or Kalibr");
  }
  return cv::Matx33d(values.data());
}

cv::Size picture_size_of(const CameraFields& fields) {
  std::vector<double> sides = fields.numbers({"imagewidth", "imagesizewidth", "width"});
  std::ranges::copy(fields.numbers({"imageheight", "imagesizeheight", "height"}),
                    std::back_inserter(sides));
  sides = sides.empty() ? fields.numbers({"resolution", "imagesize", "cameraresolution"}) : sides;
  return sides.size() == 2
             ? cv::Size(cv::saturate_cast<int>(sides[0]), cv::saturate_cast<int>(sides[1]))
             : cv::Size();
}

std::string yaml_matrix(const std::string& name, std::size_t rows, std::span<const double> values) {
  std::string text = name + ": !!opencv-matrix\n  rows: " + std::to_string(rows) +
                     "\n  cols: " + std::to_string(values.size() / rows) + "\n  dt: d\n  data: [";
  for (const double& value : values) {
    text += (&value == values.data() ? "" : ", ") + to_text(value);
  }
  return text + "]\n";
}

}  // namespace
}  // namespace detail

Calibration parse_calibration(std::string_view text) {
  using namespace detail;
  const CameraFields fields(text);
  if (const std::vector<double> version = fields.numbers({"contourmatchcalibration"});
      !version.empty() && version[0] > calibration_version) {
    throw InputError("is a calibration of version " + to_text(version[0]) +
                     "; upgrade contourmatch");
  }
  Calibration calibration{.is_fisheye =
                              fields.words({"fisheyemodel"}) == std::vector<std::string>{"1"}};
  for (const char* key : {"cameramodel", "distortionmodel"}) {
    for (const std::string& model : fields.words({key})) {
      const bool is_fisheye = is_one_of(model, "equidistant equi fisheye kannala_brandt");
      if (!is_fisheye && !model.empty() &&
          !is_one_of(model,
                     "pinhole plumb_bob rational_polynomial radtan radial-tangential none")) {
        throw InputError("has the camera model " + excerpt(model) +
                         "; only plumb-bob, rational and equidistant ones can be read");
      }
      calibration.is_fisheye |= is_fisheye;
    }
  }
  calibration.camera_matrix = camera_matrix_of(fields);
  calibration.distortion =
      fields.numbers({"distortioncoefficients", "distortioncoeffs", "distcoeffs", "distcoeff",
                      "distortion", "dist", "d", "d1", "distcoeffs1"});
  calibration.picture_size = picture_size_of(fields);
  if (const std::vector<double> plane = fields.numbers({"planetorays"}); plane.size() == 9) {
    calibration.plane = cv::Matx33d(plane.data());
  } else if (!plane.empty()) {
    throw InputError("the plane's homography is not 3 by 3; calibrate again");
  }
  validate(calibration);
  if (fields.has_other_cameras()) {
    calibration.doubts.emplace_back("several-cameras",
                                    "it holds several cameras, and the first was taken");
  }
  if (calibration.distortion.empty()) {
    calibration.doubts.emplace_back(
        "no-distortion", "it gives no distortion coefficients, so the lens is taken to have none");
  }
  calibration.warnings = texts_of(calibration.doubts);
  return calibration;
}

std::string format_calibration(const Calibration& calibration) {
  using namespace detail;
  validate(calibration);
  std::vector<double> distortion = calibration.distortion;
  distortion.resize(std::max<std::size_t>(distortion.size(), 4));
  // The camera matrix comes last, so that a file that is cut off lacks it.
  return "%YAML:1.0\n---\ncontourmatch_calibration: " + std::to_string(calibration_version) +
         "\nimage_width: " + std::to_string(calibration.picture_size.width) +
         "\nimage_height: " + std::to_string(calibration.picture_size.height) +
         "\ndistortion_model: " +
         (calibration.is_fisheye  ? "equidistant"
          : distortion.size() > 5 ? "rational_polynomial"
                                  : "plumb_bob") +
         '\n' + yaml_matrix("distortion_coefficients", 1, distortion) +
         (calibration.plane ? yaml_matrix("plane_to_rays", 3, calibration.plane->val) : "") +
         yaml_matrix("camera_matrix", 3, calibration.camera_matrix.val);
}

Calibration read_calibration(const std::filesystem::path& path) {
  return detail::naming(path, [&] {
    return parse_calibration(detail::decode_text(detail::Source::open(path).whole()));
  });
}

void write_calibration(const std::filesystem::path& path, const Calibration& calibration) {
  detail::write_whole(path, format_calibration(calibration));
}

}  // namespace contourmatch
