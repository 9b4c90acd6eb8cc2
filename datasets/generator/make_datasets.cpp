// Writes the samples that datasets/README.md describes.
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "contourmatch/files.hpp"
#include "files/encoders.hpp"
#include "files/write_whole.hpp"
#include "synthetic.hpp"

namespace {

using namespace contourmatch;
using synthetic::Look;

constexpr double radius = 150;
constexpr int side = 512;
constexpr Point middle{250.3, 258.6};

/// A folder of samples, and the true poses between them.
class Samples {
 public:
  explicit Samples(std::filesystem::path folder) : folder_(std::move(folder)) {
    std::filesystem::create_directories(folder_ / "gallery");
    std::filesystem::create_directories(folder_ / "boards");
    std::filesystem::create_directories(folder_ / "kit");
    std::filesystem::create_directories(folder_ / "lot");
  }

  cv::RNG& random() { return random_; }

  void add_picture(const std::string& name, const Shape& shape, Look look,
                   cv::Size size = {side, side}) {
    add_picture(name, synthetic::render(shape, size, look, random_));
  }

  void add_picture(const std::string& name, const cv::Mat& picture) const {
    detail::write_whole(folder_ / name, detail::encode_png(picture));
  }

  /// Coordinates are rounded to six decimals, which keeps the file short.
  void add_outline(const std::string& name, Shape shape) const {
    constexpr double scale = 1e6;
    for (Path& ring : shape.polygons.front().rings) {
      for (Point& vertex : ring) {
        vertex =
            Point{std::round(scale * vertex.x), std::round(scale * vertex.y)} / scale + Point{};
      }
    }
    write_shape(folder_ / name, shape);
  }

  void add_text(const std::string& name, const std::string& text) const {
    detail::write_whole(folder_ / name, text);
  }

  void add_pose(const std::string& moving, const std::string& fixed, const Pose& pose) {
    std::ostringstream row;
    row << std::setprecision(12) << R"(  {"moving": ")" << moving << R"(", "fixed": ")" << fixed
        << R"(", "angle_deg": )" << pose.angle_deg() << ",\n   \"matrix\": [[" << pose.xx << ", "
        << pose.xy << ", " << pose.tx << "], [" << pose.yx << ", " << pose.yy << ", " << pose.ty
        << "]]}";
    poses_ += (poses_.empty() ? "" : ",\n") + row.str();
  }

  void write_poses() const {
    detail::write_whole(folder_ / "poses.json", "[\n" + poses_ + "\n]\n");
  }

 private:
  std::filesystem::path folder_;
  cv::RNG random_{1991};
  std::string poses_;
};

/// The bracket with a dent in its long side, whose middle lies at `x`. A negative depth is a burr.
Shape dented_bracket(double depth = 2.5, double x = -20) {
  constexpr int half_width = 16;
  Shape part = synthetic::bracket(radius);
  Path& ring = part.polygons.front().rings.front();
  const auto long_side =
      std::ranges::adjacent_find(ring, [](Point a, Point b) { return a.x - b.x > radius; });
  Path dent;
  for (int along = half_width; along >= -half_width; --along) {
    const double share = std::cos(std::numbers::pi / 2 * along / half_width);
    dent.push_back({x + along, long_side->y - depth * share * share});
  }
  ring.insert(long_side + 1, dent.begin(), dent.end());
  return part;
}

void add_pair(Samples& samples, const std::string& name, const Shape& moving, const Shape& fixed,
              const Pose& placement, Look look) {
  const Pose taught = Pose::from_degrees(0, middle);
  samples.add_picture(name + "-a.png", taught * moving, look);
  samples.add_picture(name + "-b.png", placement * fixed, look);
  samples.add_pose(name + "-a.png", name + "-b.png", placement * taught.inverse());
}

void add_outlines(Samples& samples, const Shape& bracket) {
  const Pose moved = Pose::from_degrees(30, {40, -25});
  samples.add_outline("bracket.wkt", bracket);
  samples.add_outline("bracket-moved.csv", moved * Shape::from_ring(bracket.polygons[0].rings[0]));
  samples.add_pose("bracket.wkt", "bracket-moved.csv", moved);
  samples.add_pose("bracket.wkt", "bracket-a.png", Pose::from_degrees(0, middle));

  constexpr double pixel_size = 0.1;
  samples.add_outline("bracket-mm.wkt", synthetic::bracket(pixel_size * radius));
  samples.add_pose("bracket-mm.wkt", "bracket-a.png", Pose::from_degrees(0, pixel_size * middle));
}

