// What an ONNX file declares of its input and its output. OpenCV's dnn module tells neither the
// input's size nor the outputs' order in the same way in every version, so they are read here.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace contourmatch::detail::onnx {

struct Tensor {
  std::string name;
  bool is_floating_point = false;
  /// An extent that is left open is 0. The list is empty if the file declares no shape.
  std::vector<std::int64_t> shape;
};

/// Both lists are in the file's order. Weights do not count as inputs.
struct Signature {
  std::vector<Tensor> inputs;
  std::vector<Tensor> outputs;
};

/// Throws InputError if the bytes hold no whole graph. Errors leave the file's name to the caller.
Signature read_signature(std::string_view bytes);

}  // namespace contourmatch::detail::onnx
