// A salient-object network, which tells `extract` where the part is. The outline is still measured
// on the picture.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace contourmatch {

/// `read_network` makes one. Immutable, cheap to copy, safe to share between threads. A network and
/// its copies run on one picture at a time.
class Network {
 public:
  class Data;
  explicit Network(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

 private:
  friend struct Internals;
  std::shared_ptr<const Data> data_;
};

/// Reads an ONNX file that OpenCV's dnn module can run, such as U2-Net's. Its input is one RGB
/// picture, normalised as for ImageNet, and its first output is the mask. Every error names the
/// file. In a build without CONTOURMATCH_DNN, this always throws an OptionError.
Network read_network(const std::filesystem::path& path);

/// The same from the content of such a file. Every error begins with `name`.
Network parse_network(std::string_view bytes, const std::string& name);

}  // namespace contourmatch