void add_scenes(Samples& samples, const Shape& bracket) {
  const Pose untaught = Pose::from_degrees(0, middle).inverse();
  const Pose hidden = Pose::from_degrees(-64, {262.8, 249.1});
  samples.add_picture("bracket-hidden.png",
                      synthetic::partly_hidden(hidden * bracket, 0.25, samples.random()),
                      Look::clean);
  samples.add_pose("bracket-a.png", "bracket-hidden.png", hidden * untaught);

  const cv::Size size(1280, 960);
  const std::vector<Shape> parts{
      bracket, bracket, synthetic::gear(110), bracket, synthetic::flange(100), synthetic::rod(160),
      bracket};
  const synthetic::Heap heap = synthetic::heap(parts, size, samples.random(), 0.2);
  samples.add_picture("scene.png", heap.shape, Look::clean, size);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i] == bracket) {
      samples.add_pose("bracket-a.png", "scene.png", heap.poses[i] * untaught);
    }
  }
}

void add_gallery(Samples& samples) {
  const std::vector<std::pair<std::string, Shape>> parts{
      {"bracket", synthetic::bracket(radius)},
      {"bracket-dented", dented_bracket()},
      {"gear-18", synthetic::gear(radius, 18)},
      {"gear-12", synthetic::gear(radius, 12)},
      {"flange", synthetic::flange(radius, 4)},
      {"rod", synthetic::rod(radius)},
      {"blob-1", synthetic::blob(radius, samples.random())},
      {"blob-2", synthetic::blob(radius, samples.random())}};
  for (const auto& [name, part] : parts) {
    const Pose pose = synthetic::random_pose({side, side}, radius, samples.random());
    samples.add_outline("gallery/" + name + ".wkt", pose * part);
    if (name == "bracket") {
      samples.add_pose("bracket.wkt", "gallery/bracket.wkt", pose);
    }
  }
}

void add_board(Samples& samples) {
  const Pose taught = Pose::from_degrees(0, {59.5, 29.5});
  samples.add_picture("print.png",
                      synthetic::render_board({{"R47", taught}}, {120, 60}, 0, samples.random()));
  const std::vector<synthetic::Label> labels{{"R47", Pose::from_degrees(-23, {110.4, 90.2})},
                                             {"C12", Pose::from_degrees(0, {320, 60})},
                                             {"R47", Pose::from_degrees(90, {545.7, 130.1})},
                                             {"R63", Pose::from_degrees(12, {300, 200})},
                                             {"U5", Pose::from_degrees(180, {90, 290})},
                                             {"R47", Pose::from_degrees(148, {410.2, 320.6})}};
  samples.add_picture("board.png",
                      synthetic::render_board(labels, {640, 400}, 40, samples.random()));
  for (const auto& [text, pose] : labels) {
    if (text == "R47") {
      samples.add_pose("print.png", "board.png", pose * taught.inverse());
    }
  }
}

/// The bracket as a CAD program would write it: in millimetres, with y up.
std::string as_dxf(const Shape& part) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(4)
       << "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n";
  for (const Path& ring : part.polygons[0].rings) {
    text << "0\nLWPOLYLINE\n8\noutline\n90\n" << ring.size() << "\n70\n1\n";
    for (const Point vertex : ring) {
      text << "10\n" << vertex.x << "\n20\n" << -vertex.y << '\n';
    }
  }
  text << "0\nENDSEC\n0\nEOF\n";
  return text.str();
}

void add_cell(Samples& samples) {
  const std::array<std::pair<Point, Point>, 6> views{{{{16, -9}, {0, 0}},
                                                      {{-22, 5}, {-115, -85}},
                                                      {{5, 24}, {115, -85}},
                                                      {{20, 18}, {-115, 85}},
                                                      {{-14, -23}, {115, 85}},
                                                      {{0, -4}, {10, -5}}}};
  for (std::size_t i = 0; i < views.size(); ++i) {
    const Calibration camera = synthetic::wide_camera(views[i].first, views[i].second);
    samples.add_picture("boards/" + std::to_string(i + 1) + ".png",
                        synthetic::render(synthetic::seen_by(camera, synthetic::chessboard(20)),
                                          camera.picture_size, Look::clean, samples.random()));
  }
  const Shape part = synthetic::bracket(40);
  samples.add_text("bracket.dxf", as_dxf(part));
  Shape parts;
  for (const Pose& pose : {Pose::from_degrees(20, {-30, -20}), Pose::from_degrees(-75, {190, 0}),
                           Pose::from_degrees(140, {70, 120})}) {
    parts.polygons.push_back((pose * part).polygons[0]);
    samples.add_pose("bracket.dxf", "frame.png", pose);
  }
  const Calibration camera = synthetic::wide_camera(views[0].first, views[0].second);
  samples.add_picture("frame.png", synthetic::seen_by(camera, parts), Look::clean,
                      camera.picture_size);
}

