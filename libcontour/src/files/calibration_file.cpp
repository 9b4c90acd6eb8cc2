// Camera files, by the keys that each program has.
#include <span>

#include "camera/projection.hpp"
#include "files/camera_fields.hpp"
#include "files/outlines/text.hpp"
#include "files/writers.hpp"

namespace contourmatch {
namespace detail {
namespace {

/// Version 2 may have a mirrored plane. Any other is written as version 1, for older readers.
constexpr int calibration_version = 2;

/// Whether the file says that its lens is a fisheye, or that it is none. Any other model is
/// refused.
std::optional<bool> says_fisheye(const CameraFields& fields) {
  if (fields.has({"xi"}) && fields.numbers({"xi"}) != std::vector{0.0}) {
    throw InputError(
        "has `xi`, of an omnidirectional model; only plumb-bob, rational and equidistant ones can "
        "be read");
  }
  std::optional<bool> is_fisheye;
  for (const std::string& flag : fields.words(
           {"fisheyemodel", "fisheye", "isfisheye", "usefisheye", "calibrateusefisheyemodel"})) {
    is_fisheye = is_one_of(flag, "1 true yes");
  }
  // The first two keys can mean nothing else. Under the others may stand a product's name.
  for (int place = 0;
       const char* key :
       {"cameramodel", "distortionmodel", "model", "modeltype", "lensmodel", "lens", "lenstype",
        "cameratype", "distortiontype", "projection", "projectiontype", "type"}) {
    const bool is_certain = place++ < 2;
    for (const std::string& model : fields.words({key})) {
      const auto says = [&](std::string_view word) {
        return model.find(word) != std::string::npos;
      };
      if (is_one_of(model, "equidistant equi kb4 fisheye opencv_fisheye") || says("kannala") ||
          (!is_certain && says("fisheye"))) {
        is_fisheye = true;
      } else if (is_one_of(model,
                           "plumb_bob rational_polynomial radtan radial-tangential opencv "
                           "full_opencv brown_conrady none")) {
        is_fisheye = is_fisheye.value_or(false);
      } else if (is_certain
                     ? !model.empty() && model != "pinhole"
                     : is_one_of(model,
                                 "omni omnidir mei ds double_sphere eucm ucm fov scaramuzza")) {
        throw InputError("has the camera model " + excerpt(model) +
                         "; only plumb-bob, rational and equidistant ones can be read");
      }
    }
  }
  return is_fisheye;
}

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
  sides = sides.empty() ? fields.numbers({"resolution", "imagesize", "cameraresolution", "dim",
                                          "imgsize", "size"})
                        : sides;
  return sides.size() == 2
             ? cv::Size(cv::saturate_cast<int>(sides[0]), cv::saturate_cast<int>(sides[1]))
             : cv::Size();
}

/// MATLAB counts pixels from 1, gives rows before columns, and once had the matrix transposed.
void convert_from_matlab(const CameraFields& fields, Calibration& calibration) {
  cv::Matx33d& matrix = calibration.camera_matrix;
  matrix = matrix(2, 0) != 0 ? matrix.t() : matrix;
  matrix(0, 2) -= 1;
  matrix(1, 2) -= 1;
  std::swap(calibration.picture_size.width, calibration.picture_size.height);
  std::vector<double> radial = fields.numbers({"radialdistortion"});
  std::vector<double> tangential = fields.numbers({"tangentialdistortion"});
  radial.resize(3);
  tangential.resize(2);
  calibration.distortion = {radial[0], radial[1], tangential[0], tangential[1], radial[2]};
  calibration.doubts.emplace_back(
      "matlab-camera",
      "it was read as MATLAB's: pixels are counted from 1, and its size gives the rows first");
}

void add_doubts(const CameraFields& fields, bool names_model, Calibration& calibration) {
  Warnings& doubts = calibration.doubts;
  const std::vector<double>& distortion = calibration.distortion;
  if (fields.repeats({"cameramatrix", "intrinsics", "intrinsicmatrix", "k", "mtx"}) ||
      fields.has({"m2", "cameramatrix2", "mtx2"})) {
    doubts.emplace_back("several-cameras", "it holds several cameras, and the first was taken");
  }
  if (distortion.empty()) {
    doubts.emplace_back("no-distortion",
                        "it gives no distortion coefficients, so the lens is taken to have none");
  }
  if (distortion.size() == 4 && !names_model) {
    doubts.emplace_back("lens-in-doubt",
                        "its four coefficients were read as k1, k2, p1 and p2, but may be a "
                        "fisheye's; add distortion_model: equidistant, or plumb_bob, to the file");
  }
  if (calibration.picture_size.empty()) {
    doubts.emplace_back("no-picture-size",
                        "it gives no picture size, so a picture of another would go unnoticed; add "
                        "image_width and image_height to the file");
  }
  for (const auto& [key, plain] :
       {std::pair("binningx", 1), {"binningy", 1}, {"xoffset", 0}, {"yoffset", 0}}) {
    if (const std::vector<double> value = fields.numbers({key});
        !value.empty() && value[0] > plain) {
      doubts.emplace_back("binned-camera",
                          "its binning and region of interest were not applied, so it holds only "
                          "for the sensor's whole frame");
      break;
    }
  }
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
  const std::optional<bool> is_fisheye = says_fisheye(fields);
  Calibration calibration{.is_fisheye = is_fisheye.value_or(false)};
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
  const std::vector<double> region = fields.numbers({"fittedregion"});
  for (std::size_t i = 1; i < region.size(); i += 2) {
    calibration.fitted_region.push_back({region[i - 1], region[i]});
  }
  if (fields.has({"radialdistortion"})) {
    convert_from_matlab(fields, calibration);
  }
  validate(calibration);
  add_doubts(fields, is_fisheye.has_value(), calibration);
  calibration.warnings = texts_of(calibration.doubts);
  return calibration;
}

std::string format_calibration(const Calibration& calibration) {
  using namespace detail;
  validate(calibration);
  std::vector<double> distortion = calibration.distortion;
  distortion.resize(std::max<std::size_t>(distortion.size(), 4));
  std::vector<double> region;
  for (const Point pixel : calibration.fitted_region) {
    region.insert(region.end(), {pixel.x, pixel.y});
  }
  // The camera matrix comes last, so that a file that is cut off lacks it.
  return "%YAML:1.0\n---\ncontourmatch_calibration: " +
         std::to_string(has_mirrored_plane(calibration) ? calibration_version : 1) +
         "\nimage_width: " + std::to_string(calibration.picture_size.width) +
         "\nimage_height: " + std::to_string(calibration.picture_size.height) +
         "\ndistortion_model: " +
         (calibration.is_fisheye  ? "equidistant"
          : distortion.size() > 5 ? "rational_polynomial"
                                  : "plumb_bob") +
         '\n' + yaml_matrix("distortion_coefficients", 1, distortion) +
         (calibration.plane ? yaml_matrix("plane_to_rays", 3, calibration.plane->val) : "") +
         (region.empty() ? "" : yaml_matrix("fitted_region", region.size() / 2, region)) +
         yaml_matrix("camera_matrix", 3, calibration.camera_matrix.val);
}

}  // namespace contourmatch
