#include "segment/priors/network.hpp"

#include "contourmatch/error.hpp"
#include "files/naming.hpp"
#include "files/source.hpp"

#ifdef CONTOURMATCH_DNN

#include <algorithm>
#include <array>
#include <mutex>
#include <opencv2/core/utils/logger.hpp>
#include <opencv2/dnn.hpp>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "files/onnx.hpp"
#include "support/internals.hpp"

namespace contourmatch::detail::inference {

/// How a network takes its picture.
struct InputLayout {
  cv::Size size;
  bool has_channels_last = false;  ///< The order is NHWC, as from TensorFlow, and not NCHW.
};

}  // namespace contourmatch::detail::inference

class contourmatch::Network::Data {
 public:
  std::string name;
  detail::inference::InputLayout layout;
  std::vector<std::string> output_names;  ///< Those to ask for. The first is the mask.
  /// A cv::dnn::Net keeps the activations of its last run, so only one thread may use it at a time.
  mutable std::mutex mutex;
  mutable cv::dnn::Net net;
};

namespace contourmatch::detail::inference {
namespace {

using Extents = std::vector<std::int64_t>;

constexpr int rgb_channels = 3;

/// U2-Net was trained at this size, which serves where a file leaves the size open.
constexpr int default_input_side = 320;

/// A greater side is refused before memory is taken for it. U2-Net-p needs 300 MB at a side of 320,
/// and so would need about 50 GB at this one.
constexpr int max_input_side = 4096;

/// These are the means and standard deviations of red, green and blue over ImageNet.
constexpr std::array<double, rgb_channels> imagenet_means{0.485, 0.456, 0.406};
constexpr std::array<double, rgb_channels> imagenet_deviations{0.229, 0.224, 0.225};

/// Probabilities may leave the range from 0 to 1 by this much, as cubic upsampling of a step
/// overshoots by about a tenth. Logits that tell an object from its background go far beyond it.
constexpr double max_overshoot = 0.25;

/// Silences OpenCV, which logs a failure as well as throwing it. The log level belongs to the whole
/// process, so the first of several guards saves it, and the last restores it.
class SilentLog {
 public:
  SilentLog() {
    const std::lock_guard lock(mutex_);
    if (guards_++ == 0) {
      level_ = cv::utils::logging::setLogLevel(cv::utils::logging::LOG_LEVEL_SILENT);
    }
  }
  ~SilentLog() {
    const std::lock_guard lock(mutex_);
    if (--guards_ == 0) {
      cv::utils::logging::setLogLevel(level_);
    }
  }
  SilentLog(const SilentLog&) = delete;
  SilentLog& operator=(const SilentLog&) = delete;

