// The priors that a user gives. The networks are written here, field by field, from onnx.proto.
#include <unistd.h>

#include <array>
#include <bit>
#include <fstream>
#include <future>
#include "catch.hpp"

#include "contour/extraction/pictures.hpp"
#include "contourmatch/error.hpp"
#include "segment/priors/network.hpp"

namespace contourmatch::testing::priors {
namespace {

const cv::Rect grey_part(20, 30, 110, 100);
const cv::Rect red_part(160, 40, 50, 60);

cv::Mat3b two_parts() {
  cv::Mat3b picture(160, 240, cv::Vec3b(230, 230, 230));
  picture(grey_part) = cv::Vec3b(90, 90, 90);
  picture(red_part) = cv::Vec3b(30, 30, 220);
  return picture;
}

/// The Hausdorff distance from what is extracted to a part. The parts lie 30 pixels apart.
double error_from(cv::Rect part, const ExtractOptions& options) {
  return error_of(extract(two_parts(), options).shape, {.polygons = {{{outline_of(part)}}}});
}

TEST_CASE("a box or a hint chooses the smaller of two parts") {
  const cv::Rect around(156, 36, 58, 68);
  cv::Mat1b hint(two_parts().size(), std::uint8_t{0});
  hint(red_part + cv::Point(3, -2)) = 255;
  CHECK(error_from(grey_part, {}) < 1.5);
  CHECK(error_from(red_part, {.box = around}) < 1.5);
  CHECK(error_from(red_part, {.hint = hint}) < 1.5);
}

TEST_CASE("a hint that marks two parts of like size draws a warning") {
  cv::Mat1b hint(two_parts().size(), std::uint8_t{0});
  hint(red_part) = 255;
  hint(cv::Rect(grey_part.tl(), red_part.size() - cv::Size(4, 4))) = 255;
  CHECK(extract(two_parts(), {.hint = hint}).doubts.at(0).code() == "rival-part");
}

TEST_CASE("a hint of another size is refused with both sizes") {
  const cv::Mat1b hint(70, 90, std::uint8_t{255});
  CHECK_THROWS_WITH(extract(two_parts(), {.hint = hint}),
                    ContainsSubstring("`hint`") && ContainsSubstring("90") &&
                        ContainsSubstring("70") && ContainsSubstring("240") &&
                        ContainsSubstring("160"));
}

#ifdef CONTOURMATCH_DNN

std::string varint(std::size_t value) {
  std::string bytes;
  for (; value >= 128; value /= 128) {
    bytes += static_cast<char>(value % 128 + 128);
  }
  return bytes + static_cast<char>(value);
}

std::string field(std::size_t number, std::size_t value) {
  return varint(number * 8) + varint(value);
}

std::string field(std::size_t number, const std::string& bytes) {
  return varint(number * 8 + 2) + varint(bytes.size()) + bytes;
}

using Extents = std::vector<std::size_t>;

/// A ValueInfoProto of floats. An extent of 0 is left open.
std::string declaration(const std::string& name, const Extents& shape) {
  std::string dimensions;
  for (const std::size_t extent : shape) {
    dimensions += field(1, extent == 0 ? field(2, "open") : field(1, extent));
  }
  return field(1, name) + field(2, field(1, field(1, 1) + field(2, dimensions)));
}

std::string initializer(const std::string& name, const Extents& shape,
                        const std::vector<float>& values) {
  std::string tensor;
  for (const std::size_t extent : shape) {
    tensor += field(1, extent);
  }
  std::string raw;
  for (const float value : values) {
    raw.append(std::bit_cast<std::array<char, sizeof value>>(value).data(), sizeof value);
  }
  return field(5, tensor + field(2, 1) + field(8, name) + field(9, raw));
}

std::string node(const std::string& operation, const std::vector<std::string>& inputs,
                 const std::string& output, const std::string& attribute = "") {
  std::string fields;
  for (const std::string& input : inputs) {
    fields += field(1, input);
  }
  return field(1, fields + field(2, output) + field(4, operation) + attribute);
}

std::string integers(const std::string& name, const Extents& values) {
  std::string attribute = field(1, name) + field(20, 7);
  for (const std::size_t value : values) {
    attribute += field(8, value);
  }
  return field(5, attribute);
}

/// A 1x1 convolution gives "logits", which are high where red exceeds green. Then `last` gives
/// "mask" from them.
struct TinyNetwork {
  Extents input{1, 3, 48, 64};
  Extents output{1, 1, 48, 64};
  std::vector<std::string> outputs{"mask"};
  std::string last = "Sigmoid";
  float bias = -6;
  bool has_channels_last = false;

  std::string bytes() const {
    std::string graph;
    if (has_channels_last) {
      graph += node("Transpose", {"picture"}, "planes", integers("perm", {0, 3, 1, 2}));
    }
    graph += node("Conv", {has_channels_last ? "planes" : "picture", "weights", "bias"}, "logits",
                  integers("kernel_shape", {1, 1}));
    graph += node(last, {"logits"}, "mask");
    graph += node("Neg", {"logits"}, "opposite");
    graph += initializer("weights", {1, 3, 1, 1}, {4, -4, 0}) + initializer("bias", {1}, {bias});
    // Older exporters list the weights among the inputs.
    graph += field(11, declaration("bias", {1})) + field(11, declaration("picture", input));
    for (const std::string& name : outputs) {
      graph += field(12, declaration(name, output));
    }
    return field(1, 7) + field(7, graph) + field(8, field(2, 11));
  }

