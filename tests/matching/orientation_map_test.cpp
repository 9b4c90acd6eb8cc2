// The dense stage of the gradient search, against plain loops.
#include "propose/orientation_map.hpp"

#include <hwy/targets.h>

#include <opencv2/imgproc.hpp>
#include "catch.hpp"

#include "model/raster.hpp"

namespace contourmatch::detail {
namespace {

std::uint8_t plain_sector(const Raster& raster, int x, int y, int least) {
  if (x < 1 || y < 1 || x > raster.width - 2 || y > raster.height - 2) {
    return no_sector;
  }
  const Point gradient = 8 * gradient_at(raster, {1.0 * x, 1.0 * y});
  if (std::max(std::abs(gradient.x), std::abs(gradient.y)) < least) {
    return no_sector;
  }
  int sector = 0;
  for (const Point limit : {Point{5, 1}, {3, 2}, {2, 3}, {1, 5}}) {
    sector += cross(limit, {std::abs(gradient.x), std::abs(gradient.y)}) > 0 ? 1 : 0;
  }
  sector = gradient.x < 0 ? 8 - sector : sector;
  return static_cast<std::uint8_t>((gradient.y < 0 ? 16 - sector : sector) % 16);
}

std::vector<ScorePeak> plain_peaks(const OrientationMap& map, const std::vector<Template>& turns,
                                   std::ptrdiff_t count, int least) {
  const auto score = [&](int turn, std::ptrdiff_t place) {
    std::array<int, 2> halves{};
    for (std::size_t i = 0; i < template_size && turn >= 0 && turn < std::ssize(turns); ++i) {
      const std::uint8_t sector = map.first_pixel()[place + turns[turn][i].offset];
      halves[2 * i / template_size] += sector == no_sector ? 0 : turns[turn][i].responses[sector];
    }
    return halves[0] < static_cast<int>(least_share_by_half * least) ? 0 : halves[0] + halves[1];
  };
  std::vector<ScorePeak> peaks;
  for (int turn = 0; turn < std::ssize(turns); ++turn) {
    for (std::ptrdiff_t place = 0; place < count; ++place) {
      const int own = score(turn, place);
      bool is_peak = own >= least;
      for (int i = 0; i < 27 && is_peak; ++i) {
        const int other =
            score(turn + i / 9 - 1, place + (i / 3 % 3 - 1) * map.stride() + i % 3 - 1);
        is_peak = i < 13 ? other < own : other <= own;
      }
      if (is_peak) {
        peaks.push_back({place, turn, own});
      }
    }
  }
  return peaks;
}

TEST_CASE("Sectors and peaks equal those of plain loops, on every instruction set") {
  constexpr int margin = 4;
  std::size_t peak_count = 0;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    cv::RNG random(1);
    for (const int width : {3, 5, 17, 18, 33, 70}) {
      cv::Mat1b pixels(21, width);
      random.fill(pixels, cv::RNG::UNIFORM, 0, width % 2 == 0 ? 256 : 3);  // Few levels make ties.
      const Raster raster{pixels.data, pixels.cols, pixels.rows, width};
      const OrientationMap map(raster, 3, margin, 1);
      int wrong = 0;
      for (int y = -margin; y < pixels.rows + margin; ++y) {
        for (int x = 0; x < map.stride(); ++x) {
          wrong += map.first_pixel()[y * map.stride() + x] != plain_sector(raster, x, y, 3) ? 1 : 0;
        }
      }
      std::vector<Template> turns(4);
      for (Template& points : turns) {
        for (TemplatePoint& point : points) {
          point.offset = random.uniform(-3, 4) * map.stride();
          point.offset += random.uniform(-3, 4);
          std::ranges::generate(point.responses,
                                [&] { return random.uniform(0, full_response + 1); });
        }
      }
      const std::ptrdiff_t count = pixels.rows * map.stride();
      const std::vector<ScorePeak> peaks = find_peaks(map, turns, 0, count, 90);
      CAPTURE(hwy::TargetName(target), width);
      CHECK(wrong == 0);
      CHECK((peaks == plain_peaks(map, turns, count, 90)));
      peak_count += peaks.size();
    }
  }
  hwy::SetSupportedTargetsForTest(0);
  CHECK(peak_count > 100);
}

}  // namespace
}  // namespace contourmatch::detail