 private:
  static inline std::mutex mutex_;
  static inline int guards_ = 0;
  static inline cv::utils::logging::LogLevel level_{};
};

/// OpenCV's messages span lines that begin with "> ", and ours have one line.
std::string on_one_line(std::string_view message) {
  std::string line;
  bool is_in_margin = true;
  for (const char character : message) {
    const bool is_blank = static_cast<unsigned char>(character) <= ' ';
    is_in_margin = character == '\n' || (is_in_margin && (is_blank || character == '>'));
    if (!is_blank && !is_in_margin) {
      line += character;
    } else if (!line.empty() && line.back() != ' ') {
      line += ' ';
    }
  }
  return line.substr(0, line.find_last_not_of(' ') + 1);
}

/// Runs `work` in silence, and turns whatever the dnn module throws into an InputError.
template <typename Work>
auto calling_dnn(const Work& work) {
  const auto failure = [](std::string_view cause) {
    return InputError("is a network that OpenCV " CV_VERSION " cannot run: " + on_one_line(cause));
  };
  const SilentLog silent;
  try {
    return work();
  } catch (const cv::Exception& error) {
    throw failure(error.err);
  } catch (const std::logic_error& error) {
    throw failure(error.what());
  } catch (const std::runtime_error& error) {
    throw failure(error.what());
  }
}

std::string describe(const Extents& shape) {
  std::string text;
  for (const std::int64_t extent : shape) {
    text += text.empty() ? "" : "x";
    text += extent == 0 ? "?" : std::to_string(extent);
  }
  return text;
}

InputLayout layout_of(const std::vector<onnx::Tensor>& inputs) {
  if (inputs.size() != 1) {
    throw InputError("takes " + std::to_string(inputs.size()) +
                     " inputs; give a salient-object network, which takes only a picture");
  }
  if (!inputs.front().is_floating_point) {
    throw InputError("takes no floating-point picture; export the network without quantising it");
  }
  const Extents open{1, rgb_channels, 0, 0};
  const Extents& declared = inputs.front().shape;
  Extents shape = declared.empty() ? open : declared;
  const bool has_channels_last =
      shape.size() == open.size() && shape[1] != rgb_channels && shape.back() == rgb_channels;
  if (has_channels_last) {
    std::rotate(shape.begin() + 1, shape.end() - 1, shape.end());
  }
  if (shape.size() != open.size() || shape[0] > 1 || (shape[1] != rgb_channels && shape[1] != 0) ||
      std::max(shape[2], shape[3]) > max_input_side) {
    throw InputError("takes an input of " + describe(declared) +
                     "; give a network that takes one RGB picture, as 1x3xHxW, of at most " +
                     std::to_string(max_input_side) + " pixels a side");
  }
  const auto side = [](std::int64_t extent) {
    return extent == 0 ? default_input_side : static_cast<int>(extent);
  };
  return {{side(shape[3]), side(shape[2])}, has_channels_last};
}

/// A mask has two extents other than 1, which are its rows and its columns. An open extent may yet
/// prove to be 1, so a shape is refused only if it cannot be a mask's.
void check_is_mask(const Extents& shape) {
  const auto open = std::ranges::count(shape, 0);
  const auto wide = std::ranges::count_if(shape, [](std::int64_t extent) { return extent > 1; });
  // The first of the extents is the batch's, if it is open.
  const auto open_sides = open - (shape.front() == 0 && shape.size() == 2 ? 1 : 0);
  if (wide > 2 || wide + open_sides < 2) {
    throw InputError("gives " + describe(shape) +
                     " as its first output, which is no mask; give a salient-object network, not a "
                     "classifier or a detector");
  }
}

/// Shrinking averages over areas, which does not alias. Enlarging by it would give blocks.
cv::Mat resized_rgb(const cv::Mat& photograph, cv::Size size) {
  const bool shrinks = photograph.cols > size.width || photograph.rows > size.height;
  // OpenCV averages only if neither side grows, so a long narrow picture takes two steps.
  cv::Mat resized = photograph;
  if (shrinks) {
    const cv::Size shrunk(std::min(photograph.cols, size.width),
                          std::min(photograph.rows, size.height));
    cv::resize(photograph, resized, shrunk, 0, 0, cv::INTER_AREA);
  }
  cv::Mat fitted;
  cv::resize(resized, fitted, size, 0, 0, cv::INTER_LINEAR);
  cv::Mat rgb;
  cv::cvtColor(fitted, rgb, photograph.channels() == 1 ? cv::COLOR_GRAY2RGB : cv::COLOR_BGR2RGB);
  return rgb;
}

/// As in U2-Net's training, the picture is divided by its largest value, and then standardised.
cv::Mat input_tensor(const cv::Mat& photograph, const InputLayout& layout) {
  const cv::Mat rgb = resized_rgb(photograph, layout.size);
  const double largest = std::max(cv::norm(rgb, cv::NORM_INF), 1.0);
  std::vector<cv::Mat> planes;
  cv::split(rgb, planes);
  for (std::size_t i = 0; i < planes.size(); ++i) {
    planes[i].convertTo(planes[i], CV_32F, 1 / (largest * imagenet_deviations[i]),
                        -imagenet_means[i] / imagenet_deviations[i]);
  }
  cv::Mat tensor;
  if (layout.has_channels_last) {
    cv::merge(planes, tensor);
    return tensor.reshape(1, std::vector{1, rgb.rows, rgb.cols, rgb_channels});
  }
  cv::vconcat(planes, tensor);
  return tensor.reshape(1, std::vector{1, rgb_channels, rgb.rows, rgb.cols});
}

cv::Mat first_output(const Network::Data& network, const cv::Mat& input) {
  const std::lock_guard lock(network.mutex);
  return calling_dnn([&] {
    network.net.setInput(input);
    // Without a name, OpenCV 4 gives the last layer's output, which need not be the first declared.
    std::vector<cv::Mat> outputs;
    network.net.forward(outputs, network.output_names);
    cv::Mat copy;
    outputs.at(0).convertTo(copy, CV_32F);
    return copy;
  });
}

cv::Mat1f probabilities_of(const cv::Mat& output) {
  if (output.total() <= 1) {
    check_is_mask({1});
  }
  Extents shape;
  for (int i = 0; i < output.dims; ++i) {
    shape.push_back(output.size[i]);
  }
  check_is_mask(shape);
  std::erase(shape, 1);
  cv::Mat1f mask =
      output.reshape(1, std::vector{static_cast<int>(shape[0]), static_cast<int>(shape[1])});
  if (!cv::checkRange(mask)) {
    throw InputError("gives NaN or infinity in its mask; export the network again");
  }
  double low = 0;
  double high = 0;
  cv::minMaxLoc(mask, &low, &high);
  const bool holds_logits = low < -max_overshoot || high > 1 + max_overshoot;
  for (float& value : mask) {
    value = holds_logits ? 1 / (1 + std::exp(-value)) : std::clamp(value, 0.0F, 1.0F);
  }
  return mask;
}

}  // namespace
}  // namespace contourmatch::detail::inference