/// Four kinds of part, of which the short rod also fits along the long one.
void add_kit(Samples& samples) {
  const Shape long_rod = Pose{.xx = 1.8} * synthetic::rod(45);
  const std::vector<std::pair<std::string, Shape>> kinds{{"bracket", synthetic::bracket(50)},
                                                         {"gear", synthetic::gear(45, 12)},
                                                         {"long-rod", long_rod},
                                                         {"short-rod", synthetic::rod(45)}};
  const Pose taught = Pose::from_degrees(0, {89.5, 59.5});
  std::vector<Shape> parts;
  for (const auto& [name, part] : kinds) {
    samples.add_picture("kit/" + name + ".png", taught * part, Look::camera, {180, 120});
    parts.insert(parts.end(), 2, part);
  }
  const cv::Size size(480, 360);
  const synthetic::Heap heap = synthetic::heap(parts, size, samples.random(), 0.1);
  samples.add_picture("tray.png", heap.shape, Look::camera, size);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    samples.add_pose("kit/" + kinds[i / 2].first + ".png", "tray.png",
                     heap.poses[i] * taught.inverse());
  }
}

/// Six of the drawing's brackets under a close lens, made by a drill that wears. The third has a
/// dent and a stray hole, and the fifth a burr.
void add_lot(Samples& samples) {
  constexpr double closer = 3.8;
  Calibration camera = synthetic::wide_camera({6, -4}, {0, 0});
  camera.plane = camera.plane.value_or(cv::Matx33d::eye()) *
                 cv::Matx33d(closer, 0, 80, 0, closer, 50, 0, 0, 1);
  samples.add_text("lot.yaml", format_calibration(camera));
  for (int number = 1; number <= 6; ++number) {
    const Shape made = number == 3   ? dented_bracket(5)
                       : number == 5 ? dented_bracket(-2, 50)
                                     : synthetic::bracket(radius);
    Shape part = Pose::from_degrees(0, {}, 40 / radius) * made;
    std::vector<Path>& rings = part.polygons[0].rings;
    const Point centre = (rings[1][0] + rings[1][rings[1].size() / 2]) / 2;
    rings[1] = synthetic::circle(centre, norm(rings[1][0] - centre) - 0.002 * number * number, 64);
    if (number == 3) {
      rings.push_back(synthetic::circle({-19, -2}, 1.2));
    }
    const Pose pose = Pose::from_degrees(67.0 * number - 190, {number - 3.3, 0.4 * number});
    samples.add_picture("lot/" + std::to_string(number) + ".png",
                        synthetic::seen_by(camera, pose * part), Look::clean, camera.picture_size);
  }
}

/// The cell's camera, as a robot whose y points up would touch it; and a bracket on paper.
void add_robot_and_desk(Samples& samples) {
  Calibration camera = synthetic::wide_camera({16, -9}, {0, 0});
  const Pose robot_from_table = Pose::from_degrees(25, {350, -120}) * Pose{.yy = -1};
  std::ostringstream table;
  table << std::fixed << std::setprecision(2) << "u,v,x,y\n";
  for (const double y : {-60, 50, 160}) {
    for (const double x : {-80, 80, 240}) {
      const Point pixel = camera.to_picture({x, y});
      const Point place = robot_from_table * Point{x + samples.random().gaussian(0.05),
                                                   y + samples.random().gaussian(0.05)};
      table << pixel.x << ',' << pixel.y << ',' << place.x << ',' << place.y << '\n';
    }
  }
  samples.add_text("touched.csv", table.str());
  camera.plane.reset();
  samples.add_text("lens.yaml", format_calibration(camera));
  const cv::Mat desk = synthetic::render_desk(
      synthetic::phone_camera({14, -11}, 8),
      Pose::from_degrees(0, {10, 5}) * synthetic::bracket(80), samples.random());
  samples.add_text("tool.jpg", detail::encode_jpeg(desk));
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "usage: make_datasets FOLDER\n";
    return 2;
  }
  Samples samples(argv[1]);
  const Shape bracket = synthetic::bracket(radius);
  const Shape gear = synthetic::gear(radius);
  add_pair(samples, "bracket", bracket, bracket, Pose::from_degrees(37.5, {281.7, 236.2}),
           Look::clean);
  add_pair(samples, "gear", gear, gear, Pose::from_degrees(-112.25, {231.4, 270.9}), Look::clean);
  add_pair(samples, "camera", bracket, dented_bracket(), Pose::from_degrees(-28.4, {259.5, 243.8}),
           Look::camera);
  add_outlines(samples, bracket);
  add_scenes(samples, bracket);
  add_gallery(samples);
  add_board(samples);
  add_cell(samples);
  add_kit(samples);
  add_lot(samples);
  samples.add_picture("bracket-tilted.png",
                      synthetic::random_view(50, 700, middle, samples.random()) * bracket,
                      Look::clean);
  add_robot_and_desk(samples);
  samples.write_poses();
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
