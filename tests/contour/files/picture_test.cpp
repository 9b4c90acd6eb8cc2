#include <filesystem>
#include <opencv2/core.hpp>
#include <string>
#include <vector>
#include "catch.hpp"

#include "contour/files/reading.hpp"
#include "files/encoders.hpp"
#include "files/pictures/exif.hpp"
#include "files/pictures/pixels.hpp"
#include "files/pictures/plain_png.hpp"

namespace contourmatch::testing {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;

const fs::path sample_folder = fs::path(DATASETS).parent_path() / "tests/contour/files/samples";

std::string sample(const fs::path& name) {
  return detail::Source::open(sample_folder / name).whole();
}

std::vector<fs::path> sample_names() {
  std::vector<fs::path> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(sample_folder)) {
    if (entry.path().extension() != ".py") {
      names.push_back(entry.path().filename());
    }
  }
  REQUIRE(names.size() > 20);
  return names;
}

/// What make_samples.py drew in the sample of this name.
cv::Mat pattern(const std::string& name) {
  cv::Mat picture(16, 24, CV_8UC4);
  for (int y = 0; y < picture.rows; ++y) {
    for (int x = 0; x < picture.cols; ++x) {
      const int level = 10 + 30 * (x / 8) + 120 * (y / 8);
      picture.at<cv::Vec4b>(y, x) = cv::Vec4i(level / 2, 255 - level, level, level);
    }
  }
  std::vector<cv::Mat> planes;
  cv::split(picture, planes);
  if (name.starts_with("colour")) {
    cv::merge(planes.data(), 3, picture);
  } else if (name.starts_with("bits")) {
    picture = planes[3] > 50;
  } else if (name.starts_with("deep")) {
    planes[3].convertTo(picture, CV_16U, 16);
  } else if (name.starts_with("float")) {
    planes[3].convertTo(picture, CV_32F, 1.0 / 256);
  } else if (name.starts_with("grey")) {
    picture = planes[3];
  }
  return picture;
}

bool same(const cv::Mat& a, const cv::Mat& b, double tolerance = 0) {
  return a.size() == b.size() && a.type() == b.type() && cv::norm(a, b, cv::NORM_INF) <= tolerance;
}

template <typename Sample>
bool decodes_to(const std::string& bytes, int rows, int channels, std::vector<Sample> values) {
  return same(read_bytes(bytes).picture, cv::Mat(values).reshape(channels, rows));
}

std::string little_endian(std::initializer_list<std::int64_t> values, int bytes) {
  std::string text;
  for (const std::int64_t value : values) {
    for (int i = 0; i < bytes; ++i) {
      text += static_cast<char>(value >> (8 * i));
    }
  }
  return text;
}

/// `table` is the palette, or the masks.
std::string bmp(int width, int height, int bits, int compression, const std::string& table,
                const std::string& pixels) {
  return "BM" + little_endian({0, 0, 54 + std::ssize(table), 40, width, height}, 4) +
         little_endian({1, bits}, 2) + little_endian({compression, 0, 0, 0, 0, 0}, 4) + table +
         pixels;
}

/// Uncompressed. Each tag has one or two 16-bit values; the pixels begin at byte 8.
std::string tiff(const std::vector<std::vector<int>>& tags, const std::string& pixels) {
  std::string text = "II*\0"s + little_endian({8 + std::ssize(pixels)}, 4) + pixels +
                     little_endian({std::ssize(tags)}, 2);
  for (const std::vector<int>& tag : tags) {
    text +=
        little_endian({tag[0], 3, std::ssize(tag) - 1, 0, tag[1], tag.size() > 2 ? tag[2] : 0}, 2);
  }
  return text + little_endian({0}, 4);
}

TEST_CASE("every sample decodes to its pattern, upright and in its own depth") {
  for (const fs::path& name : sample_names()) {
    CAPTURE(name);
    CHECK(same(read_file(sample_folder / name).picture, pattern(name),
               name.extension() == ".jpg" ? 2 : 0));
  }
}

TEST_CASE("no cut-off picture is accepted") {
  for (const fs::path& name : sample_names()) {
    const std::string bytes = sample(name);
    std::vector<std::size_t> accepted;
    for (std::size_t lost = 1; lost <= bytes.size(); lost += 1 + lost / 16) {
      if (!outcome(bytes.substr(0, bytes.size() - lost)).starts_with("error")) {
        accepted.push_back(lost);
      }
    }
    CAPTURE(name, accepted);
    // The last byte of a GIF only says that no frame follows.
    CHECK(accepted == std::vector<std::size_t>(name.extension() == ".gif" ? 1 : 0, 1));
  }
}

TEST_CASE("a JPEG that has lost data before its end marker is refused") {
  std::string bytes = sample("colour-turned.jpg");
  bytes.erase(bytes.size() - 22, 20);
  CHECK_THAT(outcome(bytes), ContainsSubstring("cannot be decoded as a JPEG"));
}