namespace contourmatch::detail {

Network network_from(std::string_view bytes, const std::string& name) {
  return naming(name, [&] {
    const onnx::Signature signature = onnx::read_signature(bytes);
    const onnx::Tensor& output = signature.outputs.front();
    const auto data = std::make_shared<Network::Data>();
    data->name = name;
    data->layout = inference::layout_of(signature.inputs);
    // OpenCV 5 gives all the outputs or none.
    const std::size_t asked = CV_VERSION_MAJOR >= 5 ? signature.outputs.size() : 1;
    for (std::size_t i = 0; i < asked; ++i) {
      data->output_names.push_back(signature.outputs[i].name);
    }
    if (!output.shape.empty()) {
      inference::check_is_mask(output.shape);
    }
    data->net = inference::calling_dnn(
        [&] { return cv::dnn::readNetFromONNX(bytes.data(), bytes.size()); });
    return Network(data);
  });
}

cv::Mat1f saliency_of(const Network& network, const cv::Mat& photograph) {
  const Network::Data& data = Internals::of(network);
  const cv::Mat input = inference::input_tensor(photograph, data.layout);
  return naming(data.name,
                [&] { return inference::probabilities_of(inference::first_output(data, input)); });
}

}  // namespace contourmatch::detail

#else

namespace contourmatch::detail {

Network network_from(std::string_view /*bytes*/, const std::string& name) {
  throw OptionError(name +
                    ": this build cannot run a `network`; build it with -DCONTOURMATCH_DNN=ON, or "
                    "give the network's mask as a `hint`");
}

// No Network can be made in this build, so nothing calls this.
cv::Mat1f saliency_of(const Network& /*network*/, const cv::Mat& /*photograph*/) {
  throw OptionError("this build cannot run a `network`");
}

}  // namespace contourmatch::detail

#endif

namespace contourmatch {

Network parse_network(std::string_view bytes, const std::string& name) {
  return detail::network_from(bytes, name);
}

Network read_network(const std::filesystem::path& path) {
  const std::string bytes = detail::naming(path, [&] {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored)) {
      throw FileError("is a folder; name an ONNX file in it");
    }
    return detail::Source::open(path).whole();
  });
  return detail::network_from(bytes, path.string());
}

}  // namespace contourmatch