  cv::Mat1f saliency(const cv::Mat& picture = two_parts()) const {
    return detail::saliency_of(parse_network(bytes(), "tiny.onnx"), picture);
  }
};

/// Whether the saliency is a probability that is high on the red part, and low elsewhere.
bool shows_red_part(const cv::Mat1f& saliency) {
  const auto at = [&](int x, int y) {
    return saliency(y * saliency.rows / 160, x * saliency.cols / 240);
  };
  return cv::checkRange(saliency, true, nullptr, 0, 1.001) && at(185, 70) > 0.99 &&
         at(75, 80) < 0.01 && at(185, 140) < 0.01;
}

TEST_CASE("a network chooses the smaller of two parts") {
  const Network network = parse_network(TinyNetwork{}.bytes(), "tiny.onnx");
  CHECK(error_from(red_part, {.network = network}) < 1.5);
}

TEST_CASE("saliency has the size that the file declares, or else 320 by 320") {
  const cv::Mat1f declared = TinyNetwork{}.saliency();
  CHECK(declared.size() == cv::Size(64, 48));
  CHECK(shows_red_part(declared));
  const cv::Mat1f open = TinyNetwork{.input = {0, 3, 0, 0}, .output = {0, 1, 0, 0}}.saliency();
  CHECK(open.size() == cv::Size(320, 320));
  CHECK(shows_red_part(open));
  CHECK(shows_red_part(TinyNetwork{.input = {1, 48, 64, 3}, .has_channels_last = true}.saliency()));
}

TEST_CASE("saliency is the first declared output, and logits get a sigmoid") {
  CHECK(shows_red_part(TinyNetwork{.outputs = {"mask", "opposite"}}.saliency()));
  CHECK(shows_red_part(TinyNetwork{.outputs = {"logits", "opposite"}}.saliency()));
  CHECK(shows_red_part(1 - TinyNetwork{.outputs = {"opposite", "mask"}}.saliency()));
}

TEST_CASE("saliency takes grey, BGRA and black pictures") {
  cv::Mat converted;
  cv::cvtColor(two_parts(), converted, cv::COLOR_BGR2BGRA);
  CHECK(shows_red_part(TinyNetwork{}.saliency(converted)));
  cv::cvtColor(two_parts(), converted, cv::COLOR_BGR2GRAY);
  CHECK(cv::norm(TinyNetwork{}.saliency(converted), cv::NORM_INF) < 0.01);
  CHECK(cv::norm(TinyNetwork{}.saliency(cv::Mat1b::zeros(5, 900)), cv::NORM_INF) < 0.01);
}

TEST_CASE("threads share a network") {
  const Network network = parse_network(TinyNetwork{}.bytes(), "tiny.onnx");
  const auto count_red = [&](const cv::Mat& picture) {
    int count = 0;
    for (int i = 0; i < 50; ++i) {
      count += shows_red_part(detail::saliency_of(network, picture)) ? 1 : 0;
    }
    return count;
  };
  std::future<int> other = std::async(std::launch::async, count_red, two_parts());
  CHECK(count_red(cv::Mat1b::zeros(160, 240)) == 0);
  CHECK(other.get() == 50);
}

TEST_CASE("a network that gives no mask is refused with its name and the cause") {
  const auto check = [](const TinyNetwork& network, const std::string& cause) {
    CHECK_THROWS_AS(network.saliency(), InputError);
    CHECK_THROWS_WITH(network.saliency(), ContainsSubstring("tiny.onnx: ") &&
                                              ContainsSubstring(cause) && !ContainsSubstring("\n"));
  };
  check({.output = {0, 1000}}, "classifier");
  check({.output = {}, .last = "GlobalAveragePool"}, "classifier");
  check({.input = {1, 1, 48, 64}}, "1x1x48x64");
  check({.input = {1, 3, 100000, 100000}}, "4096");
  check({.last = "NoSuchOperation"}, "cannot run");
  check({.outputs = {"logits"}, .bias = std::numeric_limits<float>::quiet_NaN()}, "NaN");
}

TEST_CASE("a file that holds no whole network is refused with its name and the cause") {
  const std::filesystem::path path = std::filesystem::temp_directory_path() /
                                     ("contourmatch-" + std::to_string(getpid()) + ".onnx");
  const auto read = [&](const std::string& bytes) {
    std::ofstream(path, std::ios::binary) << bytes;
    return read_network(path);
  };
  const std::string whole = TinyNetwork{}.bytes();
  CHECK(shows_red_part(detail::saliency_of(read(whole), two_parts())));
  CHECK_THROWS_WITH(read(""), ContainsSubstring(path.string() + ": is empty"));
  CHECK_THROWS_WITH(read("<html>"), ContainsSubstring(path.string() + ": is not an ONNX file"));
  CHECK_THROWS_WITH(read(whole.substr(0, whole.size() / 2)), ContainsSubstring("cut off"));
  std::filesystem::remove(path);
  CHECK_THROWS_AS(read_network(path), FileError);
  CHECK_THROWS_WITH(read_network(path.parent_path()), ContainsSubstring("folder"));
}

#else

TEST_CASE("a build without dnn says so") {
  CHECK_THROWS_WITH(parse_network("", "tiny.onnx"),
                    ContainsSubstring("tiny.onnx") && ContainsSubstring("CONTOURMATCH_DNN"));
}

#endif

}  // namespace
}  // namespace contourmatch::testing::priors
