#include "files/onnx.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <set>

#include "contourmatch/error.hpp"

namespace contourmatch::detail::onnx {
namespace {

/// These are the field numbers of onnx.proto, each named for its message and its field.
enum FieldNumber : std::uint8_t {
  model_graph = 7,
  graph_initializer = 5,
  graph_input = 11,
  graph_output = 12,
  initializer_name = 8,
  value_name = 1,
  value_type = 2,
  type_tensor = 1,
  tensor_element_type = 1,
  tensor_shape = 2,
  shape_dimension = 1,
  dimension_value = 1,
};

/// These are FLOAT, FLOAT16 and DOUBLE among the element types of onnx.proto.
constexpr std::array<std::uint64_t, 3> floating_point_types{1, 10, 11};

/// These are the wire types of Protocol Buffers.
enum WireType : std::uint8_t { varint = 0, fixed64 = 1, length_delimited = 2, fixed32 = 5 };

/// One field of a message holds either an integer or bytes.
struct Field {
  std::uint64_t integer = 0;
  std::string_view bytes;
};

[[noreturn]] void fail_format() {
  throw InputError(
      "is not an ONNX file, or is cut off before its end; export the network as ONNX, or copy it "
      "again");
}

std::string_view take_bytes(std::string_view& rest, std::uint64_t count) {
  if (count > rest.size()) {
    fail_format();
  }
  const std::string_view taken = rest.substr(0, count);
  rest.remove_prefix(count);
  return taken;
}

/// Each byte gives seven bits, the lowest first. Its top bit says that another byte follows.
std::uint64_t take_varint(std::string_view& rest) {
  constexpr int bits_per_byte = 7;
  constexpr std::uint64_t continuation = 1U << bits_per_byte;
  std::uint64_t value = 0;
  for (int shift = 0; shift < std::numeric_limits<std::uint64_t>::digits; shift += bits_per_byte) {
    const std::uint64_t byte = static_cast<std::uint8_t>(take_bytes(rest, 1).front());
    value |= (byte % continuation) << shift;
    if (byte < continuation) {
      return value;
    }
  }
  fail_format();
}

Field take_field(std::string_view& rest, std::uint64_t wire_type) {
  switch (wire_type) {
    case varint:
      return {.integer = take_varint(rest)};
    case fixed64:
      return {.bytes = take_bytes(rest, sizeof(std::uint64_t))};
    case length_delimited:
      return {.bytes = take_bytes(rest, take_varint(rest))};
    case fixed32:
      return {.bytes = take_bytes(rest, sizeof(std::uint32_t))};
    default:
      fail_format();
  }
}

std::vector<Field> repeated_field(std::string_view message, FieldNumber number) {
  // A field's key holds the wire type in its lowest three bits, and the number above them.
  constexpr std::uint64_t wire_types = 8;
  std::vector<Field> fields;
  while (!message.empty()) {
    const std::uint64_t key = take_varint(message);
    const Field field = take_field(message, key % wire_types);
    if (key / wire_types == number) {
      fields.push_back(field);
    }
  }
  return fields;
}

/// A field that is absent is zero and empty, as in Protocol Buffers.
Field single_field(std::string_view message, FieldNumber number) {
  const std::vector<Field> fields = repeated_field(message, number);
  return fields.empty() ? Field{} : fields.back();
}

Tensor read_tensor(std::string_view value) {
  const std::string_view type =
      single_field(single_field(value, value_type).bytes, type_tensor).bytes;
  const std::uint64_t element_type = single_field(type, tensor_element_type).integer;
  Tensor tensor{.name = std::string(single_field(value, value_name).bytes),
                .is_floating_point = std::ranges::count(floating_point_types, element_type) > 0};
  const std::string_view shape = single_field(type, tensor_shape).bytes;
  for (const Field& dimension : repeated_field(shape, shape_dimension)) {
    // Some exporters write -1 for an open extent.
    const std::uint64_t extent = single_field(dimension.bytes, dimension_value).integer;
    tensor.shape.push_back(std::max<std::int64_t>(static_cast<std::int64_t>(extent), 0));
  }
  return tensor;
}

}  // namespace

Signature read_signature(std::string_view bytes) {
  if (bytes.empty()) {
    throw InputError("is empty; copy or save it again");
  }
  const std::string_view graph = single_field(bytes, model_graph).bytes;
  std::set<std::string_view> weights;
  for (const Field& initializer : repeated_field(graph, graph_initializer)) {
    weights.insert(single_field(initializer.bytes, initializer_name).bytes);
  }
  Signature signature;
  for (const Field& input : repeated_field(graph, graph_input)) {
    if (!weights.contains(single_field(input.bytes, value_name).bytes)) {
      signature.inputs.push_back(read_tensor(input.bytes));
    }
  }
  for (const Field& output : repeated_field(graph, graph_output)) {
    signature.outputs.push_back(read_tensor(output.bytes));
  }
  if (signature.inputs.empty() || signature.outputs.empty()) {
    fail_format();
  }
  return signature;
}

}  // namespace contourmatch::detail::onnx