TEST_CASE("PNG keeps every depth and channel") {
  for (const int depth : {CV_8U, CV_16U}) {
    for (int channels = 1; channels <= 4; ++channels) {
      cv::Mat picture(5, 9, CV_MAKETYPE(depth, channels));
      cv::RNG(7).fill(picture, cv::RNG::UNIFORM, 0, depth == CV_8U ? 256 : 65536);
      const cv::Mat part = picture.colRange(1, 8);
      CHECK(same(read_bytes(detail::encode_png(part)).picture, part));
    }
  }
  CHECK_THROWS_AS(detail::encode_png(cv::Mat(2, 2, CV_32F)), InputError);
}

TEST_CASE("the short cut for plain PNG agrees with libpng, and declines a damaged file") {
  cv::RNG random(11);
  for (int trial = 0; trial < 100; ++trial) {
    // On noise of any strength the encoder takes each of the five filters for some rows.
    cv::Mat picture(random.uniform(1, 70), random.uniform(1, 70), CV_8UC(1 + trial % 4));
    random.fill(picture, cv::RNG::UNIFORM, 0, 1 << random.uniform(0, 9));
    std::string bytes = detail::encode_png(picture);
    detail::Source source = detail::Source::from_bytes(bytes);
    const cv::Mat quick = detail::try_decode_plain_png(source);
    bytes[random.uniform(0, static_cast<int>(bytes.size()))] ^= 1;
    detail::Source damaged = detail::Source::from_bytes(bytes);
    CAPTURE(trial);
    CHECK((same(quick, detail::decode_with_libpng(source).picture) &&
           detail::try_decode_plain_png(damaged).empty()));
  }
}

TEST_CASE("the eight orientations are turned upright") {
  const std::vector<std::vector<uchar>> stored{
      {1, 2, 3, 4, 5, 6}, {3, 2, 1, 6, 5, 4}, {6, 5, 4, 3, 2, 1}, {4, 5, 6, 1, 2, 3},
      {1, 4, 2, 5, 3, 6}, {3, 6, 2, 5, 1, 4}, {6, 3, 5, 2, 4, 1}, {4, 1, 5, 2, 6, 3}};
  for (int orientation = 1; orientation <= 8; ++orientation) {
    const cv::Mat picture =
        cv::Mat(stored[orientation - 1], true).reshape(1, orientation < 5 ? 2 : 3);
    const int read = detail::exif_orientation(tiff({{256, 9}, {274, orientation}}, ""));
    CHECK(same(detail::turn_upright(picture, read), cv::Mat(stored[0]).reshape(1, 2)));
  }
  CHECK(detail::exif_orientation("MM\0*\xFF\xFF\xFF\xFF"s) == 1);
}

TEST_CASE("a label mask keeps its labels apart, whatever its palette") {
  const cv::Mat labels = cv::Mat1b({1, 3}, {0, 1, 0});
  CHECK(same(detail::apply_palette(labels, {{0, 0, 0, 255}, {1, 1, 1, 255}, {9, 0, 0, 0}}).picture,
             labels));
  CHECK(same(detail::apply_palette(labels, {{0, 0, 0, 255}, {0, 0, 0, 255}}).picture, labels));
  CHECK(detail::apply_palette(labels, {{0, 0, 0, 0}, {0, 0, 0, 255}}).picture.channels() == 2);
  CHECK_THROWS_AS(detail::apply_palette(labels, {{0, 0, 0, 255}}), InputError);
}

TEST_CASE("PNM in all its kinds") {
  CHECK(decodes_to<uchar>("P1\n# dots\n3 1\n01 0", 1, 1, {255, 0, 255}));
  CHECK(decodes_to<uchar>("P4 2 2\n\x80\x40", 2, 1, {0, 255, 255, 0}));
  CHECK(decodes_to<uchar>("P2 2 1 1\n0 1\n", 1, 1, {0, 1}));
  CHECK(decodes_to<uchar>("P5\r\n2 1\r\n255\r\nAB", 1, 1, {65, 66}));
  CHECK(decodes_to<uchar>("P5 2 1 255\n\nB\n", 1, 1, {10, 66}));
  CHECK(decodes_to<ushort>("P3 1 1 4095\n1 2 4095\n", 1, 3, {4095, 2, 1}));
  CHECK(decodes_to<ushort>("P6 1 1 4095\n\1\2\3\4\5\6", 1, 3, {0x506, 0x304, 0x102}));
  CHECK(decodes_to<float>("Pf\n1 2\n-1.0\n\0\0\x80\x3F\0\0\0\x40"s, 2, 1, {2, 1}));
  CHECK_THAT(outcome("P2 2 2 255\n10 20 30"), ContainsSubstring("cut off"));
  CHECK_THAT(outcome("P2 2 1 255\n10 300"), ContainsSubstring("up to 255"));
}

