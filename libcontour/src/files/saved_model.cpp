#include "files/saved_model.hpp"

#include <nlohmann/json.hpp>

#include "files/encoders.hpp"
#include "files/parse.hpp"
#include "files/png_text.hpp"
#include "files/writers.hpp"
#include "image/colour.hpp"
#include "image/plane.hpp"
#include "opencv_geometry.hpp"

namespace contourmatch::detail {
namespace {

constexpr int model_version = 1;
/// In pixels: the background that is kept round the part, so that its outline is an edge.
constexpr int rim_width = 3;
/// In pixels, beyond that: room for the coarse levels' blur.
constexpr int window_margin = 8;

cv::Mat1b inside_and_rim(const Shape& outline, cv::Size size) {
  std::vector<std::vector<cv::Point>> rings;
  for (const Polygon& polygon : outline.polygons) {
    for (const Path& ring : polygon.rings) {
      std::ranges::transform(ring, std::back_inserter(rings.emplace_back()), [](Point point) {
        return cv::Point(cvRound(point.x), cvRound(point.y));
      });
    }
  }
  cv::Mat1b mask(size, 0);
  cv::fillPoly(mask, rings, 255);
  cv::dilate(mask, mask,
             cv::getStructuringElement(cv::MORPH_ELLIPSE, {2 * rim_width + 1, 2 * rim_width + 1}));
  return mask;
}

cv::Rect box_round(const cv::Mat1b& opaque, int margin) {
  const cv::Rect box = cv::boundingRect(opaque);
  return (box + cv::Size(2 * margin, 2 * margin) - cv::Point(margin, margin)) &
         cv::Rect({}, opaque.size());
}

[[noreturn]] void fail_model(const std::string& cause) {
  throw InputError("is a saved model that is damaged: " + cause + "; teach it again");
}

}  // namespace

cv::Mat cut_out(const cv::Mat& picture, cv::Rect window, const Shape& outline) {
  cv::Mat1b opaque(picture.size(), 0);
  opaque(window) = 255;
  if (!outline.empty()) {
    opaque = inside_and_rim(outline, picture.size());
  }
  if (const cv::Mat1b before = opaque_pixels(picture); !before.empty()) {
    opaque &= before;
  }
  const bool is_storable = picture.depth() == CV_8U || picture.depth() == CV_16U;
  const cv::Mat pixels = is_storable              ? picture
                         : picture.channels() < 3 ? brightness_of(picture)
                                                  : as_bytes(picture);
  // What lies far from the part is blanked, and so takes no room in the file.
  const cv::Rect kept = box_round(opaque, window_margin);
  cv::Mat blanked = cv::Mat::zeros(pixels.size(), pixels.type());
  pixels(kept).copyTo(blanked(kept));
  std::vector<cv::Mat> planes;
  cv::split(blanked, planes);
  planes.resize(planes.size() < 3 ? 1 : 3);
  opaque.convertTo(planes.emplace_back(), pixels.depth(), pixels.depth() == CV_16U ? 257 : 1);
  cv::Mat result;
  cv::merge(planes, result);
  return result;
}

cv::Rect window_of_part(const cv::Mat& cut_out, bool has_outline) {
  const cv::Mat1b opaque = opaque_pixels(cut_out);
  return opaque.empty() ? cv::Rect({}, cut_out.size())
                        : box_round(opaque, has_outline ? window_margin : 0);
}

std::string encode_saved_model(const cv::Mat& cut_out, const SavedModel& model) {
  const nlohmann::ordered_json fields{
      {"version", model_version},
      {"size", {cut_out.cols, cut_out.rows}},
      {"pick", {model.pick.x, model.pick.y}},
      {"pixel_size", {model.pixel_size.x, model.pixel_size.y}},
      {"calibration", model.calibration ? format_calibration(*model.calibration) : ""},
      {"outline", model.outline.empty() ? "" : to_wkt(model.outline)}};
  return with_png_text(encode_png(cut_out), model_keyword, fields.dump(-1, ' ', true));
}

SavedModel parse_saved_model(std::string_view png, cv::Size size) try {
  Source source = Source::from_bytes(std::string(png));
  const auto fields = nlohmann::json::parse(png_text(source, model_keyword).value_or(""));
  if (const double version = fields.at("version"); version != model_version) {
    throw InputError("is a saved model of version " + to_text(version) +
                     ", and only version 1 can be read; upgrade contourmatch");
  }
  const auto point = [&](const char* name) {
    return Point{fields.at(name).at(0), fields.at(name).at(1)};
  };
  if (point("size") != Point{1.0 * size.width, 1.0 * size.height}) {
    fail_model("its picture has been cropped or resized");
  }
  SavedModel model{{}, point("pick"), point("pixel_size")};
  if (!(model.pixel_size.x > 0 && model.pixel_size.y > 0)) {
    fail_model("its pixels have no size");
  }
  try {
    if (const std::string text = fields.at("calibration"); !text.empty()) {
      model.calibration = parse_calibration(text);
    }
    if (const std::string text = fields.at("outline"); !text.empty()) {
      model.outline = parse_contents(text, {}).outline;
    }
  } catch (const InputError& error) {
    fail_model(error.what());
  }
  return model;
} catch (const nlohmann::json::exception&) {
  fail_model("its description cannot be read");
}

}  // namespace contourmatch::detail
