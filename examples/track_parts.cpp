// Teaches a part from a crop, then finds its copies in each frame: track_parts MODEL FRAME...
#include <array>
#include <cmath>
#include <contourmatch/files.hpp>
#include <contourmatch/find.hpp>
#include <cstdio>

namespace cm = contourmatch;

int main(int argc, char** argv) try {
  if (argc < 3) {
    throw cm::OptionError("usage: track_parts MODEL FRAME...");
  }
  const cm::ExtractOptions camera{.pixel_size = {0.1, 0.1}};  // Millimetres.
  const std::array kit{cm::Model(cm::prepare(cm::read_file(argv[1]).picture, camera))};

  cm::FindOptions options;
  for (int number = 2; number < argc; ++number) {
    const cv::Mat frame = cm::read_file(argv[number]).picture;  // Or from the camera.
    const cm::Detections found = cm::find_all(kit, cm::prepare(frame, camera), options);
    options.track = found;  // The next frame is searched only near these.

    std::printf("frame %d: %zu parts\n", number - 1, found.matches.size());
    for (const cm::Instance& part : found.matches) {
      const double spread = std::sqrt(part.covariance[1][1] + part.covariance[2][2]);
      std::printf("  (%.3f, %.3f) +- %.4f mm, %.2f deg, %.0f%% seen\n", part.position.x,
                  part.position.y, spread, part.pose.angle_deg(), 100 * part.coverage);
    }
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