TEST_CASE("BMP in all its kinds") {
  const std::string greys = little_endian({0x000000, 0x111111, 0x222222}, 4);
  CHECK(decodes_to<uchar>(bmp(2, -1, 4, 0, greys, "\x21\0\0\0"s), 1, 1, {34, 17}));
  CHECK(decodes_to<uchar>(bmp(3, 2, 8, 1, greys, "\0\3\1\2\1\0\0\0\0\2\1\0\1\2\0\1"s), 2, 1,
                          {0, 34, 0, 17, 34, 17}));
  CHECK(decodes_to<uchar>(bmp(3, 1, 4, 2, greys, "\4\x12\0\1"s), 1, 1, {17, 34, 17}));
  CHECK(decodes_to<uchar>(bmp(1, 1, 32, 0, "", "\1\2\3\0"s), 1, 3, {1, 2, 3}));
  CHECK(
      decodes_to<uchar>(bmp(1, 1, 16, 3, little_endian({0xF800, 0x7E0, 0x1F}, 4), "\xE0\xFF\0\0"s),
                        1, 3, {0, 255, 255}));
  CHECK(decodes_to<uchar>(
      bmp(1, 1, 32, 6, little_endian({0xFF, 0xFF00, 0xFF0000, 0xFF000000}, 4), "\1\2\3\4"), 1, 4,
      {3, 2, 1, 4}));
  CHECK_THAT(outcome(bmp(3, 2, 8, 1, greys, "\3\1\0\0"s)), ContainsSubstring("cut off"));
}

TEST_CASE("TIFF in its less common layouts") {
  enum Tag {
    width = 256,
    height,
    bits,
    photometric = 262,
    strips = 273,
    samples = 277,
    strip_bytes = 279,
    planar = 284,
    tile_width = 322,
    tile_height,
    tiles,
    tile_bytes,
    format = 339
  };
  const auto row = [](int depth, int colours, int kind, const std::string& pixels) {
    return tiff({{width, 2},
                 {height, 1},
                 {bits, depth},
                 {photometric, colours},
                 {strips, 8},
                 {strip_bytes, static_cast<int>(pixels.size())},
                 {format, kind}},
                pixels);
  };
  CHECK(decodes_to<ushort>(row(12, 1, 1, "\x12\x34\x56"), 1, 1, {0x123, 0x456}));
  CHECK(decodes_to<uchar>(row(4, 0, 1, "\x0E"), 1, 1, {255, 17}));
  CHECK(decodes_to<short>(row(16, 1, 2, little_endian({-5, 7}, 2)), 1, 1, {-5, 7}));
  CHECK(decodes_to<float>(row(16, 1, 3, little_endian({0x3C00, 0xC000}, 2)), 1, 1, {1, -2}));
  CHECK(decodes_to<double>(row(32, 1, 1, little_endian({4'000'000'001, 1}, 4)), 1, 1,
                           {4'000'000'001, 1}));
  CHECK(decodes_to<double>(row(64, 1, 2, little_endian({0, 1}, 8)), 1, 1, {0, 1}));
  CHECK(decodes_to<uchar>(tiff({{width, 2},
                                {height, 1},
                                {bits, 8, 8},
                                {photometric, 1},
                                {strips, 8, 10},
                                {samples, 2},
                                {strip_bytes, 2, 2},
                                {planar, 2}},
                               "\1\2\3\4"),
                          1, 2, {1, 3, 2, 4}));

  cv::Mat stacked(32, 16, CV_8UC1);
  cv::RNG(3).fill(stacked, cv::RNG::UNIFORM, 0, 256);
  cv::Mat expected;
  cv::hconcat(stacked(cv::Rect(0, 0, 16, 10)), stacked(cv::Rect(0, 16, 4, 10)), expected);
  const std::string tiled = tiff({{width, 20},
                                  {height, 10},
                                  {bits, 8},
                                  {photometric, 1},
                                  {tile_width, 16},
                                  {tile_height, 16},
                                  {tiles, 8, 264},
                                  {tile_bytes, 256, 256}},
                                 std::string(stacked.datastart, stacked.dataend));
  CHECK(same(read_bytes(tiled).picture, expected));
}

TEST_CASE("a picture over the limit is refused from its header") {
  std::string gif = sample("grey.gif");
  gif.replace(6, 4, little_endian({60'000, 60'000}, 2));
  for (const std::string& bytes :
       {"P5 16000 16000 255\n"s, bmp(200'000, 200'000, 24, 0, "", ""), gif}) {
    CHECK_THAT(outcome(bytes), ContainsSubstring("over the limit of 250 megapixels"));
  }
}

}  // namespace
}  // namespace contourmatch::testing
